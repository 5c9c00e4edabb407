"""Parse trees, and the semantic roles that can only be written as pointers into them."""

from __future__ import annotations

import re

from annograph import registry, tags
from annograph.formats.story.parses import Forest
from annograph.formats.story.recasting.draft import Draft
from annograph.formats.story.recasting.words import penn_tag
from annograph.formats.story.roles import FLAGS
from annograph.model import Node
from annograph.model.trees import WRAPPER_LABELS, Tree, split_label, trees

_UNKNOWN_TAG = "XX"
_TAG_SPELLINGS = {"(": "-LRB-", ")": "-RRB-"}
_CONLL_ROLE = re.compile(r"\bA(?=[0-9MA]\b)")


def add_syntax(draft: Draft) -> None:
    for tree in trees(draft.source):
        has_words = {below for below in tree.walk() if below.is_leaf and _tokens(draft, below)}
        for below in reversed(list(tree.walk())):
            if not has_words.isdisjoint(below.children):
                has_words.add(below)
        if tree not in has_words:
            continue
        root = draft.desc("parse", {"ag:label": "ROOT"})
        is_wrapper = not tree.is_leaf and (tree.label or "").upper() in WRAPPER_LABELS
        if is_wrapper:
            draft.claim(tree.node, root, "ag:label")
        for holder in tree.node.links("ag:partOf"):
            if holder.is_a("ag:Tree"):
                draft.claim(holder, root)
        _add_children(draft, root, tree.children if is_wrapper else [tree], has_words)
    _add_predicates(draft)


def _tokens(draft: Draft, leaf: Tree) -> list[Node]:
    return [] if leaf.is_empty else draft.under(leaf.terminal or leaf.node)


def _child(draft: Draft, parent: Node, label: str) -> Node:
    spelled = re.sub(r"[\s()]", "_", _TAG_SPELLINGS.get(label, label))
    return draft.story.add(("ag:Constituent",), parent.layer, {"ag:parent": parent, "ag:label": spelled})


def _add_children(draft: Draft, parent: Node, below: list[Tree], has_words: set[Tree]) -> None:
    """Every leaf must name a token, so traces and the phrases that hold nothing else are left out."""
    spans = []
    for tree in (tree for tree in below if tree in has_words):
        made = (
            _add_leaf(draft, parent, tree) if tree.is_leaf else [_child(draft, parent, _phrase_label(tree))]
        )
        if not tree.is_leaf:
            _add_children(draft, made[0], tree.children, has_words)
        for node in filter(None, (tree.node, tree.terminal)):
            draft.claim(node, made[0], "ag:label")
        spans += [span for node in made for span in node.spans]
    parent.spans = ((min(spans)[0], max(end for _, end in spans)),)


def _phrase_label(tree: Tree) -> str:
    penn = registry.tagset("penn-phrase")
    if tree.label and split_label(tree.label).base in penn:
        return tree.label
    return penn.tag(tree.node.categories()) or tree.label or "X"


def _add_leaf(draft: Draft, parent: Node, leaf: Tree) -> list[Node]:
    """Where a tree has no part-of-speech level, its leaves are phrases, and their words get one."""
    tokens = _tokens(draft, leaf)
    tag = penn_tag(leaf.node) if leaf.label else None
    is_phrase = bool(leaf.label and (len(tokens) > 1 or (not tag and tags.phrase(leaf.label))))
    above = _child(draft, parent, _phrase_label(leaf)) if is_phrase else parent
    own = None if is_phrase else tag or leaf.label
    made = [draft.cover(_child(draft, above, own or draft.tags.get(t, _UNKNOWN_TAG)), [t]) for t in tokens]
    if not is_phrase:
        return made
    above.spans = ((tokens[0].spans[0][0], tokens[-1].spans[0][1]),)
    return [above]


def _add_predicates(draft: Draft) -> None:
    forest = Forest(draft.story)
    places: dict[Node | None, tuple[Node, Node]] = {}
    for root, leaves in forest.leaves.items():
        for leaf in leaves:
            places.setdefault(leaf.link("ag:covers"), (root, leaf))
    for predicate in draft.source.of_type("ag:Predicate"):
        place = next((places[token] for token in draft.under(predicate) if token in places), None)
        if not place or draft.rival(predicate, "semroles", place):
            continue
        made = draft.desc("semroles", {"ag:label": _frameset(draft, predicate)}, [place[1]])
        for name in (*FLAGS, "ag:annotator"):
            made.set(name, predicate.get(name))
        draft.claim(predicate, made, "ag:label", "ag:annotator", *FLAGS)
        for role in predicate.links("ag:role"):
            found = [places.get(token) for token in draft.under(role)]
            leaves = [at[1] for at in found if at and at[0] is place[0]]
            if leaves and len(leaves) == len(found):
                part = draft.part(made, "ag:role", "ag:Role", _highest(forest, leaves))
                part.set("ag:label", _CONLL_ROLE.sub("ARG", _one_word(role.string("ag:label") or "ARGM")))
                draft.claim(role, part, "ag:label")


def _highest(forest: Forest, leaves: list[Node]) -> list[Node]:
    """The fewest nodes that cover just these leaves."""
    chosen = dict.fromkeys(leaves)
    missing: dict[Node, int] = {}
    pending = list(chosen)
    for node in pending:
        if parent := node.link("ag:parent"):
            missing[parent] = missing.get(parent, len(forest.children[parent])) - 1
            if not missing[parent]:
                for child in forest.children[parent]:
                    del chosen[child]
                chosen[parent] = None
                pending.append(parent)
    return list(chosen)


def _one_word(label: str) -> str:
    return "_".join(label.split()) or "_"


def _frameset(draft: Draft, predicate: Node) -> str:
    if label := predicate.string("ag:label"):
        return _one_word(label)
    for reference in predicate.links("ag:externalReference"):
        value = reference.string("ag:value")
        if value and (reference.string("ag:resource") or "").lower() in ("propbank", "nombank"):
            draft.context.wrote(reference)
            return _one_word(value)
    return "lemma.XX"
