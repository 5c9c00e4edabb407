"""What follows from a skeleton once its references are links: leaves, anchors, relations and sentences."""

from __future__ import annotations

from annograph.formats.xces import kinds
from annograph.formats.xces.elements import ElementReader
from annograph.formats.xces.tokens import give_forms
from annograph.model import Node
from annograph.model.node import Properties
from annograph.text.runs import Runs


def complete_structs(reader: ElementReader, structs: list[Node]) -> None:
    document = reader.document
    children = document.referrers("ag:parent")
    for struct in structs:
        if "ag:EmptyElement" in struct.types:
            struct.set("ag:form", "*")
        elif "ag:Constituent" in struct.types:
            _add_terminals(reader, struct, children)
        elif "ag:Coreference" in struct.types:
            for mention in struct.links("ag:mention"):
                kinds.as_mention(mention)
    if reader.form == "skeleton":
        _spread_anchors(reader, structs, children)
    for siblings in children.values():
        for index, child in enumerate(siblings):
            child.set("ag:index", index)
    # The paper's obj is any object, where UD's is the direct one.
    is_universal = any(struct.get("ag:label") == "nsubj" for struct in structs)
    for struct in structs:
        kinds.categorize(struct, "ud-dependency" if is_universal else "gr-dependency")
        if "ag:governor" in struct.properties:
            _add_dependency(reader, struct, children)
    give_forms(document)
    if not document.of_type("ag:Sentence"):
        for struct in structs:
            if children.get(struct) and "ag:parent" not in struct.properties and struct.extent:
                sentence = reader.add_implied(("ag:Sentence",), {}, "sentence", struct.line)
                sentence.spans = (struct.extent,)
                struct.set("ag:sentence", sentence)
    kinds.link_matches(reader, structs)
    reader.finish()


def _add_terminals(reader: ElementReader, struct: Node, children: dict[Node, list[Node]]) -> None:
    """A phrase's own words stand among its children, unless one word is all that it has."""
    words = [word for word in struct.links("ag:covers") if "ag:Token" in word.types]
    if len(words) > 1 or (words and children.get(struct)):
        leaves = []
        for word in words:
            properties: Properties = {"ag:parent": struct, "ag:covers": word}
            leaves.append(reader.add_implied(("ag:Terminal",), properties, "terminal", struct.line))
            leaves[-1].spans = word.spans
        children[struct] = leaves + children.get(struct, [])


def _spread_anchors(reader: ElementReader, structs: list[Node], children: dict[Node, list[Node]]) -> None:
    document = reader.document
    runs = Runs(document.text, document.of_type("ag:Token"))
    parts = document.referrers("ag:partOf")
    for struct in reversed(structs):
        if "ag:Token" in struct.types and struct.spans:
            continue
        below = children.get(struct, [])
        lower = (*below, *struct.links("ag:covers"), *parts.get(struct, ()))
        struct.spans = runs.join([*struct.spans, *(span for node in lower for span in node.spans)])
        if struct.spans and any("ag:Terminal" in child.types for child in below):
            _sort_by_text(below)
    for struct in structs:
        if not struct.spans and "ag:covers" in struct.properties:
            struct.spans = runs.cover(struct.links("ag:covers"))


def _sort_by_text(siblings: list[Node]) -> None:
    """A child that covers no text stays behind the one that it followed."""
    begins, last = {}, -1
    for child in siblings:
        last = begins[child] = child.spans[0][0] if child.spans else last
    siblings.sort(key=begins.__getitem__)


def _word_of(struct: Node, children: dict[Node, list[Node]]) -> Node:
    """The one word that a struct stands for itself; failing that, the struct."""
    holder = struct.link("ag:antecedent") or struct
    if "ag:Token" in holder.types:
        return holder
    own = [
        word for word in (*holder.links("ag:covers"), *children.get(holder, ())) if "ag:Token" in word.types
    ]
    return own[0] if len(own) == 1 else holder


def _add_dependency(reader: ElementReader, struct: Node, children: dict[Node, list[Node]]) -> None:
    """A struct with ``rel`` and ``head`` is itself the dependent of that relation."""
    label = struct.string("ag:relation")
    for governor in struct.links("ag:governor"):
        properties: Properties = {"ag:partOf": struct}
        dependency = reader.add_implied(("ag:Dependency",), properties, "dependency", struct.line)
        for name, end in (("ag:head", governor), ("ag:dependent", struct)):
            word = _word_of(end, children)
            if word.types == ("ag:Token",):
                word.types = ("ag:Token", "ag:Term")
            dependency.set(name, word)
        dependency.set("ag:introducer", struct.link("ag:introducer"))
        dependency.set("ag:label", label)
        dependency.set("ag:category", kinds.relation_category(label) if label else None)
