"""Reading a store. A view is picklable, so that a worker process which can be killed does the work."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO, Protocol, TypeAlias

import pyoxigraph
from pyoxigraph import NamedNode, QueryBoolean, QuerySolutions, RdfFormat

from annograph.store.errors import StoreError
from annograph.store.sparql import QUERY_PREFIXES, Query, query_error, states_dataset

Results: TypeAlias = QuerySolutions | QueryBoolean | Iterable[pyoxigraph.Triple]
Target: TypeAlias = Path | IO[bytes]


class View(Protocol):
    def query(self, query: Query) -> Results:
        """Evaluate a query that `sparql.check` has passed. The default graph is the union of all."""

    def dump(self, graph: str, target: Target, syntax: RdfFormat) -> None:
        """Write all triples of a graph, in Turtle, N-Triples, RDF/XML or JSON-LD."""


def evaluate(store: pyoxigraph.Store, query: Query) -> Results:
    """The protocol's dataset parameters come before FROM, and FROM before the union."""
    stated = bool(query.default_graphs or query.named_graphs)
    try:
        return store.query(
            query.text,
            base_iri=query.base,
            prefixes=QUERY_PREFIXES,
            use_default_graph_as_union=not stated and not states_dataset(query),
            default_graph=[NamedNode(iri) for iri in query.default_graphs] if stated else None,
            named_graphs=[NamedNode(iri) for iri in query.named_graphs] if stated else None,
        )
    except (SyntaxError, RuntimeError) as error:
        raise query_error(query, error) from None


@lru_cache(maxsize=1)
def _open(path: str) -> pyoxigraph.Store:
    try:
        return pyoxigraph.Store.read_only(path)
    except (OSError, RuntimeError) as error:
        raise StoreError(f"the checkpoint {path} cannot be read: {error}") from None


@dataclass(frozen=True)
class CheckpointView:
    """A process keeps its last checkpoint open, so a query pays for opening only after a write."""

    path: str

    @staticmethod
    def close_last() -> None:
        """An open checkpoint takes up room on the disk even after it was removed."""
        _open.cache_clear()

    def query(self, query: Query) -> Results:
        return evaluate(_open(self.path), query)

    def dump(self, graph: str, target: Target, syntax: RdfFormat) -> None:
        _open(self.path).dump(target, syntax, from_graph=NamedNode(graph), prefixes=QUERY_PREFIXES)


def count_triples(view: View, graph: str) -> int:
    results = view.query(Query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", default_graphs=(graph,)))
    assert isinstance(results, QuerySolutions)
    return int(next(results)[0].value)
