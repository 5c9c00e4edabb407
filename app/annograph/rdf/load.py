"""From triples back to a `Document`."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import pyoxigraph

from annograph.diagnostics import InputError
from annograph.model import Document, Iri, Literal, Node, Span, Value
from annograph.model.node import spell
from annograph.model.values import compact, expand
from annograph.rdf.syntax import parse_quads
from annograph.text.source import Source

Statements = dict[str, list[tuple[str, Any]]]

_name = lru_cache(maxsize=4096)(compact)
_DOCUMENT = pyoxigraph.NamedNode(expand("ag:Document"))
_STRING_ID = re.compile(r"char=(-?\d{1,18}),(-?\d{1,18})")
_INTEGER = re.compile(r"[+-]?\d{1,18}", re.ASCII)
_INTEGER_TYPES = frozenset({"xsd:integer", "xsd:nonNegativeInteger", "xsd:int", "xsd:long"})


def load_source(source: Source, syntax: str, iri: str | None = None) -> Document:
    document = load(parse_quads(source, syntax), iri, source.name)
    document.findings.extend(source.findings)
    return document


def load(quads: Iterable[pyoxigraph.Quad], iri: str | None = None, name: str | None = None) -> Document:
    """The document that the statements describe, in any graph; of several, the one named `iri`."""
    statements: Statements = defaultdict(list)
    documents: dict[str, None] = {}
    foreign = 0
    for subject, predicate, value, _ in quads:
        if type(subject) is not pyoxigraph.NamedNode or type(value) in (
            pyoxigraph.BlankNode,
            pyoxigraph.Triple,
        ):
            foreign += 1
            continue
        property_name = _name(predicate.value)
        statements[subject.value].append((property_name, value))
        if property_name == "rdf:type" and value == _DOCUMENT:
            documents[subject.value] = None
    document = Document(_choose(list(documents), iri, name), name=name)
    prefix = document.iri + "#"
    own: Statements = {}
    for subject_iri, pairs in statements.items():
        if subject_iri == document.iri or (subject_iri.startswith(prefix) and subject_iri != prefix):
            own[subject_iri[len(prefix) :]] = pairs
        elif subject_iri.partition("#")[0] not in documents:
            foreign += len(pairs)
    if foreign:
        message = (
            f"{foreign} statements with blank nodes or about resources outside the document were not read"
        )
        document.findings.report("warning", "foreign-statements", message)
    _Loader(document, own).run()
    return document


def _choose(documents: list[str], iri: str | None, name: str | None) -> str:
    if iri is not None and iri in documents:
        return iri
    if len(documents) == 1 and "#" not in documents[0]:
        return documents[0]
    if len(documents) > 1:
        message = f"the RDF holds {len(documents)} documents; choose one by its IRI, such as {documents[0]}"
        raise InputError(message, code="no-single-document", file=name)
    message = "the RDF holds no ag:Document with an IRI of its own, so it is not annograph's"
    raise InputError(message, code="foreign-rdf", file=name)


def _literal(term: pyoxigraph.Literal) -> Value:
    datatype, lexical = _name(term.datatype.value), term.value
    if datatype == "xsd:string":
        return lexical
    if datatype in _INTEGER_TYPES and _INTEGER.fullmatch(lexical):
        return int(lexical)
    if datatype == "xsd:boolean" and lexical in ("true", "false", "1", "0"):
        return lexical in ("true", "1")
    if datatype in ("xsd:decimal", "xsd:double"):
        try:
            if math.isfinite(number := float(lexical)):
                return number
        except ValueError:
            pass
    return Literal(lexical, datatype, term.language)


def _value_order(value: Value) -> tuple[int, str]:
    return (value.position, "") if isinstance(value, Node) else (0, spell(value))


class _Loader:
    def __init__(self, document: Document, statements: Statements) -> None:
        self.document = document
        self.prefix = document.iri + "#"
        self.strings = {id: dict(pairs) for id, pairs in statements.items() if _STRING_ID.fullmatch(id)}
        self.statements = {id: pairs for id, pairs in statements.items() if id not in self.strings}
        self.nodes = {id: Node(id, (), None, 0, (), {}, None) for id in self.statements}
        self.nodes[""] = document.root
        self.spans: dict[str, Span | None] = {}

    def run(self) -> None:
        texts = [string["nif:isString"] for string in self.strings.values() if "nif:isString" in string]
        self.document.text = max((text.value for text in texts), key=len, default="")
        for id, pairs in self.statements.items():
            self._fill(self.nodes[id], pairs)
        del self.nodes[""]
        last = max((node.position for node in self.nodes.values()), default=0)
        for node in sorted(self.nodes.values(), key=lambda node: (node.position or math.inf, node.id)):
            if not node.position:
                node.position = last = last + 1
            self.document.adopt(node)
        for node in (self.document.root, *self.nodes.values()):
            for name, held in node.properties.items():
                if isinstance(held, list):
                    node.properties[name] = sorted(dict.fromkeys(held), key=_value_order)

    def _fill(self, node: Node, pairs: list[tuple[str, Any]]) -> None:
        types, spans = set(), set()
        for name, term in pairs:
            if type(term) is pyoxigraph.Literal:
                literal = _literal(term)
                if name == "ag:position" and type(literal) is int:
                    node.position = literal
                else:
                    node.add(name, literal)
            elif name == "rdf:type":
                types.add(_name(term.value))
            elif name == "ag:anchor":
                if span := self._span(term.value, node):
                    spans.add(span)
            elif name != "ag:context":
                target = self._resource(term.value)
                if name == "ag:layer" and isinstance(target, Node):
                    node.layer = target
                else:
                    node.add(name, target)
        node.types = tuple(sorted(types, key=class_order))
        node.spans = tuple(sorted(spans))

    def _resource(self, iri: str) -> Value:
        if iri == self.document.iri:
            return self.document.root
        id = iri[len(self.prefix) :]
        if not iri.startswith(self.prefix) or id in self.strings:
            return Iri(_name(iri))
        if id not in self.nodes:
            self.nodes[id] = Node(id, ("ag:MissingAnnotation",), None, 0, (), {}, None)
        return self.nodes[id]

    def _span(self, iri: str, node: Node) -> Span | None:
        if iri not in self.spans:
            found = _STRING_ID.fullmatch(iri.removeprefix(self.prefix))
            self.spans[iri] = span = (int(found[1]), int(found[2])) if found else None
            problem = self._anchor_problem(span) if span else "is not a stretch of this document's text"
            if problem:
                message = f"the anchor <{iri}> of #{node.id} {problem}"
                self.document.findings.report("violation", "broken-anchor", message, node=node.id)
        return self.spans[iri]

    def _anchor_problem(self, span: Span) -> str | None:
        """Strings are written anew from their IRIs, so what they state must be checked here."""
        begin, end = span
        stated = self.strings.get(f"char={begin},{end}", {})
        if not 0 <= begin < end <= len(self.document.text):
            return "lies outside the text"
        expected = {
            "nif:beginIndex": begin,
            "nif:endIndex": end,
            "nif:anchorOf": self.document.text[begin:end],
        }
        for name, value in expected.items():
            if name in stated and stated[name].value != str(value):
                found = stated[name].value[:60]
                return f"has the {name} {found!r}, where its IRI and the text give {str(value)[:60]!r}"
        return None


_LEADING_CLASSES = ("ag:Document", "ag:Layer", "ag:Token", "ag:Term", "ag:Event")


def class_order(name: str) -> tuple[int, bool, str]:
    """A node's first class names it in reports; a graph keeps no order, so this one stands in."""
    rank = _LEADING_CLASSES.index(name) if name in _LEADING_CLASSES else len(_LEADING_CLASSES)
    return rank, not name.startswith("ag:"), name
