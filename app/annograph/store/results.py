"""Query results in each format. Oxigraph does the writing."""

from __future__ import annotations

import pyoxigraph
from pyoxigraph import QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples

from annograph.rdf.syntax import SYNTAXES
from annograph.store.sparql import QUERY_PREFIXES
from annograph.store.view import Results, Target

TABLE_FORMATS = {
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
}


def is_table(results: Results) -> bool:
    """True for SELECT and ASK; CONSTRUCT and DESCRIBE give a graph."""
    return isinstance(results, QuerySolutions | QueryBoolean)


def write_results(results: Results, target: Target, format: str) -> None:
    """`format` is one of `TABLE_FORMATS` for a table, and an RDF syntax for a graph."""
    if isinstance(results, QuerySolutions | QueryBoolean):
        results.serialize(target, TABLE_FORMATS[format])
    elif isinstance(results, QueryTriples) and format not in ("turtle", "trig"):
        results.serialize(target, SYNTAXES[format])
    else:
        pyoxigraph.serialize(results, target, SYNTAXES[format], prefixes=QUERY_PREFIXES)
