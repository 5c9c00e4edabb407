"""What the page can switch on and off: the annotations of one class in one layer, and how to draw them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from annograph.model import Document, Node
from annograph.registry import is_under
from annograph.service.pages.figures import Numbers, arc_figures, tree_figures

# The parts that are drawn with an annotation, and what they are called if they have no label.
_PARTS = {
    "ag:Coreference": {"ag:mention": ""},
    "ag:DiscourseRelation": {"ag:arg1": "Arg1", "ag:arg2": "Arg2"},
    "ag:Predicate": {"ag:role": "role"},
    "ag:Opinion": {
        "ag:opinionExpression": "opinion",
        "ag:opinionHolder": "holder",
        "ag:opinionTarget": "target",
    },
}
_DRAWN_AS = {"ag:RootRelation": "ag:Dependency"}
_ARCS = ("ag:Dependency", "ag:EnhancedDependency")
_LINKS = ("ag:TemporalLink", "ag:SubordinationLink", "ag:AspectualLink", "ag:CausalLink")
_UNLABELLED = ("ag:Token", "ag:Sentence", "ag:Paragraph")
_LONGEST_LABEL = 36

Mark = tuple[Node, Node, str, int]
"""The node whose anchors are underlined, the one that a click selects, the label, and a set's number or 0."""


def layer_views(document: Document, starts: list[int], numbers: Numbers) -> list[dict[str, Any]]:
    groups: dict[tuple[Node, str], list[Node]] = defaultdict(list)
    parts: set[Node] = set()
    for node in document.nodes.values():
        for class_name in node.types if node.layer else ():
            assert node.layer
            groups[node.layer, _DRAWN_AS.get(class_name, class_name)].append(node)
            parts.update(part for name in _PARTS.get(class_name, ()) for part in node.links(name))
    views = []
    for (layer, class_name), nodes in groups.items():
        view: dict[str, Any] = {
            "layer": numbers[layer],
            "class": class_name,
            "count": sum(class_name in node.types for node in nodes),
            "nodes": [numbers[node] for node in nodes],
        }
        if class_name == "ag:Constituent":
            view["trees"] = tree_figures(document, layer, numbers)
        elif class_name in _ARCS:
            view["arcs"] = arc_figures(document, nodes, starts, numbers)
        elif class_name != "ag:Terminal":
            view["is_part"] = parts.issuperset(nodes) and class_name not in _PARTS
            view["marks"] = [
                [numbers[at], numbers[selected], _short(label), number]
                for at, selected, label, number in _marks(document, class_name, nodes)
                if at.spans
            ]
        views.append(view)
    return views


def _marks(document: Document, class_name: str, nodes: list[Node]) -> Iterator[Mark]:
    for number, node in enumerate(nodes, 1):
        if class_name == "ag:Coreference":
            mentions = sorted(node.links("ag:mention"), key=lambda mention: mention.spans)
            name = node.string("ag:name") or next((document.text_of(m) for m in mentions if m.spans), "")
            yield from ((mention, node, f"{number} {_short(name, 16)}", number) for mention in mentions)
        elif class_name in _PARTS:
            yield from _with_parts(class_name, node, number)
        elif class_name in _LINKS:
            yield from _link(document, node)
        else:
            yield node, node, "" if class_name in _UNLABELLED else _label(node, class_name), 0


def _with_parts(class_name: str, node: Node, number: int) -> Iterator[Mark]:
    is_discourse = class_name == "ag:DiscourseRelation"
    label = _sense(node) if is_discourse else _label(node, class_name)
    if not any(part.spans == node.spans for part in node.links("ag:opinionExpression")):
        yield node, node, f"{number} {label}", number
    for name, called in _PARTS[class_name].items():
        for part in node.links(name):
            text = part.string("ag:label") or called
            if name == "ag:arg2" and not node.spans:
                text += f" · {label}"  # there is no connective to carry the sense
            elif name == "ag:opinionExpression" and (polarity := part.string("ag:polarity")):
                text += f" · {polarity}"
            yield part, node if is_discourse else part, f"{number} {text}", number


def _sense(relation: Node) -> str:
    senses = [c[4:] for c in relation.categories() if is_under([c], "dcr:DiscourseSense")]
    return ", ".join(sorted(senses)) or relation.string("ag:label") or "relation"


def _link(document: Document, node: Node) -> Iterator[Mark]:
    source, target = node.link("ag:source"), node.link("ag:target")
    label = node.string("ag:label") or "link"
    if source and source.spans:
        yield source, node, f"{label} → {_words(document, target)}", 0
    elif target:
        yield target, node, f"{_words(document, source)} {label} →", 0


def _words(document: Document, node: Node | None) -> str:
    return _short(document.text_of(node) or node.string("ag:value") or node.id, 14) if node else "?"


def _label(node: Node, class_name: str) -> str:
    if class_name == "ag:TimeExpression" and (value := node.string("ag:value")):
        return value
    stated = (node.string(name) for name in ("ag:label", "ag:name", "ag:lemma", "ag:value"))
    return next(filter(None, stated), class_name.partition(":")[2].lower())


def _short(text: str, length: int = _LONGEST_LABEL) -> str:
    text = " ".join(text[: 4 * length].split())
    return text if len(text) <= length else text[: length - 1] + "…"
