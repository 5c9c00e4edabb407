"""From the offsets that a stand-off file states to anchors, as far as the text bears them out."""

from __future__ import annotations

from collections.abc import Sequence

from annograph.model import Document, Node, Span
from annograph.model.values import whole_number
from annograph.text.offsets import Convention, OffsetMap, boundary_score, detect_convention

# Offsets that belong to another text cut a word at about two ends in three.
_MOST_BAD_ENDS = 0.3
_SHIFTS = (1, -1, 2, -2, 3, -3)


def stated_span(begin: str | None, end: str | None) -> Span | None:
    first, last = whole_number(begin or ""), whole_number(end or "")
    return (first, last) if isinstance(first, int) and isinstance(last, int) else None


def keep_stated(node: Node, stated: Span) -> None:
    node.set("ag:statedOffset", stated[0])
    node.set("ag:statedLength", stated[1] - stated[0])


def cuts_word(text: str, offset: int) -> bool:
    """Only letters with case count: scripts that have none often have no spaces either."""
    if not 0 < offset < len(text):
        return False
    left, right = text[offset - 1], text[offset]
    return left.lower() != left.upper() and right.lower() != right.upper()


def _bad_ends(text: str, spans: Sequence[Span]) -> list[int]:
    return [sum(not 0 <= end <= len(text) or cuts_word(text, end) for end in span) for span in spans]


def locate(document: Document, stated: Sequence[Span], lines: Sequence[int | None]) -> list[Span | None]:
    """Where each stated span lies in the text; None for one that is empty or lies nowhere."""
    text, report = document.text, document.findings.report
    spans = _convert(document, stated) if text else None
    if spans is None:
        return [None] * len(stated)
    located: list[Span | None] = []
    for (begin, end), as_stated, line in zip(spans, stated, lines, strict=True):
        if not 0 <= begin <= end <= len(text):
            problem = (
                "end before they begin" if end < begin else f"lie outside the text of {len(text)} characters"
            )
            message = f"the offsets {as_stated[0]} to {as_stated[1]} {problem}, so there is no anchor"
            report("violation", "offsets-outside-text", message, line=line)
        located.append((begin, end) if 0 <= begin < end <= len(text) else None)
    return located


def _convert(document: Document, stated: Sequence[Span]) -> Sequence[Span] | None:
    text = document.text
    if not any(_bad_ends(text, stated)) and (text.isascii() or _is_trim(text, stated)):
        return stated
    offsets = detect_convention(text, stated)
    spans = [offsets.span(*span) for span in stated]
    bad = _bad_ends(text, spans)
    if sum(bad) > sum(plain := _bad_ends(text, stated)):
        offsets, spans, bad = OffsetMap(text, Convention()), list(stated), plain
    broken = sum(map(bool, bad))
    if sum(bad) <= _MOST_BAD_ENDS * 2 * len(spans) or broken < 2:
        if offsets.convention != Convention():
            document.root.set("ag:offsetConvention", offsets.convention.name)
        return spans
    for shift in _SHIFTS:
        moved = [(begin + shift, end + shift) for begin, end in stated]
        if len(moved) > 2 and boundary_score(text, moved) >= 1.9 * len(moved):
            message = f"all {len(moved)} spans miss the text by {-shift:+} and were moved onto it"
            document.findings.report("warning", "offsets-realigned", message)
            return moved
    message = (
        f"the text does not fit the offsets: {broken} of {len(spans)} spans cut a word or lie outside it, "
        "so nothing is anchored; give the text that was annotated"
    )
    document.findings.report("violation", "text-mismatch", message)
    return None


def _is_trim(text: str, spans: Sequence[Span]) -> bool:
    return boundary_score(text, spans) == 2 * len(spans)


def anchor_all(document: Document, stated: dict[Node, Span]) -> None:
    """Anchor each node, and keep its offsets wherever the anchor would not give them back."""
    located = locate(document, list(stated.values()), [node.line for node in stated])
    offsets = offset_map(document)
    for (node, as_stated), span in zip(stated.items(), located, strict=True):
        node.spans = (span,) if span else ()
        if not span or (offsets.to_stated(span[0]), offsets.to_stated(span[1])) != as_stated:
            keep_stated(node, as_stated)


def offset_map(document: Document) -> OffsetMap:
    return OffsetMap(document.text, Convention.named(document.root.string("ag:offsetConvention")))


def report_missing_text(document: Document, consequence: str = "the annotations have no anchors") -> None:
    message = (
        f"the file points into a text that was not given, so {consequence}; "
        "pass it with --text, or put it beside the file as NAME.txt"
    )
    document.findings.report("warning", "missing-text", message)
