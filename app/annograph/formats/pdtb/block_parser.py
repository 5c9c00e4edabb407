"""Reading the block formats, in which a relation is a run of sections headed like ``____Arg1____``."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from annograph.formats.pdtb import TYPE_PATTERN
from annograph.formats.pdtb.record import (
    ATTRIBUTION_1,
    ATTRIBUTION_2,
    COMMENT,
    CONNECTIVE,
    FIRST_CONNECTIVE,
    GORN,
    OFFSET,
    QUOTE,
    RELATION,
    SECOND_CONNECTIVE,
    SENTENCE,
    SPANS,
    TYPE,
    UNREAD_LINE,
    Record,
    Stray,
    phrase_of,
)
from annograph.formats.pdtb.senses import sense_category

SECTIONS = ("sup1", "arg1", "arg2", "sup2")
ENDS_QUOTE = re.compile(
    rf"#{{8,}}\s*|#### Features ####\s*|_{{20,}}\s*|_{{2,}}(?:{TYPE_PATTERN}|Arg[12]|Sup[12])_{{2,}}\s*",
    re.IGNORECASE,
)
_HEADER = re.compile(r"_{2,12}([^\W_]+)_{2,12}")
_RULE = re.compile(r"_{8,}")
_TEXT_MARK = re.compile(r"#+ ?Text ?#+", re.IGNORECASE)
_OTHER_MARK = re.compile(r"#+(?: ?Features ?#+)?", re.IGNORECASE)
# The specification prints each line's type beside it, and files get made from its listings.
_PRINTED_TYPE = re.compile(
    rf"\((?:{TYPE_PATTERN}|SpanList|GornAddressList|Source|Factuality|Polarity|ConnHead|Sup|Arg"
    r"|StringPosition|SentenceNo|SentenceNumber|Conn[12]|SemanticClass[12]?)\)$"
)
_SOURCES = "Wr|Ot|0t|Arb|Inh|Null"
_FEATURES_1 = re.compile(rf"^[ \t]*(?:{_SOURCES})[ \t]*(?:\(Source\))?$", re.MULTILINE | re.IGNORECASE)
_FEATURES_2 = re.compile(rf"^[ \t]*(?:{_SOURCES})[ \t]*,", re.MULTILINE | re.IGNORECASE)
_MARKS_OF_2 = re.compile(r"^(?:_{20}|#### Text ####)", re.MULTILINE)
_is_gorn = re.compile(r"[\d,; ]+").fullmatch
_is_spans = re.compile(r"-?\d|\S*\.\.\d").match
_is_number = re.compile(r"-?\d+").fullmatch


class _Quote(str):
    """The lines under ``#### Text ####``."""


class _Features(str):
    """The line under ``#### Features ####``."""


@dataclass
class _Section:
    name: str | None
    """None for lines under no header."""
    line: int
    items: deque[str] = field(default_factory=deque)
    comments: list[str] = field(default_factory=list)

    def next_line(self) -> str:
        return self.items[0] if self.items and not isinstance(self.items[0], _Quote) else ""

    def take_line(self) -> str:
        return str(self.items.popleft()) if self.next_line() else ""


def parse_block(text: str) -> tuple[str, list[Record | Stray]]:
    """The variant, and the relations in order."""
    first, second = len(_FEATURES_1.findall(text)), len(_FEATURES_2.findall(text))
    variant = "block2" if second > first or (not first and _MARKS_OF_2.search(text)) else "block1"
    entries: list[Record | Stray] = []
    record = None
    for section in _sections(text):
        if section.name is None:
            entries += [Stray(section.line, f"# {comment}") for comment in section.comments]
            entries += [Stray(section.line, line) for item in section.items for line in item.split("\n")]
            record = None
            continue
        part = section.name.lower() if section.name.lower() in SECTIONS else RELATION
        # A section that comes again belongs to a relation whose header is damaged.
        if record is None or part == RELATION or part in record.lines:
            entries.append(record := Record(section.line))
        record.lines[part] = section.line
        if part == RELATION:
            record.put(RELATION, TYPE, section.name)
            _read_head(section, record, variant)
        else:
            _read_selection(section, record, part)
            if part.startswith("arg"):
                _read_attribution(section, record, part, variant)
        record.put(part, COMMENT, "\n".join(section.comments))
        record.extras += [(part, UNREAD_LINE, line) for item in section.items for line in item.split("\n")]
    return variant, entries


