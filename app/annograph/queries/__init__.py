"""The SPARQL queries that ship with annograph: one ``.rq`` file each, in this folder.

A file opens with ``# title:``, ``# description:`` and ``# needs:`` comments. A further comment line that is
indented continues the one before.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from annograph.diagnostics import InputError

_FOLDER = Path(__file__).resolve().parent
_FIELD = re.compile(r"^# (title|description|needs): (.*(?:\n#  .*)*)", re.MULTILINE)


@dataclass(frozen=True)
class ShippedQuery:
    name: str
    title: str
    description: str
    text: str
    """The whole file, which runs as it stands on any SPARQL 1.1 engine that also holds the registry."""
    needs: tuple[str, ...]
    """The classes without which there are no answers."""


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.rq"))


def shipped() -> list[ShippedQuery]:
    """Every shipped query, in order of name."""
    return [_load(name) for name in names()]


def lookup(name: str) -> ShippedQuery:
    if name in names():
        return _load(name)
    from difflib import get_close_matches

    hint = "".join(f"did you mean {close}? " for close in get_close_matches(name, names(), 1))
    message = f"no shipped query is named {name!r}; {hint}`annograph queries` lists them"
    raise InputError(message, code="unknown-query")


def _load(name: str) -> ShippedQuery:
    text = (_FOLDER / f"{name}.rq").read_text(encoding="utf-8")
    header = {field: re.sub(r"\n# +", " ", value) for field, value in _FIELD.findall(text)}
    return ShippedQuery(name, header["title"], header["description"], text, tuple(header["needs"].split()))
