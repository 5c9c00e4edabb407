"""Giving a project's tags their categories, in a document of any format."""

from __future__ import annotations

from annograph import tags
from annograph.model import Document, Iri, Node
from annograph.model.trees import split_label
from annograph.scheme.vocabulary import Vocabulary


def apply_tags(document: Document, vocabulary: Vocabulary) -> None:
    """The project's word outranks what annograph took a tag for. Tags that it does not map are left alone."""
    if not vocabulary.categories:
        return
    for node in document.nodes.values():
        if (
            "ag:label" in node.properties
            or "ag:relation" in node.properties
            or "ag:fineLabel" in node.properties
        ):
            _map_node(node, vocabulary)


def _map_node(node: Node, vocabulary: Vocabulary) -> None:
    label = node.string("ag:label") or ""
    functions = (node.string("ag:relation") or "").split()
    kind = vocabulary.category(node.string("ag:fineLabel") or "", node) or vocabulary.category(label, node)
    is_phrase = node.is_a("ag:Constituent") or bool(functions)
    if kind is None and node.is_a("ag:Constituent"):
        parts = split_label(label)
        kind, functions = vocabulary.category(parts.base, node), [*functions, *parts.functions]
    elif kind is None and node.is_a("ag:Dependency") and node.get("ag:isImplied"):
        kind = vocabulary.function(label)
    mapped = {tag: category for tag in functions if (category := vocabulary.function(tag))}
    if kind is None and not mapped:
        return
    overruled = {category for tag in mapped for category in (*tags.phrase("?-" + tag), tags.relation(tag))}
    kept: list[Iri] = [
        category
        for category in node.categories()
        if (category not in overruled if is_phrase and vocabulary.is_function(category) else kind is None)
    ]
    given = [
        name for category in (kind, *mapped.values()) if category for name in vocabulary.stated_with(category)
    ]
    node.properties["ag:category"] = list(dict.fromkeys([*given, *kept]))
    if (
        kind
        and "dcr:PartOfSpeech" in vocabulary.lineage(kind)
        and node.is_a("ag:Token")
        and not node.is_a("ag:Term")
    ):
        node.types = ("ag:Token", "ag:Term", *(name for name in node.types if name != "ag:Token"))
