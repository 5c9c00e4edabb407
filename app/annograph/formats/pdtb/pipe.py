"""The pipe formats: one relation a row, in the columns of PDTB 2.0 or of 3.0 and its Annotator."""

from __future__ import annotations

import re
from functools import cache

from annograph.formats.pdtb import TYPE_PATTERN
from annograph.formats.pdtb.record import (
    ATTRIBUTION_2,
    CONNECTIVE,
    FIRST_CONNECTIVE,
    GORN,
    OFFSET,
    QUOTE,
    RELATION,
    SECOND_CONNECTIVE,
    SELECTION,
    SENSES,
    SENTENCE,
    SORT_SPANS,
    SPANS,
    TYPE,
    UNKNOWN_TYPE,
    Key,
    Record,
    Stray,
    keys,
    phrase_of,
)
from annograph.formats.pdtb.spans import one_cell


def _attribution(part: str, selection: tuple[str, ...]) -> list[Key]:
    return keys(part, ATTRIBUTION_2) + keys(phrase_of(part), selection)


COLUMNS = {
    "pipe2": [
        *keys(RELATION, (TYPE, "ag:sectionNumber", "ag:fileNumber", *SELECTION, OFFSET, SENTENCE)),
        *keys(RELATION, (CONNECTIVE, CONNECTIVE, SECOND_CONNECTIVE[0], *SENSES)),
        *_attribution(RELATION, SELECTION),
        *keys("arg1", SELECTION),
        *_attribution("arg1", SELECTION),
        *keys("arg2", SELECTION),
        *_attribution("arg2", SELECTION),
        *keys("sup1", SELECTION),
        *keys("sup2", SELECTION),
    ],
    "pipe3": [
        *keys(RELATION, (TYPE, SPANS)),
        *_attribution(RELATION, (SPANS,)),
        *keys(RELATION, FIRST_CONNECTIVE + SECOND_CONNECTIVE),
        ("sup1", SPANS),
        ("arg1", SPANS),
        *_attribution("arg1", (SPANS,)),
        ("arg2", SPANS),
        *_attribution("arg2", (SPANS,)),
        ("sup2", SPANS),
        *keys(RELATION, ("ag:adjudication", "ag:disagreement", "ag:propBankRole", "ag:propBankVerb")),
        *keys(RELATION, (OFFSET, "ag:relationProvenance", "ag:relationLink")),
    ],
}
MOST_COLUMNS = 1000
_HEAD_COLUMN, _INSERTED_COLUMN, _OFFSET_COLUMN = 8, 9, 31
_MOST_BARS_IN_QUOTES = 40
_is_type = re.compile(rf"\s*(?:{TYPE_PATTERN}|{UNKNOWN_TYPE})\s*", re.IGNORECASE).fullmatch
_has_span = re.compile(r"\s*\d+\.\.\d").match
_EXTRA_COLUMN = re.compile(r"column ([0-9]{1,3})")
_FITS = {
    SPANS: re.compile(r"(?:\d+\.\.[\d.; ]+)?").fullmatch,
    GORN: re.compile(r"[\d,; ]*").fullmatch,
    OFFSET: re.compile(r"\d*").fullmatch,
    **dict.fromkeys(ATTRIBUTION_2, re.compile("|Wr|Ot|Arb|Inh|Comm|PAtt|Ftv|Ctrl|Null|Neg|Indet").fullmatch),
}


