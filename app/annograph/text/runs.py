"""Contiguous runs of text."""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from annograph.model.node import Node, Span

_has_ink = re.compile(r"\S").search


class Runs:
    """Joins spans that have only white space between them, or that belong to neighbouring tokens."""

    def __init__(self, text: str, tokens: Iterable[Node] = ()) -> None:
        self._text = text
        self._token_spans = [span for token in tokens for span in token.spans]

    @cached_property
    def _next_begin(self) -> dict[int, int]:
        return {left[1]: right[0] for left, right in pairwise(sorted(self._token_spans))}

    def join(self, spans: Iterable[Span]) -> tuple[Span, ...]:
        ordered = sorted(spans)
        if len(ordered) < 2:
            return tuple(ordered)
        runs = []
        begin, end = ordered[0]
        for next_begin, next_end in ordered:
            if (
                next_begin > end
                and _has_ink(self._text, end, next_begin)
                and self._next_begin.get(end) != next_begin
            ):
                runs.append((begin, end))
                begin = next_begin
            if next_end > end:
                end = next_end
        runs.append((begin, end))
        return tuple(runs)

    def cover(self, nodes: list[Node]) -> tuple[Span, ...]:
        """The runs that the nodes cover together."""
        if len(nodes) == 1:
            return nodes[0].spans
        spans = [span for node in nodes for span in node.spans]
        if spans:
            # Most often they are neighbours in order, and make one run.
            text, end = self._text, spans[0][0]
            for begin, next_end in spans:
                if begin != end and (begin != end + 1 or text[end:begin] not in " \n"):
                    return self.join(spans)
                end = next_end
            return ((spans[0][0], end),)
        return ()
