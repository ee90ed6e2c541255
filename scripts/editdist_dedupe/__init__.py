"""The command that deduplicates one CSV file, or links two.

It reads the files (decoding, layout, table), chooses the fields (fields), calls editdist_dedupe or
editdist_link (statements, database, on the user's server or on one from server), and writes CSV
files (results, outputs) and a page for review (review). All matching happens in the server.
"""
