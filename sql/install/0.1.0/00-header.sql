\echo Use "CREATE EXTENSION editdist" to load this file. \quit

