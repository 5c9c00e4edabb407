"""Getting every literal through Virtuoso unchanged.

It reads ``P1Y2D`` as the number 12 and an ill-typed integer as 0, so such literals go in under a datatype
that it does not know. Real numbers must stay numbers for queries, but it keeps 15 places of a decimal and
prints 6 digits of a double, so their spelling is set aside in the catalogue.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from annograph.model.values import PREFIXES

XSD = PREFIXES["xsd"]
VERBATIM = "urn:x-annograph:verbatim:"

_DECIMAL = r"[+-]?(\d{1,18}(\.\d*)?|\.\d+)"
_REAL = _DECIMAL + r"([eE][+-]?\d{1,3})?|-?INF|NaN"
_YEAR, _ZONE = r"(?!0000)\d{4}", r"(Z|[+-](0\d|1[0-3]):[0-5]\d)?"
_DAY, _TIME = r"(?P<day>\d{4}-\d\d-\d\d)", r"([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?" + _ZONE
_SPELLINGS = {
    **dict.fromkeys(("anyURI", "language"), "(?s:.*)"),
    **dict.fromkeys(("integer", "long"), r"[+-]?\d{1,18}"),
    **dict.fromkeys(("double", "float"), _REAL),
    "nonNegativeInteger": r"\d{1,18}",
    "positiveInteger": r"[1-9]\d{0,17}",
    "int": r"[+-]?\d{1,9}",
    "boolean": "true|false|1|0",
    "decimal": _DECIMAL,
    "gYear": _YEAR,
    "gYearMonth": _YEAR + "-(0[1-9]|1[0-2])",
    "date": _DAY + _ZONE,
    "dateTime": f"{_DAY}T{_TIME}",
    "time": _TIME,
}
_NATIVE = {XSD + name: re.compile(spelling, re.ASCII) for name, spelling in _SPELLINGS.items()}
_PARSED_TOO = (PREFIXES["rdf"] + "XMLLiteral", "http://www.opengis.net/ont/geosparql#wktLiteral", VERBATIM)
_REAL_ENDS = tuple(f'"^^<{XSD}{name}> .'.encode() for name in ("decimal", "double", "float"))
_SHORT_DECIMAL = re.compile(rb'"-?\d+(\.\d{1,15})?"\^\^<[^<>]*#decimal> \.$')


def stored_datatype(lexical: str, datatype: str) -> str:
    if datatype == XSD + "string" or not datatype.startswith((XSD, *_PARSED_TOO)):
        return datatype
    found = _NATIVE[datatype].fullmatch(lexical) if datatype in _NATIVE else None
    return datatype if found and _is_day(found.groupdict().get("day")) else VERBATIM + datatype


def _is_day(day: str | None) -> bool:
    try:
        # Before the Gregorian calendar Virtuoso counts other days than XML Schema does.
        return day is None or date.fromisoformat(day).year > 1582 or day[5:7] not in ("02", "10")
    except ValueError:
        return False


def protect(line: bytes) -> bytes:
    """A line of N-Triples as it is sent."""
    start, mark, end = line.rpartition(b'"^^<')
    if not mark or not end.endswith(b"> .") or b'"' in end:
        return line
    datatype = stored_datatype(start.partition(b'"')[2].decode(), end[:-3].decode())
    return b"%b%b%b> ." % (start, mark, datatype.encode())


def is_real(line: bytes) -> bool:
    """Whether the line gives a real number to a subject that can be named again."""
    return line.endswith(_REAL_ENDS) and line.startswith(b"<")


def survive(reals: Iterable[bytes]) -> bool:
    return all(map(_SHORT_DECIMAL.search, reals))


def mend(term: dict[str, Any]) -> None:
    """Make a term of a JSON result standard, and give it back its datatype."""
    if term["type"] == "bnode":
        term["value"] = "b" + term["value"].encode().hex()
    elif datatype := term.get("datatype"):
        term["type"], term["datatype"] = "literal", datatype.removeprefix(VERBATIM)
        if datatype == XSD + "boolean":
            term["value"] = {"1": "true", "0": "false"}.get(term["value"], term["value"])
