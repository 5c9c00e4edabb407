"""Reading from the server: only annograph's graphs, never during a replacement, and never a part."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, QueryResultsFormat, RdfFormat, Triple

from annograph.store.catalogue import Catalogue
from annograph.store.errors import StoreError
from annograph.store.external import literals, whole
from annograph.store.external.address import Address
from annograph.store.external.client import NTRIPLES, RESULTS_JSON, Client, RejectedError, shared_client
from annograph.store.external.hierarchy import SUBCLASS_OR_SELF, closure_graph
from annograph.store.external.journal import FOREIGN, REVISION, Pending, access, reals_name
from annograph.store.external.rewriting import NO_GRAPH, Rewritten, rewrite
from annograph.store.folder import CATALOGUE
from annograph.store.sparql import QUERY_PREFIXES, Query, QueryError
from annograph.store.view import Results, Target


def is_ours(catalogue: Catalogue, graph: str) -> bool:
    return catalogue.has_graph(graph) or catalogue.by_iri(graph) is not None


@dataclass(frozen=True)
class ExternalView:
    """Not a snapshot: each call sees the graphs as they are at that moment."""

    address: Address
    folder: Path
    query_seconds: float | None = None
    revision: str | None = None
    """If set, `dump` refuses to go on once any graph has been changed or removed."""

    @contextmanager
    def _reading(self) -> Iterator[tuple[Client, Catalogue]]:
        with access(self.folder, alone=False), closing(Catalogue(self.folder / CATALOGUE)) as catalogue:
            if Pending.read(catalogue).operations:
                message = (
                    "a write to the external store was interrupted; a running service finishes it "
                    "once the store answers, as does the next `annograph serve` or `annograph load`"
                )
                raise StoreError(message, code="store-unavailable")
            yield shared_client(self.address), catalogue

    def query(self, query: Query) -> Results:
        rewritten = rewrite(query, for_virtuoso=self.address.is_virtuoso)
        is_table = rewritten.form in ("SELECT", "ASK")
        with self._reading() as (client, catalogue):
            with catalogue.frozen():
                text = _with_dataset(rewritten, catalogue)
            try:
                response = client.query(text, RESULTS_JSON if is_table else NTRIPLES, self.query_seconds)
            except RejectedError as error:
                raise QueryError(f"the query cannot be run: {error.message}") from None
        try:
            if not is_table:
                return _graph(client, response.content)
            return _table(client, rewritten, client.table(response), response.headers.get("x-sparql-maxrows"))
        except SyntaxError:
            raise client.garbled() from None

    def dump(self, graph: str, target: Target, syntax: RdfFormat) -> None:
        with self._reading() as (client, catalogue):
            if self.revision not in (None, catalogue.state(REVISION) or ""):
                raise StoreError("a graph was replaced or removed while the store was being read; try again")
            entry, reals = catalogue.by_iri(graph), catalogue.state(reals_name(graph))
            source = NamedNode(graph if is_ours(catalogue, graph) else NO_GRAPH)
            rows = whole.all_rows(client, "?s ?p ?o", f"FROM {source}", "?s ?p ?o")
        triples = [Triple(*(_term(row[name]) for name in "spo")) for row in rows]
        if reals:
            triples = [triple for triple in triples if not literals.is_real(f"{triple} .".encode())]
            triples += [quad.triple for quad in pyoxigraph.parse(reals, RdfFormat.N_TRIPLES)]
        if entry and len(triples) < entry.triples:
            message = (
                f"the store at {self.address.query} holds {len(triples)} of the {entry.triples} triples of "
                f"<{graph}>, so it was changed from outside; delete the document and store it again"
            )
            raise StoreError(message)
        pyoxigraph.serialize(triples, target, syntax, prefixes=QUERY_PREFIXES)


def _with_dataset(query: Rewritten, catalogue: Catalogue) -> str:
    """Name annograph's graphs; or, in Virtuoso, which is slow on a long list, all that are not its."""

    def ours(graphs: Iterable[str]) -> list[str]:
        return [graph for graph in graphs if is_ours(catalogue, graph)]

    operands = query.graph_operands()
    constants = {operand[1:-1] for operand in operands if operand.startswith("<")}
    named = ours(sorted(constants))
    if query.default_graphs or query.named_graphs:
        default, named = _clauses("FROM", ours(query.default_graphs) or [NO_GRAPH]), ours(query.named_graphs)
    else:
        others = _graphs_to_exclude(catalogue)
        closure = [closure_graph(catalogue)] if SUBCLASS_OR_SELF in query.before + query.after else []
        if others:
            default = _clauses("NOT FROM", (graph for graph in others if graph not in closure))
        else:
            default = _clauses("FROM", catalogue.graph_iris() + closure)
        # Virtuoso finds nothing in a GRAPH with an IRI unless FROM NAMED lists that IRI.
        if others and operands and not constants:
            return query.text(f"{default} {_clauses('NOT FROM NAMED', others)}")
        if len(operands) > len(constants):
            named = catalogue.graph_iris()
    listed = _clauses("FROM NAMED", [*named, NO_GRAPH] if operands else [])
    return query.text(f"{default} {listed}", frozenset(constants.difference(named)))


def _graphs_to_exclude(catalogue: Catalogue) -> list[str]:
    foreign = json.loads(catalogue.state(FOREIGN) or "[]")
    others = [*foreign, *Pending.read(catalogue).scraps]
    if not foreign or len(others) > len(catalogue) + len(catalogue.graphs()):
        return []
    return [graph for graph in others if not is_ours(catalogue, graph)]


def _clauses(keywords: str, graphs: Iterable[str]) -> str:
    return " ".join(f"{keywords} <{graph}>" for graph in graphs)


def _table(client: Client, query: Rewritten, table: dict[str, Any], row_limit: str | None) -> Results:
    if "boolean" in table:
        standard = {"head": {}, "boolean": table["boolean"]}
    else:
        rows = table["results"]["bindings"]
        if rows and len(rows) != query.limit and (row_limit or not whole.can_exceed(client, len(rows))):
            raise whole.cut_off(f"the result reached the store's limit of {len(rows)} rows")
        for row in rows:
            for term in row.values():
                literals.mend(term)
        standard = {"head": {"vars": table["head"]["vars"]}, "results": {"bindings": rows}}
    return pyoxigraph.parse_query_results(json.dumps(standard), QueryResultsFormat.JSON)


def _graph(client: Client, ntriples: bytes) -> list[Triple]:
    data = ntriples.replace(b'"^^<' + literals.VERBATIM.encode(), b'"^^<')
    triples = [quad.triple for quad in pyoxigraph.parse(data, RdfFormat.TURTLE, lenient=True)]
    # Virtuoso cuts a graph off without a word.
    if triples and not whole.can_exceed(client, len(triples)):
        raise whole.cut_off(f"the result reached the store's limit, at {len(triples)} triples")
    return triples


def _term(term: dict[str, Any]) -> Any:
    literals.mend(term)
    if term["type"] != "literal":
        return (NamedNode if term["type"] == "uri" else BlankNode)(term["value"])
    if "xml:lang" in term:
        return Literal(term["value"], language=term["xml:lang"])
    return Literal(term["value"], datatype=NamedNode(term["datatype"]) if "datatype" in term else None)
