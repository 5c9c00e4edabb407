"""Sentences, tokens and terms, seen the same way whichever format they came from."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from annograph.model.document import Document
from annograph.model.node import Node, Span

_WORD = re.compile(r"\d+(?:[.,:]\d+)+|\w+(?:['’-]\w+)*|\S")
_SENTENCE_GAP = re.compile(r"\n\s*\n")


@dataclass(eq=False)
class Word:
    """One token, with the terms that begin at it: none, one, or several for a contraction."""

    form: str
    span: Span | None
    token: Node | None = None
    """None where the source has no tokens and the text was split for the occasion."""
    terms: list[Node] = field(default_factory=list)

    def parts(self) -> list[Word]:
        """The words of a contraction, if the source spells them out; else this one."""
        forms = [term.string("ag:form") or "" for term in self.terms]
        if len(forms) < 2 or not all(forms):
            return [self]
        return [
            Word(form, term.extent, self.token, [term]) for form, term in zip(forms, self.terms, strict=True)
        ]


@dataclass(eq=False)
class Sentence:
    node: Node | None
    words: list[Word] = field(default_factory=list)


def main_layer(document: Document, class_name: str) -> Node | None:
    """Of rival layers, the one with most nodes of the class; the earlier wins a tie."""
    counts = Counter(node.layer for node in document.nodes.values() if class_name in node.types)
    return counts.most_common(1)[0][0] if counts else None


def covered(node: Node, class_name: str) -> list[Node]:
    """The nodes of a class that `node` is, or reaches through `ag:covers`."""
    found, seen, pending = [], {node}, [node]
    while pending:
        current = pending.pop()
        if class_name in current.types:
            found.append(current)
            continue
        lower = [target for target in current.links("ag:covers") if target not in seen]
        seen.update(lower)
        pending += lower
    return sorted(found, key=lambda target: target.position)


class WordIndex:
    """Finds the words under any annotation by its anchors, which works across layers and formats."""

    def __init__(self, words: list[Word]) -> None:
        self._words = sorted((word for word in words if word.span), key=lambda word: word.span or (0, 0))
        self._begins = [word.span[0] for word in self._words if word.span]

    def under(self, spans: tuple[Span, ...]) -> list[Word]:
        found: dict[Word, None] = {}
        for begin, end in spans:
            first = max(bisect_right(self._begins, begin) - 1, 0)
            for word in self._words[first : bisect_left(self._begins, end)]:
                if word.span and word.span[1] > begin:
                    found[word] = None
        return list(found)


def sentences(document: Document, token_layer: Node | None = None) -> list[Sentence]:
    """The document's words by sentence. A text without tokens is split, never across an annotation's edge."""
    tokens = document.of_type("ag:Token", token_layer or main_layer(document, "ag:Token"))
    words = [Word(t.string("ag:form") or document.text_of(t), t.extent, t) for t in tokens] or _split(
        document
    )
    _attach_terms(document, words)
    stated = document.of_type("ag:Sentence", main_layer(document, "ag:Sentence"))
    index = WordIndex(words)
    by_anchor = {word: node for node in stated for word in index.under(node.spans)}
    grouped: list[Sentence] = []
    for word in words:
        node = (word.token and word.token.link("ag:sentence")) or by_anchor.get(word)
        if (
            not grouped
            or node is not grouped[-1].node
            or (not node and _ends(document, grouped[-1].words[-1], word))
        ):
            grouped.append(Sentence(node))
        grouped[-1].words.append(word)
    return grouped


def _split(document: Document) -> list[Word]:
    edges = sorted({edge for node in document.nodes.values() for span in node.spans for edge in span})
    words = []
    for found in _WORD.finditer(document.text):
        begin, end = found.span()
        cuts = [begin, *edges[bisect_right(edges, begin) : bisect_left(edges, end)], end]
        words += [Word(document.text[left:right], (left, right)) for left, right in pairwise(cuts)]
    return words


def _attach_terms(document: Document, words: list[Word]) -> None:
    by_token = {word.token: word for word in words}
    index = WordIndex(words)
    layer = next((w.token.layer for w in words if w.token and w.token.is_a("ag:Term")), None)
    for term in document.of_type("ag:Term", layer or main_layer(document, "ag:Term")):
        linked = [by_token[token] for token in covered(term, "ag:Token") if token in by_token]
        if under := linked or index.under(term.spans):
            under[0].terms.append(term)


def _ends(document: Document, word: Word, following: Word) -> bool:
    """A guess at a sentence boundary, for sources that mark none."""
    if word.span and following.span and _SENTENCE_GAP.search(document.text, word.span[1], following.span[0]):
        return True
    spaced = not word.span or not following.span or word.span[1] < following.span[0]
    return word.form in (".", "!", "?", "。") and spaced and not following.form[:1].islower()
