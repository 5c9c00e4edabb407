"""The text of a CoNLL-U file, and where its sentences, tokens and words lie in it."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from annograph.formats.raw_text import find_in_text, hull
from annograph.model import Document, Node, Span
from annograph.text.align import align_tokens, rebuild_text
from annograph.text.source import Source


class _Sentence(NamedTuple):
    node: Node
    first: int
    last: int
    text_comment: Node | None


class Surface:
    def __init__(self, document: Document, layer: Node) -> None:
        self.document = document
        self.layer = layer
        self.tokens: list[Node] = []
        self.parts: dict[Node, list[Node]] = defaultdict(list)
        """The words of each multiword token."""
        self._forms: list[str] = []
        self._gaps: list[str] = []
        self._sentences: list[_Sentence] = []
        self._paragraph_starts: list[int] = []

    def add_token(self, token: Node, form: str, miscellany: str) -> None:
        self.tokens.append(token)
        self._forms.append(form)
        self._gaps.append("" if "SpaceAfter=No" in miscellany else " ")

    def end_sentence(self, node: Node, comments: list[Node]) -> None:
        first = self._sentences[-1].last if self._sentences else 0
        named = {comment.string("ag:name"): comment for comment in reversed(comments)}
        self._sentences.append(_Sentence(node, first, len(self.tokens), named.get("text")))
        if "newpar" in named or "newpar id" in named:
            self._paragraph_starts.append(first)

    def anchor(self, source: Source, raw: Source | None) -> None:
        spans = find_in_text(self.document, self.tokens, source, raw) or self._join_sentences()
        for token, span in zip(self.tokens, spans, strict=True):
            token.spans = (span,) if span else ()
        for token, words in self.parts.items():
            self._anchor_parts(token, words)
        for node, first, last, comment in self._sentences:
            node.spans = node.spans or hull(spans, first, last)
            if comment and comment.string("ag:value") == self.document.text_of(node):
                comment.set("ag:value", None)
        starts = self._paragraph_starts
        for first, last in zip(starts, [*starts[1:], len(spans)], strict=False):
            if covered := hull(spans, first, last):
                self.document.add(("ag:Paragraph",), self.layer, kind="paragraph", spans=covered)

    def _join_sentences(self) -> list[Span | None]:
        """One line a sentence: its ``# text`` where that holds all its tokens, else the tokens themselves."""
        lines: list[str] = []
        spans: list[Span | None] = []
        offset = 0
        for node, first, last, comment in self._sentences:
            forms = self._forms[first:last]
            text, found = rebuild_text(forms, self._gaps[first:last])
            stated = (comment.string("ag:value") or "").strip() if comment else ""
            if stated != text and stated and all(aligned := align_tokens(stated, forms)):
                text, found = stated, aligned
            elif stated != text:
                self.document.root.set("ag:textRebuilt", True)
                if stated:
                    lost = self.tokens[first + aligned.index(None)]
                    message = (
                        f"{lost.string('ag:form')!r} is not in the sentence's text comment, "
                        "so the sentence's text was rebuilt from its tokens"
                    )
                    self.document.findings.report("warning", "text-mismatch", message, line=lost.line)
            spans += [span and (span[0] + offset, span[1] + offset) for span in found]
            if text:
                node.spans = ((offset, offset + len(text)),)
                lines.append(text)
                offset += len(text) + 1
        self.document.text = "\n".join(lines)
        return spans

    def _anchor_parts(self, token: Node, words: list[Node]) -> None:
        """*do* and *n't* each get their part of *don't*; *de* and *le* both get all of *du*."""
        surface, parts = rebuild_text([word.string("ag:form") or "" for word in words], [""] * len(words))
        is_split = surface == self.document.text_of(token)
        for word, part in zip(words, parts, strict=True):
            word.spans = token.spans
            if is_split and part and token.spans:
                word.spans = ((token.spans[0][0] + part[0], token.spans[0][0] + part[1]),)
