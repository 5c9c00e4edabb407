"""Span lists, such as ``1..3;4..5``, and the anchors and text that they stand for."""

from __future__ import annotations

import re
from collections.abc import Iterable

from annograph.model import Span
from annograph.text.offsets import OffsetMap
from annograph.text.runs import Runs

_SPAN = re.compile(r"\s*([0-9]{1,18})\s*\.\.\s*([0-9]{1,18})\s*")


def parse_spans(stated: str) -> tuple[list[Span], list[str]]:
    """The spans of a list in their stated order, and the pieces that are no span."""
    spans, malformed = [], []
    for piece in stated.split(";"):
        found = _SPAN.fullmatch(piece)
        if found and int(found[1]) <= int(found[2]):
            spans.append((int(found[1]), int(found[2])))
        elif piece.strip():
            malformed.append(piece.strip())
    return spans, malformed


class RawText:
    """The text that a file's spans count in."""

    def __init__(self, text: str, offsets: OffsetMap) -> None:
        self.text = text
        self.offsets = offsets
        self._runs = Runs(text)

    def locate(self, stated: Iterable[Span]) -> list[Span]:
        """Those of the stated spans that lie inside the text, in code points."""
        located = (self.offsets.span(*span) for span in stated)
        return [span for span in located if span[1] <= len(self.text)]

    def anchors(self, located: Iterable[Span]) -> tuple[Span, ...]:
        return self._runs.join(span for span in located if span[0] < span[1])

    def spell(self, located: Iterable[Span]) -> str:
        stated = self.offsets.to_stated
        return ";".join(f"{stated(begin)}..{stated(end)}" for begin, end in located)

    def quote(self, located: Iterable[Span], variant: str) -> str:
        """The text as the variant quotes it: a row of a pipe file can hold no line end and no bar."""
        quoted = " ".join(self.text[begin:end] for begin, end in located)
        return one_cell(quoted) if variant.startswith("pipe") else quoted


def one_cell(value: str) -> str:
    return value.replace("\n", " ").replace("\r", " ").replace("|", " ")
