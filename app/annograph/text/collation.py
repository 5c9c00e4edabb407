"""Two spellings of one text, matched character by character in linear time.

They may differ in white space, and in how a tokeniser writes brackets, quotes, dashes and dots.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left, bisect_right
from typing import NamedTuple, TypeAlias

from annograph.model.node import Span
from annograph.text.align import BRACKET_ESCAPES

Readings: TypeAlias = dict[Span, str]
"""What to read in place of some stretches of a text: nothing for a header, *de le* for *du*."""

_UNIT = re.compile(
    "|".join(BRACKET_ESCAPES)
    + r"|``|''|\.\.\.|--(?![LR][RSC]B-)|\\[/*]|&(?:amp|lt|gt|quot|apos);"
    + r"|[^\s\ufeff\u200b\xad][\u0300-\u036f]*"
)
_WSJ_HEADER = re.compile(r"\s*\.START\b")
_SPELLINGS = {
    '"': ["``", "''", "&quot;", "&apos;", *"'`´‘’‚“”„‟«»‹›"],
    "-": ["--", *"‐‑‒–—―−"],
    ".": ["...", "…"],
    # Parsers often write -LRB- for every kind of bracket.
    "(": ["-LRB-", "-LSB-", "-LCB-", "[", "{"],
    ")": ["-RRB-", "-RSB-", "-RCB-", "]", "}"],
    "/": ["\\/"],
    "*": ["\\*"],
    "&": ["&amp;"],
    "<": ["&lt;"],
    ">": ["&gt;"],
}
_PLAIN = {spelling: plain for plain, spellings in _SPELLINGS.items() for spelling in spellings}
# One text may have more of these in a row than the other, as in "U.S. ." for "U.S.".
_REPEATABLE = frozenset('".-')


class Parting(NamedTuple):
    """Where two texts stop being the same, as an offset into each."""

    own: int
    base: int


class _Units:
    def __init__(self, text: str, readings: Readings) -> None:
        self.keys: list[str] = []
        self.begins: list[int] = []
        self.ends: list[int] = []
        header = _WSJ_HEADER.match(text)
        position = header.end() if header else 0
        for (begin, end), reading in (*sorted(readings.items()), ((len(text), len(text)), "")):
            for found in _UNIT.finditer(text, position, begin):
                self._add(found[0], *found.span())
            for unit in _UNIT.findall(reading) if begin >= position else ():
                self._add(unit, begin, end)
            position = max(position, end)
        self.length = len(text)

    def _add(self, unit: str, begin: int, end: int) -> None:
        self.keys.append(_PLAIN.get(unit) or (unit if unit.isascii() else unicodedata.normalize("NFD", unit)))
        self.begins.append(begin)
        self.ends.append(end)

    def offset(self, index: int) -> int:
        return self.begins[index] if index < len(self.begins) else self.length

    def repeats(self, index: int) -> bool:
        keys = self.keys
        return 0 < index < len(keys) and keys[index] == keys[index - 1] and keys[index] in _REPEATABLE

    def joins(self, index: int, other: _Units, there: int) -> bool:
        """Whether this is the underscore that brackets and GR write for a space within a word."""
        is_spaced = 0 < there < len(other.keys) and other.ends[there - 1] < other.begins[there]
        inside = 0 < index < len(self.keys) - 1 and self.begins[index + 1] - self.ends[index - 1] == 1
        return is_spaced and inside and self.keys[index] == "_"


class Collation:
    """Carries spans from a text over to a base text. `parting` is set if the two are not the same text."""

    def __init__(
        self, text: str, base: str, readings: Readings | None = None, base_readings: Readings | None = None
    ) -> None:
        self.is_identity = text == base
        self.parting: Parting | None = None
        self._own = _Units("" if self.is_identity else text, readings or {})
        self._base_begins: list[int] = []
        self._base_ends: list[int] = []
        if not self.is_identity:
            self._match(self._own, _Units(base, base_readings or {}))

    def _match(self, own: _Units, base: _Units) -> None:
        if own.keys == base.keys:
            self._base_begins, self._base_ends = base.begins, base.ends
            return
        here = there = 0
        while here < len(own.keys) or there < len(base.keys):
            if own.keys[here : here + 1] == base.keys[there : there + 1]:
                self._base_begins.append(base.begins[there])
                self._base_ends.append(base.ends[there])
                here, there = here + 1, there + 1
            elif own.repeats(here) or own.joins(here, base, there):
                self._base_begins.append(self._base_begins[-1])
                self._base_ends.append(self._base_ends[-1])
                here += 1
            elif base.repeats(there):
                self._base_ends[-1] = base.ends[there]
                there += 1
            elif base.joins(there, own, here):
                there += 1
            else:
                self.parting = Parting(own.offset(here), base.offset(there))
                return

    def span(self, span: Span) -> Span | None:
        """The same characters in the base text, or None if the span holds none that both have."""
        if self.is_identity:
            return span
        first, last = bisect_right(self._own.ends, span[0]), bisect_left(self._own.begins, span[1]) - 1
        return (self._base_begins[first], self._base_ends[last]) if first <= last else None

    def spans(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        if self.is_identity:
            return spans
        return tuple(dict.fromkeys(moved for span in spans if (moved := self.span(span))))

    def offset(self, offset: int) -> int:
        """The place in the base text just before the character that follows `offset`."""
        if self.is_identity or not self._base_ends:
            return offset
        following = bisect_left(self._own.begins, offset)
        return self._base_begins[following] if following < len(self._base_begins) else self._base_ends[-1]
