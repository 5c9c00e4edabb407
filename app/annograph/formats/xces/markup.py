"""How the XCES forms spell the model. Readers and the writer share these tables."""

from __future__ import annotations

from typing import NamedTuple

from annograph.model import Node

XCES_NAMESPACE = "http://www.xces.org/schema/2003"
XLINK_NAMESPACE = "http://www.w3.org/1999/xlink"
HREF = f"{{{XLINK_NAMESPACE}}}href"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


class Markup(NamedTuple):
    """An element's usual name, and the properties that its attributes stand for."""

    element: str
    values: dict[str, str]
    references: dict[str, str]


_POINTING = {"initial": "ag:initialRelation", HREF: "ag:pointer"}
_REFERRING = {"target": "ag:covers", "ref": "ag:antecedent", "introducer": "ag:introducer"}

STRUCT = Markup(
    "struct", {"type": "ag:label", "rel": "ag:relation", **_POINTING}, {**_REFERRING, "head": "ag:governor"}
)
UNIT = STRUCT._replace(values=STRUCT.values | {"type": "ag:structType"})
"""A struct whose type says only that it is a token, a sentence or a paragraph."""
RELATION = Markup(
    "struct",
    {"type": "ag:structType", "rel": "ag:label", **_POINTING},
    {"head": "ag:head", "dependent": "ag:dependent", **_REFERRING},
)
CHAIN = STRUCT._replace(references=STRUCT.references | {"target": "ag:mention"})

REGION = Markup("region", {}, {})
GRAPH_NODE = Markup("node", {}, {})
LINK = Markup("link", {}, {"targets": "ag:region"})
EDGE = Markup("edge", {}, {"from": "ag:source", "to": "ag:target"})
GRAPH_LABEL = Markup("a", {"label": "ag:label", "as": "ag:annotationSpace"}, {"ref": "ag:annotates"})
GRAPH_UNIT = GRAPH_LABEL._replace(values=GRAPH_LABEL.values | {"label": "ag:structType"})

INLINE_TOKEN = Markup("tok", {"word": "ag:form", "lemma": "ag:lemma", "tag": "ag:label"}, {})
READING = Markup("lex", {"disamb": "ag:disambiguation"}, {})
NAME = Markup("name", {"type": "ag:label"}, {})
PLAIN = Markup("struct", {}, {})

FEATURE_NAME_ATTRIBUTES = {"feat": ("name", "type"), "f": ("name",), "ann": ("chan",), "prop": ("key",)}
"""What may name each kind of feature, the usual attribute first."""
READING_PARTS = {"base": "ag:lemma", "ctag": "ag:label"}


def markup_of(node: Node, form: str) -> Markup:
    """The table by which a node was read from a file in this form."""
    types, properties = node.types, node.properties
    if form in ("chunklist", "cesdoc"):
        if "ag:Token" in types:
            return INLINE_TOKEN
        return READING if "ag:Reading" in types else NAME if "ag:Entity" in types else PLAIN
    if form == "graf":
        if "ag:Region" in types:
            return REGION
        if "ag:GraphNode" in types:
            return GRAPH_NODE
        if "ag:GraphEdge" in types:
            return EDGE
        if "ag:name" in properties:
            return LINK if "ag:region" in properties else PLAIN
        return GRAPH_UNIT if "ag:structType" in properties else GRAPH_LABEL
    if "ag:name" in properties:
        return PLAIN
    if "ag:Dependency" in types or "ag:RootRelation" in types:
        return RELATION
    if "ag:Coreference" in types:
        return CHAIN
    return UNIT if "ag:structType" in properties else STRUCT


def feature_element(form: str) -> str:
    return {"graf": "f", "chunklist": "ann"}.get(form, "feat")


def id_attribute(form: str) -> str:
    return XML_ID if form == "graf" else "id"
