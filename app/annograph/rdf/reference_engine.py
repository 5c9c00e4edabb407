"""pySHACL: the reference engine, which also runs users' own shapes."""

from __future__ import annotations

import logging
from functools import cache
from typing import Any

import pyoxigraph
import pyshacl
import rdflib
from rdflib.namespace import RDF, SH

from annograph import limits, resources
from annograph.rdf.closed_store import ClosedStore, spare_the_word_service
from annograph.rdf.report import Result
from annograph.rdf.syntax import detect_syntax, parse_quads
from annograph.rdf.validate import severity_named
from annograph.text.source import Source

# rdflib logs a traceback for each ill-typed literal; the report says so in a line.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)


def _graph(triples: Any) -> rdflib.Graph:
    ntriples = pyoxigraph.serialize((quad.triple for quad in triples), format=pyoxigraph.RdfFormat.N_TRIPLES)
    return rdflib.Graph(ClosedStore()).parse(data=ntriples or b"", format="nt")


def _turtle_graph(turtle: str) -> rdflib.Graph:
    return _graph(pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, rename_blank_nodes=True))


@cache
def _own_shapes() -> rdflib.Graph:
    return _turtle_graph(resources.shapes_turtle())


def _users_shapes(source: Source) -> rdflib.Graph:
    shapes = _graph(parse_quads(source, detect_syntax(source) or "turtle", "urn:annograph:shapes"))
    if not any(str(predicate).startswith(str(SH)) for predicate in shapes.predicates()):
        raise source.error("the file holds no SHACL shapes", code="bad-shapes")
    spare_the_word_service(shapes)
    return shapes


def run_pyshacl(turtle: str, users_shapes: Source | None = None) -> list[Result]:
    """Results for annograph's own shapes, or else the user's, which see the registry's hierarchy too."""
    if users_shapes is None:
        return _run(_turtle_graph(turtle), _own_shapes())
    shapes = _users_shapes(users_shapes)
    data = _turtle_graph(turtle)
    data += _turtle_graph(resources.registry_turtle()).triples((None, rdflib.RDFS.subClassOf, None))
    try:
        with limits.running_users_shapes():
            return _run(data, shapes)
    except Exception as error:  # pySHACL lets through whatever a faulty shape, query or pattern raises
        raise users_shapes.error(f"the shapes cannot be run: {error}", code="bad-shapes") from None


def _run(data: rdflib.Graph, shapes: rdflib.Graph) -> list[Result]:
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes, do_owl_imports=False, inplace=True)
    if isinstance(report, Exception):
        raise report
    results = []
    for result in report.objects(next(report.subjects(RDF.type, SH.ValidationReport)), SH.result):
        path, value = report.value(result, SH.resultPath), report.value(result, SH.value)
        results.append(
            Result(
                severity_named(str(report.value(result, SH.resultSeverity)).removeprefix(str(SH))),
                min(map(str, report.objects(result, SH.resultMessage)), default="A constraint is not met."),
                _ntriples(report.value(result, SH.focusNode)),
                _ntriples(path) if isinstance(path, rdflib.URIRef) else None,
                None if value is None else _ntriples(value),
                str(report.value(result, SH.sourceConstraintComponent)),
                _named_shape(shapes, report.value(result, SH.sourceShape)),
            )
        )
    return results


def _ntriples(term: Any) -> str:
    if not isinstance(term, rdflib.Literal):
        return str(term.n3())
    datatype = pyoxigraph.NamedNode(term.datatype) if term.datatype else None
    return str(pyoxigraph.Literal(str(term), datatype=datatype, language=term.language))


def _named_shape(shapes: rdflib.Graph, shape: Any) -> str | None:
    seen = set()
    while isinstance(shape, rdflib.BNode) and shape not in seen:
        seen.add(shape)
        shape = next(shapes.subjects(SH.property, shape), None)
    return _ntriples(shape) if isinstance(shape, rdflib.URIRef) else None
