"""Anchoring the words of a format that has no offsets on a text that comes with it."""

from __future__ import annotations

import re

from annograph.model import Document, Node, Span
from annograph.text.align import align_tokens
from annograph.text.source import Source

_WSJ_START = re.compile(r"\s*\.START\b")


def find_in_text(
    document: Document, tokens: list[Node], source: Source, raw: Source | None
) -> list[Span | None] | None:
    """Where the tokens lie in the document's text, or else in `raw`, which then becomes that text.

    None means that there is no fitting text, and the caller has to rebuild one.
    """
    text = document.text or (raw.text if raw else "")
    if not text:
        return None
    start = _WSJ_START.match(text)
    searched = " " * start.end() + text[start.end() :] if start else text
    spans = align_tokens(searched, [token.string("ag:form") or "" for token in tokens])
    lost = [token for token, span in zip(tokens, spans, strict=True) if not span]
    name = (raw and raw.name) or "the text"
    if len(lost) * 2 > len(tokens):
        outcome = "they have no anchors" if document.text else "it was not used"
        message = (
            f"{name} is not the text of this file: it lacks {len(lost)} of the {len(tokens)} words, "
            f"so {outcome}"
        )
        document.findings.report("warning", "text-mismatch", message, line=lost[0].line, file=source.name)
        return [None] * len(tokens) if document.text else None
    if lost:
        message = (
            f"{len(lost)} of {len(tokens)} words were not found in {name} and have no anchor; "
            f"the first is {lost[0].string('ag:form')!r}"
        )
        document.findings.report("warning", "unaligned-words", message, line=lost[0].line, file=source.name)
    document.text = text
    return spans


def hull(spans: list[Span | None], first: int, last: int) -> tuple[Span, ...]:
    """The one run from the first anchored word of ``spans[first:last]`` to the last."""
    begin = next((span[0] for index in range(first, last) if (span := spans[index])), None)
    if begin is None:
        return ()
    return ((begin, next(span[1] for index in range(last - 1, first - 1, -1) if (span := spans[index]))),)
