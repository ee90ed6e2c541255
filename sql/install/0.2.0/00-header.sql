\echo Use "ALTER EXTENSION editdist UPDATE TO '0.2.0'" to load this file. \quit

