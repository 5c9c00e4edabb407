"""Writing one relation in the block format of PDTB 1.0 or 2.0."""

from __future__ import annotations

from annograph.formats.pdtb.block_parser import ENDS_QUOTE, SECTIONS, terminals_of_block1
from annograph.formats.pdtb.record import (
    ATTRIBUTION_1,
    ATTRIBUTION_2,
    COMMENT,
    FIRST_CONNECTIVE,
    GORN,
    OFFSET,
    QUOTE,
    RELATION,
    SECOND_CONNECTIVE,
    SELECTION,
    SENTENCE,
    SPANS,
    TYPE,
    UNREAD_LINE,
    Record,
    phrase_of,
)

_RULE = "_" * 56
_FEATURES = "#### Features ####"
_NO_FEATURE, _NO_WORD = "Null", "_"


def format_block(record: Record, variant: str, *, complete: bool) -> str:
    """With `complete`, every line that the grammar requires is written, with a filler if need be."""
    return _Block(record, variant, complete).format()


class _Block:
    def __init__(self, record: Record, variant: str, complete: bool) -> None:
        self.record = record
        self.is_first = variant == "block1"
        self.has_features = record.type not in ("entrel", "norel")
        self.complete = complete
        self.lines: list[str] = []

    def format(self) -> str:
        self._head()
        for part in SECTIONS:
            if part.startswith("arg") or self.record.has(part, *SELECTION, COMMENT):
                self.lines.append(f"____{part.capitalize()}____")
                self._selection(part)
                if part.startswith("arg"):
                    self._attribution(part)
                    self._close_features()
                self._remarks(part)
        return "\n".join(self.lines if self.is_first else [_RULE, *self.lines, _RULE])

    def _take(self, part: str, name: str) -> str:
        return self.record.take(part, name).replace("\n", " ").replace("\r", " ").strip()

    def _add(self, *lines: str) -> None:
        self.lines += filter(None, lines)

    def _head(self) -> None:
        record = self.record
        is_lexical, is_altlex = record.is_lexical, record.type.startswith("altlex")
        terminals = terminals_of_block1(record)
        if name := "".join(filter(str.isalnum, record.take(RELATION, TYPE))):
            self.lines.append(f"____{name}____")
        if is_lexical or record.has(RELATION, SPANS):
            self._selection(RELATION)
        elif offset := self._take(RELATION, OFFSET):
            self._add(offset, self._take(RELATION, SENTENCE))
        self._attribution(RELATION)
        if self.is_first:
            self._terminals(terminals)
            self._close_features()
        elif is_altlex:
            self._add(", ".join(filter(None, (self._take(RELATION, name) for name in FIRST_CONNECTIVE[1:]))))
        elif self.has_features or not self.complete:
            self._connective(FIRST_CONNECTIVE)
            self._connective(SECOND_CONNECTIVE)
        self._remarks(RELATION)

    def _selection(self, part: str) -> None:
        self._add(self._take(part, SPANS), self._take(part, GORN))
        if self.is_first and (self.complete or not self.record.has(part, QUOTE)):
            return
        if quoted := self.record.take(part, QUOTE):
            lines = [f" {line}" if ENDS_QUOTE.fullmatch(line) else line for line in quoted.split("\n")]
            self.lines += ["#### Text ####", *lines, "#" * 14]

    def _attribution(self, part: str) -> None:
        names = ATTRIBUTION_1 if self.is_first else ATTRIBUTION_2
        has_phrase = not self.is_first and self.record.has(phrase_of(part), *SELECTION)
        if not (self.has_features if self.complete else has_phrase or self.record.has(part, *names)):
            return
        values = [self._take(part, name) for name in names]
        if self.is_first:
            self.lines += [_FEATURES, *(value or _NO_FEATURE for value in values)]
            return
        if self.complete:
            values = [value or _NO_FEATURE for value in values]
        self.lines += [_FEATURES, ", ".join(values)]
        self._selection(phrase_of(part))

    def _close_features(self) -> None:
        last_mark = next((line for line in reversed(self.lines) if line.startswith(("#", "____"))), "")
        if self.is_first and last_mark == _FEATURES:
            self.lines.append("#" * 18)

    def _terminals(self, names: tuple[str, ...]) -> None:
        """A value is known by its line, so a gap before another value needs a filler."""
        values = [self._take(RELATION, name) for name in names]
        required = (len(values) if any(values[2:]) else 2) if self.complete else 0
        while len(values) > required and not values[-1]:
            values.pop()
        self.lines += [value or _NO_WORD for value in values]

    def _connective(self, names: tuple[str, ...]) -> None:
        connective, *senses = (self._take(RELATION, name) for name in names)
        self._add(", ".join([connective, *filter(None, senses)]))

    def _remarks(self, part: str) -> None:
        if not self.complete:
            self.lines += self.record.take_extra(part, UNREAD_LINE)
        if comment := self.record.take(part, COMMENT):
            self.lines += [f"# {line}" for line in comment.split("\n")]
