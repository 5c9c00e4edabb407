"""A document in each RDF syntax."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pyoxigraph

from annograph.model import Document
from annograph.model.values import PREFIXES
from annograph.rdf import emit
from annograph.rdf.syntax import SYNTAXES

if TYPE_CHECKING:
    import rdflib


def serialize(document: Document, syntax: str, turtle: str | None = None) -> bytes:
    """TriG and N-Quads put the triples in the graph that the document's IRI names.

    Pass the document's `turtle` if it is at hand already.
    """
    data = turtle.encode() if turtle else emit.to_turtle_bytes(document)
    if syntax in ("trig", "nquads"):
        header = emit.header(document).encode()
        data = b"%b\n<%b> {\n%b\n}\n" % (header, document.iri.encode(), data[len(header) :])
    if syntax in ("turtle", "trig"):
        return data
    quads = pyoxigraph.parse(data, pyoxigraph.RdfFormat.TRIG, lenient=True)
    output = pyoxigraph.serialize(quads, format=SYNTAXES[syntax], prefixes=PREFIXES)
    assert output is not None
    if syntax == "rdfxml":
        from annograph.formats.xml import require_xml_characters

        require_xml_characters(output.decode(), syntax)
        # XML parsers read a bare carriage return as a line feed.
        output = output.replace(b"\r", b"&#13;")
    return output if output.endswith(b"\n") else output + b"\n"


def to_rdflib(document: Document) -> rdflib.Graph:
    import rdflib

    graph = rdflib.Graph(identifier=document.iri)
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    return graph.parse(data=serialize(document, "ntriples"), format="nt")
