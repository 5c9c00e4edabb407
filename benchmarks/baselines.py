"""What rdflib and pySHACL do on their side. They start from terms that are already made."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

import pyoxigraph
import pyshacl
import rdflib
from rdflib.namespace import NamespaceManager

from annograph import resources
from annograph.model.values import PREFIXES, expand

Triples: TypeAlias = list[tuple[Any, Any, Any]]
_NAMESPACES = tuple(PREFIXES.values())
_STRING = pyoxigraph.NamedNode(expand("xsd:string"))


def ready_made(quads: Iterable[pyoxigraph.Quad]) -> Triples:
    """The triples in rdflib's terms, one object for each distinct term."""

    @cache
    def term(node: Any) -> rdflib.term.Identifier:
        if isinstance(node, pyoxigraph.NamedNode):
            return rdflib.URIRef(node.value)
        if isinstance(node, pyoxigraph.BlankNode):
            return rdflib.BNode(node.value)
        plain = node.language or node.datatype == _STRING
        return rdflib.Literal(node.value, node.language, None if plain else node.datatype.value)

    return [(term(quad.subject), term(quad.predicate), term(quad.object)) for quad in quads]


def triples_of(turtle: bytes | str) -> Triples:
    return ready_made(pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE))


class _BoundPrefixesOnly(NamespaceManager):
    """rdflib takes each ``#char=b,`` for a namespace, and searches them all for every IRI that it writes.

    That is quadratic, and would make the baseline several times slower on large files.
    """

    def compute_qname(self, uri: str, generate: bool = True) -> tuple[str, rdflib.URIRef, str]:
        if not str.startswith(uri, _NAMESPACES):
            raise KeyError(uri)
        return super().compute_qname(uri, generate)


def graph_of(triples: Triples) -> rdflib.Graph:
    graph = rdflib.Graph()
    graph.namespace_manager = _BoundPrefixesOnly(graph, bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    for triple in triples:
        graph.add(triple)
    return graph


def convert(triples: Triples) -> None:
    graph_of(triples).serialize(format="turtle", encoding="utf-8")


@cache
def shapes() -> rdflib.Graph:
    return rdflib.Graph().parse(data=resources.shapes_turtle(), format="turtle")


def convert_and_validate(triples: Triples) -> None:
    graph = graph_of(triples)
    graph.serialize(format="turtle", encoding="utf-8")
    pyshacl.validate(graph, shacl_graph=shapes(), inplace=True)
