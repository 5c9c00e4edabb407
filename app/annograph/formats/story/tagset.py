"""The tagset file that the user hands over. The path that a document names for it is never opened."""

from __future__ import annotations

from annograph.formats import xml
from annograph.model import Document, Node
from annograph.text.source import Source

CLASSES = ("ag:TagsetDefinition", "ag:TagDefinition")
_PROPERTIES = {"id": "ag:value", "name": "ag:name", "desc": "ag:comment"}


def read_tagset(source: Source, document: Document) -> None:
    """Link each tagged span to the definition of its tag."""
    root = xml.parse_xml(source)
    if str(root.tag).upper() != "TAGSET":
        message = f"a Story Workbench tagset has the root element <TAGSET>, not <{root.tag!s}>"
        raise source.error(message, root.sourceline, "not-a-tagset")
    tagset = _define(document, root, "ag:TagsetDefinition")
    definitions: dict[str | None, Node] = {}
    for element in root:
        if str(element.tag).upper() == "TAG":
            definition = _define(document, element, "ag:TagDefinition")
            definition.set("ag:partOf", tagset)
            definitions.setdefault(element.get("id"), definition)
    for span in document.of_type("ag:TaggedSpan"):
        label = span.string("ag:label") or ""
        span.set("ag:tagDefinition", definitions.get(label))
        if label not in definitions:
            message = f"the tag {label!r} is not defined in the tagset file"
            document.findings.report("warning", "undefined-tag", message, line=span.line, node=span.id)


def _define(document: Document, element: xml.Element, class_name: str) -> Node:
    node = document.add((class_name,), None, kind=str(element.tag).lower())
    for attribute, name in _PROPERTIES.items():
        node.set(name, element.get(attribute))
    xml.read_features(document, node, element, _PROPERTIES)
    return node
