"""The document's text: from the raw layer, or else rebuilt from the word forms."""

from __future__ import annotations

import re

from annograph.model import Document, Node, Span
from annograph.text.align import unescape
from annograph.text.source import normalize_line_ends

_QUOTES = {"``": '"', "''": '"'}
# Offsets can be as large as they like, so the white space that they ask for is rationed.
_PADDING = 1_000_000


def read_raw(document: Document, layer: Node) -> list[int]:
    """Make the layer's content the document's text. Returns where it had a CR that the text has not."""
    raw = layer.string("ag:text") or ""
    if not raw or raw.isspace():
        layer.set("ag:text", raw)
        return []
    layer.set("ag:text", None)
    document.text = normalize_line_ends(raw)
    dropped: list[int] = []
    for found in re.finditer("\r\n?", raw):
        layer.add("ag:crlfAt" if len(found[0]) == 2 else "ag:crAt", found.start() - len(dropped))
        if len(found[0]) == 2:
            dropped.append(found.start())
    return dropped


def rebuild(
    tokens: list[Node], forms: list[str], begins: list[int | None], lengths: list[int | str | None]
) -> tuple[str, list[Span | None]]:
    """A text that has each form at its stated offset, as far as the offsets leave room."""
    parts: list[str] = []
    spans: list[Span | None] = []
    cursor, padding = 0, _PADDING + 10 * len(tokens)
    stated_end: int | None = 0
    previous = None
    for token, form, begin, stated in zip(tokens, forms, begins, lengths, strict=True):
        length = stated if isinstance(stated, int) else len(form)
        if length != len(form) and len(plain := _QUOTES.get(form) or unescape(form)) == length:
            form = plain
        if (
            begin is not None
            and (begin > cursor or begin == cursor == stated_end)
            and begin - cursor < padding
        ):
            width = begin - cursor
            padding -= width
        else:
            width = int(bool(cursor and form) and (begin is None or begin != stated_end))
        unit = token.get("ag:paragraph") if begin is not None else token.get("ag:sentence")
        parts += (
            "\n" + " " * (width - 1) if width and cursor and unit is not previous else " " * width,
            form,
        )
        cursor += width + len(form)
        spans.append((cursor - len(form), cursor) if form else None)
        stated_end = None if begin is None else begin + length
        previous = unit
    return "".join(parts), spans
