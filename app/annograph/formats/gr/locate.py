"""Finding a relation's words, which are lemmas, in their sentence."""

from __future__ import annotations

import re

from annograph.formats.gr.notation import Word
from annograph.model import Span

_SPACED = re.compile(r"\S+")
_SPLIT = re.compile(r"\d+(?:[.,:]\d+)+|\w+(?=n't\b)|n't\b|'\w+|(?:[\w\u0300-\u036f]|(?<=\w)-(?=\w))+|\S")
_ENDING = re.compile(r"(?:ies|ied|ier|iest)$|(?:es|ed|ing|er|est|s|d|n)$")


def _stems(form: str) -> list[str]:
    """What an English form may be a regular inflection of."""
    ending = _ENDING.search(form)
    if not ending or ending.start() < 2:
        return []
    stem = form[: ending.start()]
    if ending[0][:2] == "ie":
        return [stem + "y", stem + "ie"]
    return [stem, stem + "e", *([stem[:-1]] if stem[-1] == stem[-2] else [])]


class SentenceWords:
    def __init__(self, forms: list[str]) -> None:
        self.forms = forms
        self._exact: dict[str, list[int]] = {}
        self._inflected: dict[str, list[int]] = {}
        for place, form in enumerate(forms):
            self._exact.setdefault(form.casefold(), []).append(place)
            for stem in _stems(form.casefold()):
                self._inflected.setdefault(stem, []).append(place)

    def candidates(self, name: str) -> list[int]:
        return self._exact.get(name.casefold()) or self._inflected.get(name.casefold(), [])

    def place(self, word: Word) -> int | None:
        """The word's place from 0: as its number says, or that of the only form that fits it."""
        if word.number:
            return word.number - 1 if word.number <= len(self.forms) else None
        found = self.candidates(word.name)
        return found[0] if len(found) == 1 else None

    def agreement(self, words: list[Word]) -> int:
        places = ((word, self.place(word)) for word in words)
        return sum(place is not None and place in self.candidates(word.name) for word, place in places)


def split_sentence(
    text: str, span: Span, words: list[Word], is_tokenised: bool
) -> tuple[list[Span], SentenceWords]:
    """Unless the sentence is known to be tokenised, the split under which more words are found wins."""
    splits = []
    for pattern in (_SPACED,) if is_tokenised else (_SPLIT, _SPACED):
        spans = [found.span() for found in pattern.finditer(text, *span)]
        splits.append((spans, SentenceWords([text[begin:end] for begin, end in spans])))
    return max(splits, key=lambda split: split[1].agreement(words))
