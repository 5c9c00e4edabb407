"""A text with its annotations."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias
from urllib.parse import quote

from annograph.diagnostics import Findings
from annograph.model.node import Node, Properties, Span, Value

if TYPE_CHECKING:
    import rdflib

    from annograph.rdf.report import Report
    from annograph.text.source import Input

Appender: TypeAlias = "Callable[[Node | None, Properties, str | None, int | None], Node]"

_is_plain_id = re.compile(r"[A-Za-z0-9._~-]+").fullmatch


def encode_id(source_id: str) -> str:
    """Percent-encoding leaves ``=``, ``/`` and ``;`` free for positional ids, scopes and clash suffixes."""
    return source_id if _is_plain_id(source_id) else quote(source_id, safe="")


class Document:
    """What every reader fills and every writer reads."""

    def __init__(self, iri: str = "", text: str = "", name: str | None = None) -> None:
        self.iri = iri
        self.text = text
        self.name = name
        """The file that the document was read from, for messages. It is not part of the graph."""
        self.companions: list[Path] = []
        """The files on disk that were read with it."""
        self.layer_files: dict[Node | None, str | None] = {}
        """The file that a layer's lines count in, where that is not the document's own."""
        self.with_text: Callable[[str], Document] | None = None
        """For a file that points into a text which was not given: reads it again on that text."""
        self.findings = Findings(name)
        self.root = Node("", ("ag:Document",), None, 0, (), {}, None)
        self.nodes: dict[str, Node] = {}
        """Every node but the root, by id, in the order of their positions."""
        self.scheme_shapes: str | None = None
        """SHACL for the scheme that the document was read with, which validation checks too."""
        self._last_position = 0
        self._counts: dict[str, int] = {}
        self._missing: dict[str, Node] = {}

    def __repr__(self) -> str:
        return f"<Document {self.iri} with {len(self.nodes)} nodes>"

    @property
    def format(self) -> str | None:
        """The annotation format that the document first came from."""
        return self.root.string("ag:sourceFormat")

    @property
    def dialect(self) -> str | None:
        return self.root.string("ag:dialect")

    def add(
        self,
        types: tuple[str, ...],
        layer: Node | None,
        properties: Properties | None = None,
        *,
        id: str | None = None,
        kind: str = "node",
        scope: str = "",
        spans: tuple[Span, ...] = (),
        line: int | None = None,
    ) -> Node:
        """Append a node, named by the source's `id` or else by position, as ``kind=3``.

        `scope` goes before either, for formats whose ids are unique only within a sentence or an
        element type. `kind` and `scope` must be fit for an IRI as they are.
        """
        if id:
            fragment = id if _is_plain_id(id) else quote(id, safe="")
            if scope:
                fragment = f"{scope}/{fragment}"
            if fragment in self.nodes:
                fragment = self._numbered(fragment + ";", 2)
                message = f"the id {id!r} is used more than once; this annotation is #{fragment}"
                self.findings.report("warning", "duplicate-id", message, line=line, node=fragment)
        else:
            fragment = self._numbered(f"{scope}/{kind}=" if scope else kind + "=", 1)
        self._last_position = position = self._last_position + 1
        node = Node(fragment, types, layer, position, spans, {} if properties is None else properties, line)
        self.nodes[fragment] = node
        return node

    def appender(self, types: tuple[str, ...], kind: str) -> Appender:
        """A cheaper `add` for the many nodes of one class. It takes layer, properties, id and line."""
        nodes, stem, number = self.nodes, kind + "=", 0

        def append(layer: Node | None, properties: Properties, id: str | None, line: int | None) -> Node:
            nonlocal number
            if id:
                fragment = id if (id.isalnum() and id.isascii()) or _is_plain_id(id) else ""
            else:
                number += 1
                fragment = f"{stem}{number}"
            if not fragment or fragment in nodes:
                return self.add(types, layer, properties, id=id, kind=kind, line=line)
            self._last_position = position = self._last_position + 1
            nodes[fragment] = node = Node(fragment, types, layer, position, (), properties, line)
            return node

        return append

    def _numbered(self, stem: str, first: int) -> str:
        number = self._counts.get(stem, first)
        while (fragment := f"{stem}{number}") in self.nodes:
            number += 1
        self._counts[stem] = number + 1
        return fragment

    def adopt(self, node: Node) -> None:
        """Append a node that has its id and a position later than all others."""
        self.nodes[node.id] = node
        self._last_position = max(self._last_position, node.position)

    def add_layer(self, name: str, *, line: int | None = None) -> Node:
        return self.add(
            ("ag:Layer",), None, {"ag:name": name, "ag:document": self.root}, kind="layer", line=line
        )

    def add_derived_layer(self, name: str, method: str, sources: list[Node]) -> Node:
        """A layer for what annograph worked out itself from the layers in `sources`."""
        layer = self.add_layer(name)
        layer.types += ("ag:DerivedLayer",)
        agent: Properties = {"ag:name": "annograph", "ag:method": method}
        layer.set("prov:wasGeneratedBy", self.add(("ag:Processor",), None, agent, kind="processor"))
        for source in sources:
            layer.add("prov:wasDerivedFrom", source)
        return layer

    def add_feature(self, owner: Node, name: str, value: Value | None) -> Node:
        """Keep an attribute or column that has no property of its own."""
        feature = self.add(("ag:Feature",), None, {"ag:name": name}, kind="feature")
        feature.add("ag:value", value)
        owner.add("ag:feature", feature)
        return feature

    def missing(self, stated_id: str, *, line: int | None = None) -> Node:
        """The stand-in for an id that is referred to but never defined. Validation reports links to it."""
        node = self._missing.get(stated_id)
        if node is None:
            scope = self._numbered("missing=", 1)
            node = self.add(("ag:MissingAnnotation",), None, id=stated_id, scope=scope, line=line)
            node.set("ag:value", stated_id)
            self._missing[stated_id] = node
        return node

    def of_type(self, class_name: str, layer: Node | None = None) -> list[Node]:
        return [
            n for n in self.nodes.values() if class_name in n.types and (layer is None or n.layer is layer)
        ]

    @property
    def layers(self) -> list[Node]:
        return self.of_type("ag:Layer")

    def referrers(self, name: str) -> dict[Node, list[Node]]:
        """For each node, those that point at it through the property, in source order."""
        index: dict[Node, list[Node]] = defaultdict(list)
        for node in self.nodes.values():
            if name in node.properties:
                for target in node.links(name):
                    index[target].append(node)
        return index

    def text_of(self, node: Node) -> str:
        return " ".join(self.text[begin:end] for begin, end in node.spans)

    def iri_of(self, node: Node) -> str:
        return f"{self.iri}#{node.id}" if node.id else self.iri

    def validate(self, *, engine: str = "native", shapes: Input | None = None) -> Report:
        """Check the document against annograph's shapes and, if given, the user's own."""
        from annograph.rdf.validate import validate

        return validate(self, engine=engine, shapes=shapes)

    def serialize(
        self, format: str = "turtle", *, strict: bool = False, dialect: Input | None = None
    ) -> bytes:
        """The document in an RDF syntax or annotation format.

        What the format cannot hold is added to `findings`, or raises `LossError` if `strict`.
        """
        from annograph.writing import write

        output = write(self, format, strict=strict, dialect=dialect)
        self.findings.extend(finding for finding in output.findings if finding not in self.findings)
        return output.data

    def to_rdflib(self) -> rdflib.Graph:
        from annograph.rdf.serialize import to_rdflib

        return to_rdflib(self)
