"""Ids in payloads, in both directions: single ones, lists and segment sets.

A list is a set of links as long as the file spells it the usual way: in the order of the text, with ``~``
between neighbouring tokens of a segment set and ``,`` elsewhere. Any other spelling also gets one
`ag:Member` for each item.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeAlias

from annograph.formats.options import WriteContext
from annograph.model import Document, Node, Span
from annograph.model.node import Properties, spell
from annograph.text.runs import Runs

Items: TypeAlias = list[tuple[str, Node]]
"""Each item of a list, with the separator before it."""

ID = r"\s*[\w.-]+\s*"
ID_LIST = rf"(?:{ID}(?:[~,]{ID})*|\s*)"
SEGMENT_SET, SEGMENT, PLAIN_LIST = "segment set", "segment", "plain list"
_ITEM = re.compile(r"([~,]?)\s*([^~,\s]+)\s*")


class MalformedPayloadError(Exception):
    """Raised before anything is added to the document. The message says what was expected."""


def token_successors(document: Document) -> dict[Node, Node]:
    pairs = pairwise(document.of_type("ag:Token"))
    return {left: right for left, right in pairs if left.layer is right.layer}


def usual_spelling(nodes: Iterable[Node], style: str, successors: dict[Node, Node]) -> Items:
    items: Items = []
    previous = None
    for node in sorted(set(nodes), key=lambda node: node.position):
        if previous is None:
            separator = ""
        elif style == SEGMENT or (style == SEGMENT_SET and successors.get(previous) is node):
            separator = "~"
        else:
            separator = ","
        items.append((separator, node))
        previous = node
    return items


class Linker:
    """Turns the ids in payloads into links."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.successors: dict[Node, Node] = {}
        self.runs = Runs(document.text)
        self.terms: dict[Node, Node] = {}
        """The first term on each token and multiword."""
        self.signals: dict[str, Node] = {}
        self._by_id: dict[str, Node] = {}
        self._by_kind: dict[tuple[str, str], Node] = {}

    def register(self, stated_id: str, kind: str, node: Node) -> None:
        self._by_id.setdefault(stated_id, node)
        self._by_kind.setdefault((kind, stated_id), node)

    def tokens_placed(self) -> None:
        self.successors = token_successors(self.document)
        self.runs = Runs(self.document.text, self.document.of_type("ag:Token"))

    def find(self, stated_id: str, kind: str) -> Node | None:
        """Where an id was used twice, the desc in the expected kind of layer is meant."""
        return self._by_kind.get((kind, stated_id)) or self._by_id.get(stated_id)

    def resolve(self, stated_id: str, kind: str, owner: Node) -> Node:
        return self.find(stated_id, kind) or self.document.missing(stated_id, line=owner.line)

    def add_part(self, owner: Node, name: str, class_name: str, properties: Properties | None = None) -> Node:
        """A piece of a payload that has no id of its own."""
        kind = class_name.removeprefix("ag:").lower()
        part = self.document.add((class_name,), owner.layer, properties, kind=kind, line=owner.line)
        owner.add(name, part)
        return part

    def add_member(self, owner: Node, separator: str, properties: Properties) -> None:
        member = self.add_part(owner, "ag:member", "ag:Member", properties)
        member.set("ag:separator", separator or None)

    def link_list(self, node: Node, name: str, stated: str, kind: str, style: str) -> list[Node]:
        items = [(separator, self.resolve(id, kind, node)) for separator, id in _ITEM.findall(stated)]
        targets = list(dict.fromkeys(target for _, target in items))
        if targets:
            node.properties[name] = targets[0] if len(targets) == 1 else list(targets)
        if len(items) > 1 and items != usual_spelling(targets, style, self.successors):
            for separator, target in items:
                self.add_member(node, separator, {"ag:item": target})
        return targets

    def cover(self, node: Node, stated: str, style: str = SEGMENT_SET) -> None:
        node.spans = self.spans_of(self.link_list(node, "ag:covers", stated, "token", style))

    def spans_of(self, nodes: list[Node]) -> tuple[Span, ...]:
        return self.runs.cover(nodes) if nodes else ()


class Speller:
    """Turns links back into ids, and claims the parts of a payload that it is asked for."""

    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.successors = token_successors(document)
        self._fresh: dict[Node, str] = {}
        self._last_number: int | None = None

    def id_of(self, node: Node | None) -> str:
        if node is None:
            return ""
        return node.source_id or self._fresh.get(node) or self._fresh.setdefault(node, self.new_id())

    def known_id(self, node: Node) -> str | None:
        """A desc that came without an id gets one only if something refers to it."""
        return node.source_id or self._fresh.get(node)

    def new_id(self) -> str:
        if self._last_number is None:
            ids = (node.string("ag:deletedId") or spell(node) for node in self.document.nodes.values())
            self._last_number = max((int(id) for id in ids if id.isdecimal() and len(id) < 19), default=0)
        self._last_number += 1
        return str(self._last_number)

    def parts(self, node: Node, name: str) -> list[Node]:
        parts = node.links(name)
        self.context.wrote_all(parts)
        return parts

    def members(self, node: Node, targets: Sequence[Node]) -> list[Node]:
        """The list as the file spelled it, unless its links have been edited since."""
        members = self.parts(node, "ag:member")
        stated = {item for member in members for item in member.links("ag:item")}
        return members if stated == set(targets) else []

    def id_list(self, node: Node, name: str = "ag:covers", style: str = SEGMENT_SET) -> str:
        targets = node.links(name)
        if members := self.members(node, targets):
            return "".join((m.string("ag:separator") or "") + self.id_of(m.link("ag:item")) for m in members)
        items = usual_spelling(targets, style, self.successors)
        return "".join(separator + self.id_of(target) for separator, target in items)
