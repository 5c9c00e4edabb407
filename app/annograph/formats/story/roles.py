"""Semantic roles in PropBank's notation, whose pointers are a leaf number and a height in the tree."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable

from annograph import tags
from annograph.formats.story.parses import Forest
from annograph.formats.story.references import Linker, MalformedPayloadError, Speller
from annograph.model import Node
from annograph.model.node import Properties

FLAGS = ("ag:formFlag", "ag:tenseFlag", "ag:aspectFlag", "ag:personFlag", "ag:voiceFlag")
_DEFAULT_ANNOTATOR = "user"
_LEAF = re.compile(r"[0-9]{1,9}")
_ARGUMENT = re.compile(r"(\d{1,9}:\d{1,9}(?:[,*;]\d{1,9}:\d{1,9})*)-(.+)", re.ASCII)
_BROKEN_ARGUMENT = re.compile(r"(:\d{1,9}-)\s+(?=[A-Za-z])")
"""A line that was wrapped between a pointer and its label."""
_POINTER = re.compile(r"([,*;]?)(\d+):(\d+)")


class _ByPlace:
    """Finds the tree or sentence at an offset, among those of the first layer that has any."""

    def __init__(self, nodes: Iterable[Node]) -> None:
        placed = [node for node in nodes if node.spans]
        self._nodes = sorted((n for n in placed if n.layer is placed[0].layer), key=lambda n: n.spans[0])
        self._begins = [node.spans[0][0] for node in self._nodes]

    def at(self, offset: int | None) -> Node | None:
        if offset is None or not (after := bisect_right(self._begins, offset)):
            return None
        node = self._nodes[after - 1]
        return node if offset < node.spans[-1][1] else None


class RoleReader:
    def __init__(self, linker: Linker) -> None:
        self._linker = linker
        self._forest = Forest(linker.document)
        self._trees = _ByPlace(self._forest.leaves)
        self._sentences = _ByPlace(linker.document.of_type("ag:Sentence"))
        for root in self._forest.leaves:
            root.set("ag:sentence", self._sentences.at(root.spans[0][0]) if root.spans else None)

    def read(self, predicate: Node, payload: str, offset: int | None) -> None:
        """`offset` is where the desc begins in the text, which is all that names its sentence."""
        fields = _BROKEN_ARGUMENT.sub(r"\1", payload).split()
        arguments = [found for field in fields[4:] if (found := _ARGUMENT.fullmatch(field))]
        if (
            len(arguments) != len(fields) - 4
            or not _LEAF.fullmatch(fields[0])
            or len(fields[3]) != len(FLAGS)
        ):
            raise MalformedPayloadError
        leaf, annotator, frameset, flags = fields[:4]
        predicate.set("ag:label", frameset)
        predicate.set("ag:annotator", None if annotator == _DEFAULT_ANNOTATOR else annotator)
        for name, flag in zip(FLAGS, flags, strict=True):
            predicate.set(name, None if flag == "-" else flag)
        leaves = self._leaves(offset)
        self._point(predicate, f"{leaf}:0", leaves, predicate)
        for argument in arguments:
            role = self._linker.add_part(predicate, "ag:role", "ag:Role")
            _read_label(role, argument[2])
            self._point(role, argument[1], leaves, predicate)

    def _leaves(self, offset: int | None) -> list[Node]:
        """Without a tree, the sentence's tokens still resolve the pointers of height 0."""
        if root := self._trees.at(offset):
            return self._forest.leaves[root]
        sentence = self._sentences.at(offset)
        return sentence.links("ag:covers") if sentence else []

    def _point(self, node: Node, stated: str, leaves: list[Node], predicate: Node) -> None:
        pieces = [(mark, int(leaf), int(height)) for mark, leaf, height in _POINTER.findall(stated)]
        found = [_climb(leaves, leaf, height) for _, leaf, height in pieces]
        targets = list(dict.fromkeys(filter(None, found)))
        for target in targets:
            node.add("ag:covers", target)
        node.spans = self._linker.spans_of(targets)
        if None in found:
            message = f"the pointer {stated} of semantic role annotation {predicate.id} leads to no node"
            message += " of its sentence's parse tree"
            self._linker.document.findings.report(
                "violation", "unresolved-pointer", message, line=node.line, node=predicate.id
            )
        if stated == _usual_pointers(self._forest, targets):
            return
        for (separator, leaf, height), item in zip(pieces, found, strict=True):
            member: Properties = {"ag:item": item} if item else {}
            if not item or self._forest.pointers.get(item) != (leaf, height):
                member |= {"ag:leafNumber": leaf, "ag:height": height}
            self._linker.add_member(node, separator, member)


def _climb(leaves: list[Node], leaf: int, height: int) -> Node | None:
    node = leaves[leaf] if leaf < len(leaves) else None
    while node and height:
        node, height = node.link("ag:parent"), height - 1
    return node


def _read_label(role: Node, stated: str) -> None:
    """The Workbench ends a label with a hyphen where it has no feature; PropBank does not."""
    base, hyphen, feature = stated.partition("-")
    label = stated if feature else base
    role.set("ag:label", label)
    role.set("ag:hyphenOmitted", None if hyphen else True)
    role.set("ag:category", tags.role(label) or tags.role(base))


def _usual_pointers(forest: Forest, targets: list[Node]) -> str:
    pointers = sorted(forest.pointers[target] for target in targets if target in forest.pointers)
    return ",".join(f"{leaf}:{height}" for leaf, height in pointers)


def _pointers(speller: Speller, forest: Forest, node: Node) -> str:
    targets = node.links("ag:covers")
    pieces = []
    for member in speller.members(node, targets):
        item = member.link("ag:item")
        if "ag:leafNumber" in member.properties or item is None:
            pointer = f"{member.string('ag:leafNumber')}:{member.string('ag:height') or 0}"
        else:
            pointer = _usual_pointers(forest, [item])
        pieces.append((member.string("ag:separator") or "") + pointer)
    return "".join(pieces) or _usual_pointers(forest, targets)


def write_roles(speller: Speller, forest: Forest, predicate: Node) -> str | None:
    """A predicate or role that covers no node of a tree has no pointer, and is left out."""
    if not (leaf := _pointers(speller, forest, predicate).partition(":")[0]):
        return None
    fields = [
        leaf,
        predicate.string("ag:annotator") or _DEFAULT_ANNOTATOR,
        predicate.string("ag:label") or "lemma.XX",
        "".join(predicate.string(name) or "-" for name in FLAGS),
    ]
    for role in predicate.links("ag:role"):
        if not (pointers := _pointers(speller, forest, role)):
            continue
        speller.context.wrote(role)
        label = role.string("ag:label") or ""
        hyphen = "" if "-" in label or role.get("ag:hyphenOmitted") else "-"
        fields.append(f"{pointers}-{label}{hyphen}")
    return " ".join(fields)
