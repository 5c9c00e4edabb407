"""XML for all formats: guarded parsing, generic structure for what has no class, and output."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Any, TypeAlias

from lxml import etree

from annograph import limits
from annograph.diagnostics import InputError
from annograph.formats.options import WriteContext
from annograph.model import Document, Node
from annograph.text.source import XML_DECLARATION, Source

Element: TypeAlias = "etree._Element"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class _NothingOutside(etree.Resolver):
    """libxml2 asks for the DTD despite ``load_dtd=False`` when ``collect_ids`` is off."""

    def resolve(self, system_url: str | None, public_id: str | None, context: object) -> Any:
        return self.resolve_string(" ", context)


def parse_xml(source: Source) -> Element:
    """The root element, without comments. No DTD or external entity is ever loaded."""
    text = source.text
    if declaration := XML_DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    parser.resolvers.add(_NothingOutside())
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise limits.too_deep(source.name, error.lineno) from None
        raise source.error(f"malformed XML: {error.msg}", error.lineno, "malformed-xml") from None
    if too_deep := root.xpath("/*" * (limits.max_depth() + 1)):
        raise limits.too_deep(source.name, too_deep[0].sourceline)
    return root


def read_features(document: Document, node: Node, element: Element, known: Container[str] = ()) -> None:
    """Keep each attribute that is not `known` as an `ag:Feature`."""
    for name, value in element.items():
        if name not in known:
            document.add_feature(node, name, value)


def read_structure(document: Document, element: Element, layer: Node | None, owner: Node) -> Node:
    """Keep an element that has no class, and all inside it, as an `ag:Structure` that is part of `owner`."""
    node = document.add(
        ("ag:Structure",),
        layer,
        {"ag:name": str(element.tag), "ag:partOf": owner},
        kind="structure",
        line=element.sourceline,
    )
    read_features(document, node, element)
    mixed = any(child.tail and not child.tail.isspace() for child in element)
    if element.text and (mixed or not len(element) or not element.text.isspace()):
        node.set("ag:text", element.text)
    if element.tail and not element.tail.isspace():
        node.set("ag:tail", element.tail)
    for child in element:
        part = read_structure(document, child, layer, node)
        if mixed:
            part.set("ag:tail", child.tail)
    return node


def write_features(element: Element, node: Node, context: WriteContext) -> None:
    """Write the node's features as attributes; one whose name XML cannot hold stays a loss."""
    for feature in node.links("ag:feature"):
        try:
            element.set(feature.string("ag:name") or "", feature.string("ag:value") or "")
        except ValueError:
            continue
        context.wrote(feature)


def write_structure(
    parent: Element, node: Node, parts: dict[Node, list[Node]], context: WriteContext
) -> Element:
    """The reverse of `read_structure`. `parts` is ``document.referrers("ag:partOf")``."""
    element = etree.SubElement(parent, node.string("ag:name") or "struct")
    write_features(element, node, context)
    element.text, element.tail = node.string("ag:text"), node.string("ag:tail")
    for part in parts.get(node, ()):
        write_structure(element, part, parts, context)
    context.wrote(node)
    return element


def require_xml_characters(text: str, format_name: str) -> None:
    """Refuse control characters, which XML 1.0 cannot hold even escaped."""
    if found := _NOT_IN_XML.search(text):
        around = text[max(found.start() - 20, 0) : found.end() + 20]
        message = f"{format_name} is XML, which cannot hold the character U+{ord(found[0]):04X} in {around!r}"
        raise InputError(message, code="unwritable-character")


def to_string(root: Element, *, indent: bool = True) -> str:
    """An XML file. With `indent`, elements that hold no text are laid out on lines of their own."""
    body = etree.tostring(root, encoding="unicode", pretty_print=indent)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body.rstrip()}\n'
