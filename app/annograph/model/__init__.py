"""The pivot between all formats: a text, and nodes that lie close to the triples."""

from annograph.model.document import Document
from annograph.model.node import Node, Span, Value
from annograph.model.values import Iri, Literal

__all__ = ["Document", "Iri", "Literal", "Node", "Span", "Value"]