def parse_pipe(text: str) -> tuple[str, list[Record | Stray]]:
    """The variant, and the rows in order."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    rows = [line.strip(" \t").split("|") for _, line in lines]
    variant = _variant([cells for cells in rows if _is_relation(cells)][:200])
    return variant, [
        _record(cells, variant, number) if _is_relation(cells) else Stray(number, line)
        for (number, line), cells in zip(lines, rows, strict=True)
    ]


def _is_relation(cells: list[str]) -> bool:
    if not 1 < len(cells) <= MOST_COLUMNS or cells[0].lstrip().startswith("#"):
        return False
    if _is_type(cells[0]):
        return True
    # A row of column titles has no spans and few empty cells.
    is_sparse = len(cells) > cells.count("") > len(cells) // 2
    return len(cells) > 20 and (is_sparse or any(map(_has_span, cells)))


def _variant(rows: list[list[str]]) -> str:
    """Tools add and drop columns at the end, so where the spans stand says more than the width."""

    def evidence(variant: str) -> tuple[int, int]:
        columns = COLUMNS[variant]
        spans = [n for n, (_, name) in enumerate(columns) if name == SPANS]
        found = sum(bool(_has_span(cells[n])) for cells in rows for n in spans if n < len(cells))
        return found, -sum(abs(len(cells) - len(columns)) for cells in rows)

    return max(("pipe3", "pipe2"), key=evidence)


def _columns(variant: str, record: Record) -> list[Key | None]:
    """PDTB 2.0 has one column for the head of an explicit connective and one for an inserted one."""
    columns: list[Key | None] = list(COLUMNS[variant])
    if variant == "pipe2":
        columns[_INSERTED_COLUMN if record.type == "explicit" else _HEAD_COLUMN] = None
    return columns


def _record(cells: list[str], variant: str, line: int) -> Record:
    if variant == "pipe2":
        cells = _rejoin_quotes(cells)
    record = Record(line, width=len(cells))
    record.put(RELATION, TYPE, cells[0])
    columns = _columns(variant, record)
    for number, cell in enumerate(cells):
        if not cell:
            continue
        key = columns[number] if number < len(columns) else None
        if key is None:
            record.extras.append((RELATION, f"column {number}", cell))
        elif variant == "pipe3" and number == _OFFSET_COLUMN and ".." in cell:
            record.values[RELATION, SORT_SPANS] = cell
        else:
            record.values[key] = cell
    return record


def _rejoin_quotes(cells: list[str]) -> list[str]:
    """Nothing escapes a bar in quoted text. Put the row together so that each column holds its kind."""
    columns = COLUMNS["pipe2"]
    surplus = len(cells) - len(columns)

    def fits(column: int, cell: str) -> bool:
        test = _FITS.get(columns[column][1])
        return test is None or test(cell) is not None

    if not 0 < surplus <= _MOST_BARS_IN_QUOTES or all(map(fits, range(len(columns)), cells)):
        return cells

    @cache
    def rest(column: int, absorbed: int) -> tuple[str, ...] | None:
        if column == len(columns):
            return () if absorbed == surplus else None
        begin = column + absorbed
        if not fits(column, cells[begin]):
            return None
        # A quotation stands only after spans or addresses.
        is_quote = columns[column][1] == QUOTE and (cells[begin - 1] or cells[begin - 2])
        for more in range(surplus - absorbed + 1 if is_quote else 1):
            if (following := rest(column + 1, absorbed + more)) is not None:
                return "|".join(cells[begin : begin + more + 1]), *following
        return None

    return list(rest(0, 0) or cells)


def format_row(record: Record, variant: str) -> str:
    """The row, as wide as `record.width` unless its values need more."""
    columns = _columns(variant, record)
    if variant == "pipe3" and (record.has(RELATION, SORT_SPANS) or (RELATION, SORT_SPANS) in record.implied):
        columns[_OFFSET_COLUMN] = (RELATION, SORT_SPANS)
    cells = [_cell(record.take(*key), key) if key else "" for key in columns]
    if record.width is not None:
        record.extras = [extra for extra in record.extras if not _place(cells, *extra)]
        width = min(record.width, MOST_COLUMNS)
        cells += [""] * (width - len(cells))
        while len(cells) > max(width, 2) and not cells[-1]:
            cells.pop()
    row = "|".join(cells)
    if row.count("|") >= len(cells) and _rejoin_quotes(row.split("|")) != cells:
        return "|".join(map(one_cell, cells))
    return row


def _place(cells: list[str], part: str, name: str, value: str) -> bool:
    """Put a value that has no property back in its column, if that is free."""
    found = _EXTRA_COLUMN.fullmatch(name)
    if not found or part != RELATION:
        return False
    number = int(found[1])
    cells += [""] * (number + 1 - len(cells))
    if cells[number]:
        return False
    cells[number] = one_cell(value)
    return True


def _cell(value: str, key: Key) -> str:
    """A bar stays in a quotation, as long as the row can be read back."""
    return "|".join(map(one_cell, value.split("|"))) if key[1] == QUOTE else one_cell(value)
