"""One resource of a document."""

from __future__ import annotations

from typing import TypeAlias
from urllib.parse import unquote

from annograph.model.values import Iri, Literal

Span: TypeAlias = tuple[int, int]
Value: TypeAlias = "str | int | float | bool | Iri | Literal | Node"
Properties: TypeAlias = "dict[str, Value | list[Value]]"


class Node:
    """An annotation, a layer or a part of either. Make one with `Document.add`.

    Several values of one property are a set, as in RDF: after a trip through a graph, nodes come back
    in the order of their `position` and literals in no stated order.
    """

    __slots__ = ("id", "layer", "line", "position", "properties", "spans", "types")

    def __init__(
        self,
        id: str,
        types: tuple[str, ...],
        layer: Node | None,
        position: int,
        spans: tuple[Span, ...],
        properties: Properties,
        line: int | None,
    ) -> None:
        self.id = id
        """The fragment of the node's IRI, already percent-encoded."""
        self.types = types
        self.layer = layer
        self.position = position
        self.spans = spans
        """Sorted, non-empty stretches of the text, one per contiguous run."""
        self.properties = properties
        self.line = line
        """The line in the source file. It is not part of the graph."""

    def __repr__(self) -> str:
        return f"<{' '.join(self.types)} #{self.id}>"

    @property
    def source_id(self) -> str | None:
        """The id that the source gave, or None where the node's id is positional."""
        stated = self.id.rpartition("/")[2].partition(";")[0]
        return None if "=" in stated or not stated else unquote(stated)

    @property
    def extent(self) -> Span | None:
        """From the first character covered to the last."""
        return (self.spans[0][0], self.spans[-1][1]) if self.spans else None

    def is_a(self, class_name: str) -> bool:
        return class_name in self.types

    def add(self, name: str, value: Value | None) -> None:
        """Give the property one more value. None is no value."""
        if value is None:
            return
        held = self.properties.get(name)
        if held is None:
            self.properties[name] = value
        elif isinstance(held, list):
            held.append(value)
        else:
            self.properties[name] = [held, value]

    def set(self, name: str, value: Value | None) -> None:
        """Replace the property's values. None removes them."""
        if value is None:
            self.properties.pop(name, None)
        else:
            self.properties[name] = value

    def get(self, name: str) -> Value | None:
        """The property's value, or the first of several."""
        held = self.properties.get(name)
        if isinstance(held, list):
            return held[0] if held else None
        return held

    def values(self, name: str) -> list[Value]:
        held = self.properties.get(name)
        if held is None:
            return []
        return held if isinstance(held, list) else [held]

    def string(self, name: str) -> str | None:
        """The value as a file would spell it; a link is spelled as its target's source id."""
        value = self.get(name)
        return None if value is None else spell(value)

    def integer(self, name: str) -> int | None:
        value = self.get(name)
        return value if type(value) is int else None

    def link(self, name: str) -> Node | None:
        value = self.get(name)
        return value if isinstance(value, Node) else None

    def links(self, name: str) -> list[Node]:
        return [value for value in self.values(name) if isinstance(value, Node)]

    def categories(self) -> list[Iri]:
        return [value for value in self.values("ag:category") if isinstance(value, Iri)]

    def features(self) -> list[tuple[str, str]]:
        """Name and value of each `ag:Feature`, in source order."""
        return [(f.string("ag:name") or "", f.string("ag:value") or "") for f in self.links("ag:feature")]


def spell(value: Value) -> str:
    if isinstance(value, Node):
        return value.source_id or value.id
    if isinstance(value, Literal):
        return value.lexical
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value)
