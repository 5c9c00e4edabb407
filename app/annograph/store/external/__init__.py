"""Graphs in an existing SPARQL 1.1 server, with the catalogue in the data folder."""
