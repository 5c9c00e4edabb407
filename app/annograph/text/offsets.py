"""The ways in which files count offsets, and their conversion to code points of the LF text."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from annograph.model.node import Span

_WIDE = {"characters": "", "utf-16": "\U00010000-\U0010ffff", "utf-8": "\x80-\U0010ffff"}


class Convention(NamedTuple):
    """What an offset counts. `name` is fit to be kept in `ag:offsetConvention`."""

    unit: str = "characters"
    """``characters``, ``utf-16`` (code units) or ``utf-8`` (bytes)."""
    crlf: bool = False
    """Whether a line end counts as two."""
    bom: bool = False
    """Whether a byte order mark before the text is counted."""

    @property
    def name(self) -> str:
        return "+".join([self.unit, *["crlf"] * self.crlf, *["bom"] * self.bom])

    @staticmethod
    def named(name: str | None) -> Convention:
        unit, *flags = (name or "").split("+")
        return Convention(unit if unit in _WIDE else "characters", "crlf" in flags, "bom" in flags)


class OffsetMap:
    """Converts between a convention's offsets and code points, in both directions."""

    def __init__(self, text: str, convention: Convention) -> None:
        self.convention = convention
        self._wide_at: list[int] = []
        self._stated_at: list[int] = []
        self._surplus = [(3 if convention.unit == "utf-8" else 1) if convention.bom else 0]
        wide = _WIDE[convention.unit] + "\n" * convention.crlf
        for found in re.finditer(f"[{wide}]", text) if wide else ():
            width = len(found[0].encode()) if convention.unit == "utf-8" and found[0] != "\n" else 2
            self._wide_at.append(found.start())
            self._stated_at.append(found.start() + self._surplus[-1])
            self._surplus.append(self._surplus[-1] + width - 1)

    def to_text(self, stated: int) -> int:
        """An offset that falls inside a character moves to its start."""
        passed = bisect_right(self._stated_at, stated)
        offset = stated - self._surplus[passed]
        if passed:
            return max(offset, self._wide_at[passed - 1])
        return max(offset, 0) if stated >= 0 else stated

    def to_stated(self, offset: int) -> int:
        return offset + self._surplus[bisect_left(self._wide_at, offset)]

    def span(self, begin: int, end: int) -> Span:
        return self.to_text(begin), self.to_text(end)


def boundary_score(text: str, spans: Iterable[Span]) -> int:
    """How many ends of the spans lie at the edge of a word, with no white space inside."""
    score = 0
    for begin, end in spans:
        if 0 <= begin < end <= len(text):
            first, last = text[begin], text[end - 1]
            score += not first.isspace() and not (first.isalnum() and text[begin - 1 : begin].isalnum())
            score += not last.isspace() and not (last.isalnum() and text[end : end + 1].isalnum())
    return score


def detect_convention(text: str, stated: Sequence[Span], default: Convention | None = None) -> OffsetMap:
    """The convention under which most stated spans fall on word boundaries; `default` wins a tie.

    It judges by the spans, not by how the text was saved, because texts get saved again after annotation.
    """
    sample = stated[:: len(stated) // 500 + 1]
    best = OffsetMap(text, default or Convention())
    best_score = boundary_score(text, (best.span(*span) for span in sample))
    if best_score >= 1.96 * len(sample):
        return best
    units = ["characters"] if text.isascii() else list(_WIDE)
    for bom, crlf, unit in product((False, True), (False, True), units):
        candidate = OffsetMap(text, Convention(unit, crlf, bom))
        score = boundary_score(text, (candidate.span(*span) for span in sample))
        if score > best_score + len(sample) // 50:
            best, best_score = candidate, score
    return best
