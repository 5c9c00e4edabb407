"""Constituent trees, seen the same way whichever format they came from."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from annograph import limits, registry, tags
from annograph.model.document import Document
from annograph.model.node import Node, Span
from annograph.model.words import covered, main_layer

_LABEL_PART = re.compile(r"([-=])([^-=]+)")
# The PDTB's documentation writes WHADVP_1. Word classes such as NN_1 have no index.
_UNDERSCORED_INDEX = re.compile(r"^([A-Z]+P|S|SBAR|[A-Z]+-[A-Z-]+)_(?=\d+$)")
_TRACE_INDEX = re.compile(r".+-(\d+)")
_PUNCTUATION_TAGS = {
    mark: tag
    for tag, marks in {
        ".": ". ! ?",
        ",": ",",
        ":": ": ; - -- – — ... …",
        "``": "“ ‘ `` «",
        "''": "” ’ '' » \" '",
        "-LRB-": "( [ {",
        "-RRB-": ") ] }",
    }.items()
    for mark in marks.split()
}
WRAPPER_LABELS = frozenset({"", "ROOT", "TOP", "VROOT", "S1"})
"""The labels of a bracket that only holds a sentence's tree."""


class Label(NamedTuple):
    """``NP-SBJ=1-3`` is NP, with the function tag SBJ, the index 3 and the gap index 1."""

    base: str
    functions: tuple[str, ...] = ()
    index_: str | None = None
    gap: str | None = None


def split_label(label: str) -> Label:
    label = _UNDERSCORED_INDEX.sub(r"\1-", label) if "_" in label else label
    base = re.match(r"-[^-=]+-|.?[^-=]*", label, re.DOTALL)
    assert base is not None
    parts = _LABEL_PART.findall(label, base.end())
    return Label(
        base[0] if parts else label,
        tuple(part for _, part in parts if not part.isdecimal()),
        next((part for mark, part in parts if mark == "-" and part.isdecimal()), None),
        next((part for mark, part in parts if mark == "=" and part.isdecimal()), None),
    )


def trace_index(form: str) -> str | None:
    """The 1 of ``*T*-1``."""
    found = _TRACE_INDEX.fullmatch(form)
    return found[1] if found else None


@dataclass(eq=False)
class Tree:
    """A phrase with `children`, or a leaf with a `word`, whose `label` is its tag or None if it has none."""

    node: Node
    label: str | None
    children: list[Tree] = field(default_factory=list)
    word: str | None = None
    terminal: Node | None = None
    """The node that holds a leaf's word: `node` itself, or in NAF the terminal beneath the tag."""

    @property
    def is_leaf(self) -> bool:
        return self.word is not None

    @property
    def is_empty(self) -> bool:
        """A trace or another leaf that stands for no text."""
        types = self.terminal.types if self.terminal else ()
        return "ag:EmptyElement" in types or "ag:TreeNote" in types

    @property
    def top(self) -> Tree:
        """The tree without its outer bracket (unlabelled, ROOT or TOP) and the sentence id beside it."""
        inner = [child for child in self.children if not child.node.is_a("ag:TreeNote")]
        return inner[0] if len(inner) == 1 and (self.label or "") in WRAPPER_LABELS else self

    @property
    def span(self) -> Span | None:
        return self.node.extent

    def terms(self) -> list[Node]:
        """What a dependency on this leaf would point at: its terms, else its tokens, else the leaf."""
        holder = self.terminal or self.node
        return covered(holder, "ag:Term") or covered(holder, "ag:Token") or [holder]

    def walk(self) -> Iterator[Tree]:
        """This tree and all beneath it, parents first, left to right."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending += reversed(tree.children)

    def leaves(self) -> list[Tree]:
        return [tree for tree in self.walk() if tree.is_leaf]


def trees(document: Document, layer: Node | None = None) -> list[Tree]:
    """The trees of a layer, by default the main one. A node with several parents hangs under the first."""
    layer = layer or main_layer(document, "ag:Constituent")
    children: dict[Node, list[Node]] = {}
    roots = []
    for node in document.nodes.values():
        if node.layer is layer and (parent := node.link("ag:parent")):
            children.setdefault(parent, []).append(node)
        elif node.layer is layer and "ag:Constituent" in node.types:
            roots.append(node)
    for siblings in children.values():
        siblings.sort(key=lambda node: node.integer("ag:index") or 0)
    deepest = limits.max_depth()

    def build(node: Node, depth: int) -> Tree:
        if depth > deepest:
            raise limits.too_deep(document.name, node.line)
        label = node.string("ag:label") if "ag:Constituent" in node.types else None
        below = children.get(node, [])
        if len(below) == 1 and below[0].is_a("ag:Terminal"):
            return Tree(node, label, [], _word(document, below[0]), below[0])
        if below:
            return Tree(node, label, [build(child, depth + 1) for child in below])
        word = _word(document, node)
        return Tree(node, label, [], word, node) if word else Tree(node, label)

    return [build(root, 1) for root in roots]


def _word(document: Document, node: Node) -> str:
    forms = [token.string("ag:form") or document.text_of(token) for token in covered(node, "ag:Token")]
    return node.string("ag:form") or " ".join(forms) or document.text_of(node)


def penn_tag(node: Node) -> str | None:
    """The part of speech of a term or leaf in the Penn tagset: as stated, else through the registry."""
    penn = registry.tagset("penn-pos")
    stated = (node.string("ag:label"), node.string("ag:fineLabel"))
    if tag := next((tag for tag in stated if tag and tag in penn), None):
        return tag
    form = node.string("ag:form") or node.string("ag:lemma") or ""
    # A tag that stands above a term has no category of its own.
    categories = node.categories() or [*filter(None, [tags.word_tag(stated[0] or "")])]
    if "dcr:Punctuation" in categories:
        return _PUNCTUATION_TAGS.get(form, "NFP")
    return penn.tag(categories)


def untyped_trace_of(node: Node) -> Node | None:
    """The antecedent of a trace that has a function and no phrase type of its own, as XCES allows."""
    return node.link("ag:antecedent") if node.categories() and node.get("ag:label") is None else None


def penn_label(node: Node) -> str:
    """A phrase's label with the Penn Treebank's phrase type and function tags, as far as it has them."""
    label = node.string("ag:label") or ""
    if antecedent := untyped_trace_of(node):
        label = split_label(antecedent.string("ag:label") or "X").base
    parts = split_label(label)
    phrases, functions = registry.tagset("penn-phrase"), registry.tagset("penn-function")
    categories = node.categories()
    if parts.base not in phrases:
        label = (phrases.tag(categories) or parts.base) + label[len(parts.base) :]
    further = {functions.tag([category]) for category in categories} - {*parts.functions}
    base = split_label(label).base
    return "-".join([base, *sorted(filter(None, further))]) + label[len(base) :]
