"""Between a desc's ``off`` and ``len`` and the text: UTF-16 units, drift, and what a desc spans."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

from annograph.model import Document, Node, Span
from annograph.text.align import align_tokens
from annograph.text.offsets import Convention, OffsetMap

COMMENTS = {"MULTI": r"/\*[\s\S]*?(?:\*/|\Z)", "SINGLE": r"//.*"}
# A desc spans its own words and those of whatever it points at through these.
_REACHED = frozenset(
    {
        "ag:role",
        "ag:mention",
        "ag:source",
        "ag:target",
        "ag:signal",
        "ag:extent",
        "ag:annotates",
        "ag:participant",
    }
)
_LONGEST_REACH = 3


def offset_map(document: Document) -> OffsetMap:
    crlf = Convention.named(document.root.string("ag:offsetConvention")).crlf
    return OffsetMap(document.text, Convention("utf-16", crlf and document.format == "story"))


class Extents:
    """The ``off`` and ``len`` that follow from the anchors. The graph states only those that differ."""

    def __init__(self, document: Document) -> None:
        self._offsets = offset_map(document)
        self._whole = 0, len(document.text)
        self._hulls: dict[tuple[Node, int], Span | None] = {}

    def implied(self, node: Node) -> tuple[int, int]:
        hull = self._whole if "ag:CharacterBlock" in node.types else self._hull(node, _LONGEST_REACH)
        if hull is None:
            return 0, 0
        begin = self._offsets.to_stated(hull[0])
        return begin, self._offsets.to_stated(hull[1]) - begin

    def _hull(self, node: Node, reach: int) -> Span | None:
        if not reach or _REACHED.isdisjoint(node.properties):
            return node.extent
        if (node, reach) not in self._hulls:
            linked = (target for name in _REACHED for target in node.links(name))
            spans = [*node.spans, *filter(None, (self._hull(target, reach - 1) for target in linked))]
            self._hulls[node, reach] = (min(spans)[0], max(end for _, end in spans)) if spans else None
        return self._hulls[node, reach]


def offsets_hold(text: str, forms: Sequence[str], stated: Sequence[Span | None]) -> bool:
    """A token's form may differ from the text, but two words in a row that do are a sign of drift."""
    fits = [
        span is not None and text[span[0] : span[1]] == form
        for form, span in zip(forms, stated, strict=True)
        if span is None or form.isalnum()
    ]
    return None not in stated and all(left or right for left, right in pairwise(fits))


def locate_tokens(
    text: str, forms: Sequence[str], stated: Sequence[Span | None], comments: Iterable[str], intact: bool
) -> list[Span | None]:
    """Where the tokens lie. `intact` says that the text is as long as the file claims."""
    if intact and offsets_hold(text, forms, stated):
        return [span and _checked(text, form, span) for form, span in zip(forms, stated, strict=True)]
    if pattern := "|".join(COMMENTS[kind] for kind in comments):
        text = re.sub(pattern, lambda comment: " " * len(comment[0]), text)
    order = list(range(len(forms)))
    if None not in stated:
        order.sort(key=lambda index: stated[index] or (0, 0))
    begins = [span[0] if (span := stated[index]) else None for index in order]
    found = align_tokens(text, [forms[index] for index in order], begins)
    spans: list[Span | None] = [None] * len(forms)
    drift = 0
    for index, span in zip(order, found, strict=True):
        if claimed := stated[index]:
            if span:
                drift = span[0] - claimed[0]
            else:
                span = inside(text, (claimed[0] + drift, claimed[1] + drift))
        spans[index] = span
    return spans


def _checked(text: str, form: str, span: Span) -> Span | None:
    """The stated span, unless the word stands a slip of the pen away from it."""
    begin, end = span
    if text[begin:end] != form and form.isalnum():
        near = re.compile(rf"(?<!\w){re.escape(form)}(?!\w)").search(text, max(begin - 3, 0), end + 4)
        if near:
            return near.span()
    return inside(text, span)


def inside(text: str, span: Span) -> Span | None:
    return span if 0 <= span[0] < span[1] <= len(text) else None


class Drift:
    """Moves any stated offset as far as the nearest edge of a token has moved."""

    def __init__(self, edges: Iterable[tuple[int, int]]) -> None:
        """`edges` are pairs of a stated offset and the true one."""
        self._moves = dict(edges)
        self._stated = sorted(self._moves)

    def move(self, offset: int) -> int:
        after = bisect_right(self._stated, offset)
        if not after:
            return offset
        left = self._stated[after - 1]
        from_left = self._moves[left] + offset - left
        if after == len(self._stated):
            return from_left
        right = self._stated[after]
        if offset - left <= right - offset:
            return min(from_left, max(self._moves[right], self._moves[left]))
        return max(self._moves[right] - (right - offset), self._moves[left])
