"""Brackets cannot cross, so a tree whose phrases have gaps is reshaped to keep its words in their order."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from annograph.model.trees import Tree


class _Piece(NamedTuple):
    """A subtree, with the ranks of its first and last leaf."""

    first: int
    last: int
    tree: Tree


def continuous(tree: Tree) -> tuple[Tree, int]:
    """The tree with its leaves in the order of the text, and how many nodes got another parent for that."""
    leaves = [lower for lower in tree.walk() if not lower.children]
    # A trace stays behind the word that it followed.
    places: dict[Tree, tuple[int, int]] = {}
    begin = -1
    for number, leaf in enumerate(leaves):
        begin = leaf.span[0] if leaf.span else begin
        places[leaf] = begin, number
    ordered = sorted(leaves, key=places.__getitem__)
    if ordered == leaves:
        return tree, 0
    # Alpino and TIGER hang all punctuation on the root. It sinks into the phrase that it interrupts.
    marks = {child for child in tree.children if child.word and not any(map(str.isalnum, child.word))}
    phrases = [child for child in tree.children if child not in marks]
    ranks = {leaf: rank for rank, leaf in enumerate(leaf for leaf in ordered if leaf not in marks)}
    following: dict[Tree | None, list[Tree]] = {}
    word = None
    for leaf in ordered:
        if leaf in marks:
            following.setdefault(word, []).append(leaf)
        else:
            word = leaf
    root = _pieces(replace(tree, children=phrases), ranks)[0].tree if phrases else replace(tree, children=[])
    last = _restore_marks(root, following)
    root.children = [*following.get(None, ()), *root.children, *(following.get(last, ()) if phrases else ())]
    parents = {child.node: lower.node for lower in tree.walk() for child in lower.children}
    return root, sum(
        parents[child.node] is not lower.node for lower in root.walk() for child in lower.children
    )


def _pieces(tree: Tree, ranks: dict[Tree, int]) -> list[_Piece]:
    """The phrase over its longest unbroken stretch, and its other parts, which its parent takes over."""
    if not tree.children:
        return [_Piece(ranks[tree], ranks[tree], tree)]
    stretches: list[list[_Piece]] = []
    for piece in sorted(piece for child in tree.children for piece in _pieces(child, ranks)):
        if not stretches or stretches[-1][-1].last + 1 < piece.first:
            stretches.append([])
        stretches[-1].append(piece)
    kept = max(stretches, key=lambda stretch: stretch[-1].last - stretch[0].first)
    phrase = _Piece(kept[0].first, kept[-1].last, replace(tree, children=[piece.tree for piece in kept]))
    return [phrase, *(piece for stretch in stretches if stretch is not kept for piece in stretch)]


def _restore_marks(tree: Tree, following: dict[Tree | None, list[Tree]]) -> Tree:
    """Put each mark between the two subtrees that it parts. Returns the tree's last leaf."""
    children: list[Tree] = []
    last = tree
    for child in tree.children:
        children += following.get(last, ()) if children else ()
        children.append(child)
        last = _restore_marks(child, following)
    tree.children = children
    return last
