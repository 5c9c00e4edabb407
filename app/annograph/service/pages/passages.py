"""The text cut into the passages that the page shows one under another: sentences, where there are any."""

from __future__ import annotations

from itertools import pairwise

from annograph.model import Document
from annograph.model.words import main_layer, sentences

LONGEST_PASSAGE = 1500


def passage_starts(document: Document) -> list[int]:
    """Ascending offsets, the first of them 0. Every character lies in a passage."""
    text = document.text
    stated = document.of_type("ag:Sentence", main_layer(document, "ag:Sentence"))
    cuts = {node.spans[0][0] for node in stated if node.spans} or {
        span[0] for sentence in sentences(document) if (span := sentence.words[0].span)
    }
    starts: list[int] = []
    for begin, end in pairwise(sorted({0, len(text), *(cut for cut in cuts if cut < len(text))})):
        while end - begin > LONGEST_PASSAGE:
            starts.append(begin)
            begin = _break(text, begin + LONGEST_PASSAGE // 4, begin + LONGEST_PASSAGE)
        starts.append(begin)
    return [0, *[start for start, end in pairwise([*starts, len(text)]) if text[start:end].strip()][1:]]


def _break(text: str, earliest: int, latest: int) -> int:
    for mark in ("\n\n", ". ", "\n", " "):
        if (found := text.rfind(mark, earliest, latest)) >= 0:
            return found + len(mark)
    return latest
