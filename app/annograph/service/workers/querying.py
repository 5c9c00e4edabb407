"""What the query workers are asked to do. Oxigraph writes straight to a file, which the service sends."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from annograph.diagnostics import InputError
from annograph.rdf.syntax import SYNTAXES
from annograph.store import sparql
from annograph.store.results import is_table, write_results
from annograph.store.view import View


class Destination(NamedTuple):
    """Where and how a result is to be written, should the query give this kind."""

    path: Path
    format: str
    media_type: str


def answer(view: View, query: sparql.Query, table: Destination | None, graph: Destination | None) -> None:
    """Write the result to one of the two destinations. A client that accepts neither kind has None there."""
    sparql.check(query)
    results = view.query(query)
    destination = table if is_table(results) else graph
    if destination is None:
        wanted = "application/sparql-results+json or +xml, text/csv" if is_table(results) else "an RDF syntax"
        raise InputError(f"the result of this query needs {wanted} in Accept", code="not-acceptable")
    try:
        write_results(results, destination.path, destination.format)
    except RuntimeError as error:
        raise sparql.query_error(query, error) from None


def dump(view: View, graph: str, syntax: str, target: Path) -> None:
    view.dump(graph, target, SYNTAXES[syntax])
