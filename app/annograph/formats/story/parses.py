"""Parse trees, whose leaves name their tokens: ``(NP (DT the_6) (NN boat_7))``."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from annograph import limits, tags
from annograph.formats.story.references import Linker, MalformedPayloadError, Speller
from annograph.model import Document, Node

# A tag or a word can itself hold brackets, so a leaf is tried first.
_PIECE = re.compile(
    r"""\s*(?:
        \(\s*(?P<tag>[()]|[^\s()]+(?:\(\w+\))?)\s+(?:(?P<word>\S*?)_(?P<id>\d+)|(?P<empty>[^\s()]+))\s*\)
      | \(\s*(?P<label>[^\s()]*)
      | (?P<close>\))
    )""",
    re.VERBOSE | re.ASCII,
)
_SPACE = re.compile(r"\s", re.ASCII)


@dataclass(slots=True)
class _Bracket:
    label: str
    word: str | None = None
    token_id: str | None = None
    children: list[_Bracket] = field(default_factory=list)


def _parse(payload: str, file: str | None, line: int | None) -> tuple[_Bracket, int]:
    """The tree, and how many more brackets it opens than it closes."""
    top = _Bracket("")
    open_brackets = [top]
    surplus = 0
    position, end, deepest = 0, len(payload.rstrip()), limits.max_depth()
    while position < end:
        piece = _PIECE.match(payload, position)
        if not piece:
            raise MalformedPayloadError
        position = piece.end()
        if piece["close"]:
            if len(open_brackets) > 1:
                open_brackets.pop()
            else:
                surplus += 1
            continue
        if len(open_brackets) > deepest:
            raise limits.too_deep(file, line)
        word = piece["empty"] or piece["word"]
        bracket = _Bracket(piece["tag"] or piece["label"], word, piece["id"])
        open_brackets[-1].children.append(bracket)
        if word is None:
            open_brackets.append(bracket)
    # An open bracket with nothing in it was cut off, and closing it would invent a node.
    if len(top.children) != 1 or not open_brackets[-1].children:
        raise MalformedPayloadError
    return top.children[0], len(open_brackets) - 1 - surplus


def _leaf_word(token: Node | None) -> str:
    return _SPACE.sub("_", (token and token.string("ag:form")) or "")


def read_tree(linker: Linker, root: Node, payload: str) -> None:
    def fill(node: Node, bracket: _Bracket) -> None:
        node.set("ag:label", bracket.label or None)
        if bracket.token_id is not None:
            token = linker.resolve(bracket.token_id, "token", root)
            node.set("ag:covers", token)
            node.set("ag:form", None if bracket.word == _leaf_word(token) else bracket.word)
            node.spans = token.spans
        elif bracket.word is not None:
            node.set("ag:form", bracket.word)
            if bracket.label == "-NONE-":
                node.types += ("ag:EmptyElement",)
        else:
            for category in tags.phrase(bracket.label):
                node.add("ag:category", category)
            children = []
            for index, below in enumerate(bracket.children):
                child = linker.document.add(
                    ("ag:Constituent",),
                    root.layer,
                    {"ag:parent": node, "ag:index": index},
                    kind="constituent",
                    line=root.line,
                )
                fill(child, below)
                children.append(child)
            node.spans = linker.spans_of(children)

    tree, unclosed = _parse(payload, linker.document.name, root.line)
    fill(root, tree)
    if unclosed:
        mended = f"{unclosed} added" if unclosed > 0 else f"{-unclosed} dropped"
        message = f"the brackets of parse tree {root.id} do not balance; it was read with {mended} at its end"
        linker.document.findings.report(
            "warning", "unbalanced-brackets", message, line=root.line, node=root.id
        )


class Forest:
    """The trees of a document, with the leaf numbers and heights that semantic roles point by."""

    def __init__(self, document: Document) -> None:
        self.children = document.referrers("ag:parent")
        for siblings in self.children.values():
            siblings.sort(key=lambda node: node.integer("ag:index") or 0)
        self.leaves: dict[Node, list[Node]] = {}
        """By root."""
        self.pointers: dict[Node, tuple[int, int]] = {}
        """Each node's first leaf, and its height above that leaf's part-of-speech node."""
        for node in document.nodes.values():
            if "ag:Constituent" in node.types and "ag:parent" not in node.properties:
                self._number(node)

    def _number(self, root: Node) -> None:
        leaves = self.leaves[root] = []
        pending, above, seen = [root], [], {root}
        while pending:
            node = pending.pop()
            above.append(node)
            if below := [child for child in self.children.get(node, ()) if child not in seen]:
                seen.update(below)
                pending += reversed(below)
                continue
            if "ag:covers" in node.properties or "ag:form" in node.properties:
                for height, ancestor in enumerate(reversed(above)):
                    self.pointers[ancestor] = len(leaves), height
                leaves.append(node)
            above.clear()

    def write(self, speller: Speller, node: Node) -> str:
        speller.context.wrote(node)
        label, word = node.string("ag:label") or "", node.string("ag:form")
        if token := node.link("ag:covers"):
            return f"({label} {_leaf_word(token) if word is None else word}_{speller.id_of(token)})"
        below = [word] if word else [self.write(speller, child) for child in self.children.get(node, ())]
        return f"({' '.join([label, *below])})"
