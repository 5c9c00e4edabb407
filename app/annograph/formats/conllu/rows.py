"""From lines to sentences of rows with the ten standard columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from annograph.diagnostics import Findings

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
_CONLL_X = (*COLUMNS[:DEPS], "PHEAD", "PDEPREL")
_DECLARED = re.compile(r"\s*(?:#.*\n\s*){0,20}?#\s*global\.columns\s*=(.*)")
_is_id = re.compile(r"\d{1,9}(?:[-.]\d{1,9})?", re.ASCII).fullmatch


@dataclass(slots=True)
class Block:
    """A sentence's lines. A row has the standard columns first and then the file's others."""

    comments: list[tuple[int, str]] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    unreadable: list[tuple[int, str]] = field(default_factory=list)


def extra_columns(columns: tuple[str, ...]) -> list[str]:
    return [name for name in columns if name not in COLUMNS]


def file_columns(text: str, lines: list[str]) -> tuple[str, ...]:
    """The columns that the file declares, else those that most of its first rows have."""
    declared = _DECLARED.match(text)
    names = tuple(declared[1].split()) if declared else ()
    if "FORM" in names and len(set(names)) == len(names):
        return names
    rows = [line.rstrip().split("\t") for line in islice((row for row in lines if row[:1].isdecimal()), 200)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    if count <= widths[len(COLUMNS)]:
        projective = sum(len(row) == len(COLUMNS) and row[DEPS].isdecimal() for row in rows)
        return _CONLL_X if projective * 2 > len(rows) else COLUMNS
    return (*COLUMNS[:width], *(f"COLUMN{number + 1}" for number in range(len(COLUMNS), width)))


def blocks(lines: list[str], columns: tuple[str, ...], findings: Findings) -> Iterator[Block]:
    """The sentences. Comments after the last one come as a block with no rows."""
    order = [columns.index(name) if name in columns else None for name in (*COLUMNS, *extra_columns(columns))]
    block = Block()
    following: list[tuple[int, str]] = []
    has_words = False
    for number, line in enumerate(lines, 1):
        if not line or line.isspace():
            if block.rows or block.unreadable:
                yield block
                block, following, has_words = Block(following), [], False
            continue
        # Files that were joined with `cat` keep their byte order marks.
        line = line.lstrip("\ufeff").strip(" ")
        if line[:1] == "#" and (columns[0] == "ID" or "\t" not in line):
            (following if block.rows else block.comments).append((number, line))
            continue
        row = line.split("\t")
        if len(row) != len(columns) or "" in row:
            row = _mend(line, len(columns), number, findings)
        if columns != COLUMNS:
            row = ["_" if index is None else row[index] for index in order]
            row[ID] = row[ID] if "ID" in columns else str(len(block.rows) + 1)
        if not _is_id(row[ID]):
            if line:
                message = f"the line {line[:40]!r} is neither a comment nor a row that starts with an id"
                findings.report("violation", "unreadable-line", message, line=number)
                block.unreadable.append((number, line))
            continue
        if has_words and (row[ID] == "1" or row[ID].startswith("1-")):
            message = "a new sentence starts here with no blank line before it"
            findings.report("warning", "missing-blank-line", message, line=number)
            yield block
            block, has_words = Block(), False
        if following:
            block.comments += following
            following = []
        has_words = has_words or (row[ID] != "0" and row[ID].isdecimal())
        block.rows.append((number, row))
    if block.rows or block.unreadable:
        yield block
        block = Block(following)
    if block.comments:
        yield block


def _mend(line: str, width: int, number: int, findings: Findings) -> list[str]:
    row = line.rstrip().split("\t")
    is_row = _is_id(row[0].partition(" ")[0])
    if len(row) < width:
        for spaced in (line.split(), re.split(r"\t| {2,}", line.rstrip())):
            if len(spaced) == width and is_row:
                message = "the columns are parted by spaces, where CoNLL-U has tabs"
                findings.report("warning", "spaces-for-tabs", message, line=number)
                return spaced
    if len(row) != width and _is_id(row[0]):
        outcome = "the missing ones are read as _" if len(row) < width else "the rest is kept in the last one"
        message = f"the row has {len(row)} columns instead of {width}; {outcome}"
        findings.report("violation", "wrong-column-count", message, line=number)
    elif "" in row and is_row:
        findings.report("warning", "empty-column", "a column is empty, and is read as _", line=number)
    row = [*row[: width - 1], " ".join(row[width - 1 :])]
    return [value or "_" for value in row] + ["_"] * (width - len(row))
