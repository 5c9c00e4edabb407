"""Gorn addresses: ``3,1,0`` is the first child of the second child of the fourth sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from annograph.model import Document, Node
from annograph.model.trees import Tree, trees

Address: TypeAlias = tuple[int, ...]

_ADDRESS = re.compile(r"[0-9]{1,9}(?:\s*,\s*[0-9]{1,9})*")
_WRAPPERS = ("", "ROOT", "TOP", "S1")


def split_addresses(stated: str) -> list[str]:
    return [piece.strip() for piece in stated.split(";") if piece.strip()]


def spell_addresses(addresses: Iterable[Address]) -> str:
    return ";".join(",".join(map(str, address)) for address in sorted(addresses))


class Treebank:
    """The trees of one layer as addresses count them, without the node that parsers put around each."""

    def __init__(self, document: Document, layer: Node | None = None) -> None:
        self.sentences = [
            tree.children[0] if len(tree.children) == 1 and (tree.label or "").upper() in _WRAPPERS else tree
            for tree in trees(document, layer)
        ]

    def resolve(self, stated: str) -> Node | None:
        """The node at an address. One step beneath a part of speech is its word."""
        if not _ADDRESS.fullmatch(stated):
            return None
        *steps, last = map(int, stated.split(","))
        level, above = self.sentences, None
        for step in steps:
            if step >= len(level):
                return None
            above = level[step]
            level = above.children
        if last < len(level):
            return level[last].node
        return above.terminal if above and above.is_leaf and above.label and last == 0 else None

    @cached_property
    def addresses(self) -> dict[Node, Address]:
        found: dict[Node, Address] = {}
        pending: list[tuple[Tree, Address]] = [(tree, (n,)) for n, tree in enumerate(self.sentences)]
        while pending:
            tree, address = pending.pop()
            if tree.terminal:
                found[tree.terminal] = (*address, 0)
            found[tree.node] = address
            pending += [(child, (*address, n)) for n, child in enumerate(tree.children)]
        return found