def _sections(text: str) -> Iterator[_Section]:
    section = _Section(None, 1)
    lines = deque(enumerate(text.split("\n"), 1))
    after_features = False
    while lines:
        number, raw = lines.popleft()
        line = _bare(raw)
        if not line:
            continue
        if (header := _HEADER.fullmatch(line)) or _RULE.fullmatch(line):
            yield section
            section = _Section(header[1], number) if header else _Section(None, number + 1)
        elif _TEXT_MARK.fullmatch(line):
            quoted = []
            while lines and not ENDS_QUOTE.fullmatch(lines[0][1]):
                quoted.append(lines.popleft()[1])
            section.items.append(_Quote("\n".join(quoted) if lines else "\n".join(quoted).rstrip("\n")))
        elif not line.startswith("#"):
            line = _continued(line, lines)
            section.items.append(_Features(line) if after_features else line)
        elif not _OTHER_MARK.fullmatch(line):
            section.comments.append(raw.strip()[1:].strip())
            continue
        after_features = line.startswith("#") and "features" in line.lower()
    yield section


def _continued(line: str, following: deque[tuple[int, str]]) -> str:
    """The specification breaks long lists with ``//``."""
    pieces = [line]
    while pieces[-1].endswith("//") and following:
        piece = _bare(following[0][1])
        if piece and not piece[0].isdigit():
            break
        following.popleft()
        if piece:
            pieces[-1:] = [pieces[-1][:-2], piece]
    return "".join(pieces)


def _bare(line: str) -> str:
    return _PRINTED_TYPE.sub("", line.strip()).rstrip()


def _read_selection(section: _Section, record: Record, part: str) -> None:
    if section.next_line() == "0t":
        return
    if _is_spans(section.next_line()) and not _is_gorn(section.next_line()):
        record.put(part, SPANS, section.take_line())
    if section.next_line()[:1].isdigit() and not isinstance(section.items[0], _Features):
        record.put(part, GORN, section.take_line())
    if section.items and isinstance(section.items[0], _Quote):
        record.put(part, QUOTE, str(section.items.popleft()))


def _read_attribution(section: _Section, record: Record, part: str, variant: str) -> None:
    line = section.next_line()
    if not isinstance(line, _Features) and not _FEATURES_1.match(line) and not _FEATURES_2.match(line):
        return
    if variant == "block1":
        for name in ATTRIBUTION_1:
            record.put(part, name, section.take_line())
        return
    for name, value in zip(ATTRIBUTION_2, section.take_line().split(",", 3), strict=False):
        record.put(part, name, value.strip())
    if ".." in section.next_line()[:20] or _is_gorn(section.next_line()) or not section.next_line():
        _read_selection(section, record, phrase_of(part))


def _read_head(section: _Section, record: Record, variant: str) -> None:
    if record.is_lexical or not _is_number(section.next_line()):
        _read_selection(section, record, RELATION)
    else:
        record.put(RELATION, OFFSET, section.take_line())
        if _is_number(section.next_line()):
            record.put(RELATION, SENTENCE, section.take_line())
    _read_attribution(section, record, RELATION, variant)
    if variant == "block1":
        for name in terminals_of_block1(record):
            record.put(RELATION, name, section.take_line())
    elif record.type.startswith("altlex"):
        for name, value in zip(FIRST_CONNECTIVE[1:], section.take_line().split(",", 1), strict=False):
            record.put(RELATION, name, value.strip())
    else:
        for names in (FIRST_CONNECTIVE, SECOND_CONNECTIVE):
            for name, value in zip(names, _connective_and_senses(section.take_line()), strict=False):
                record.put(RELATION, name, value)


def terminals_of_block1(record: Record) -> tuple[str, ...]:
    """What follows the attribution of a relation in PDTB 1.0, one value a line."""
    if record.type == "explicit":
        return (CONNECTIVE,)
    if record.type.startswith("altlex"):
        return FIRST_CONNECTIVE[1:2]
    return () if record.type in ("entrel", "norel") else FIRST_CONNECTIVE[:2] + SECOND_CONNECTIVE[:2]


def _connective_and_senses(line: str) -> list[str]:
    """Connectives can hold commas, so the last item but one is a sense only if it looks like one."""
    items = line.split(",")
    senses = [items.pop()] if len(items) > 1 else []
    if len(items) > 1 and (items[-1].strip()[:1].isupper() or sense_category(items[-1])):
        senses.insert(0, items.pop())
    return [value.strip() for value in (",".join(items), *senses)]
