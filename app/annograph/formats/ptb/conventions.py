"""How a file spells its leaves. Treebanks differ, and none says how, so it is judged from the whole file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from annograph.formats.ptb.brackets import Bracket, Entry
from annograph.model.trees import WRAPPER_LABELS, split_label

EMPTY_TAG = "-NONE-"
_PHRASE = re.compile(r"(?:WH?)?(?:NP|ADJP|ADVP)|WH?PP|VP|SBARQ?|SINV|CONJP|FRAG|NAC|NML|NX|QP|RRC|UCP")
# Phrases in the Penn Treebank, and word classes in other tagsets.
_PHRASE_OR_TAG = frozenset({"S", "SQ", "PP", "X", "INTJ", "PRT", "PRN", "LST"})
_PENN_TAG = re.compile(
    r"NNP?S?|VB[DGNPZ]?|(?:JJ|RB)[RS]?|(?:PRP|WP)\$?|[PW]?DT|CC|CD|IN|TO|MD|POS|RP|WRB|\W+"
)
_SYMBOL_TAG = re.compile(r"SYM|NFP|PUNCT?|PU|LS|FW|\W+")
_is_starred = re.compile(r"\*(?:[^\s*]+\*)?(?:-\d+)?").fullmatch
_is_indexed_trace = re.compile(r"\*(?:[A-Z]+\*)?-\d+").fullmatch
_TAKES_ZERO = re.compile(r"C|P|SBAR|WH?(?:NP|ADJP|ADVP|PP|QP)")


@lru_cache(maxsize=4096)
def _base(label: str) -> str:
    return split_label(label).base.partition("|")[0]


@lru_cache(maxsize=4096)
def _is_phrase(label: str) -> bool:
    return label in WRAPPER_LABELS or bool(_PHRASE.fullmatch(_base(label)))


def _brackets(entries: list[Entry]) -> Iterator[Bracket]:
    pending = [root for entry in entries for root in entry.roots]
    while pending:
        bracket = pending.pop()
        yield bracket
        pending += [child for child in bracket.children if isinstance(child, Bracket)]


class Conventions:
    def __init__(self, entries: list[Entry]) -> None:
        tagged: Counter[str] = Counter()
        untagged = pairs = hyphenated = 0
        self.has_untagged_traces = False
        for bracket in _brackets(entries):
            words = [child for child in bracket.children if isinstance(child, str)]
            if not words or bracket.label in (EMPTY_TAG, "CODE", "ID"):
                continue
            is_phrase = len(words) < len(bracket.children) or _is_phrase(bracket.label)
            empty = sum(self._looks_empty(bracket.label, word) for word in words)
            if empty and (is_phrase or _is_indexed_trace(words[0])):
                self.has_untagged_traces = True
            if is_phrase:
                untagged += len(words) - empty
            elif not empty:
                tagged[bracket.label] += 1
                pairs += len(words) == 2
                hyphenated += "-" in words[0][1:-1]
        leaves = tagged.total()
        penn = sum(count for label, count in tagged.items() if _PENN_TAG.fullmatch(label))
        self.has_tags = untagged <= penn or untagged * 4 < leaves
        self.lemma_follows = self.has_tags and pairs * 2 > leaves
        self.lemma_after_hyphen = leaves > 1 and hyphenated > leaves * 0.8 and penn < leaves * 0.8

    def is_tag(self, label: str) -> bool:
        """Whether a label right above words is a part of speech."""
        if _is_phrase(label):
            return False
        if self.has_tags:
            return True
        return label == EMPTY_TAG or (_base(label) not in _PHRASE_OR_TAG and bool(_PENN_TAG.fullmatch(label)))

    @staticmethod
    def _looks_empty(label: str, word: str) -> bool:
        if word == "0":
            return bool(_TAKES_ZERO.fullmatch(_base(label)))
        return word[0] == "*" and bool(_is_starred(word)) and not _SYMBOL_TAG.fullmatch(label)

    def is_empty(self, label: str, word: str) -> bool:
        # Where every word has a lemma, a real nought is 0-0.
        if word == "0" and self.lemma_after_hyphen:
            return True
        return label == EMPTY_TAG or (self.has_untagged_traces and self._looks_empty(label, word))

    def bracketed_word(self, bracket: Bracket) -> str | None:
        """The word of ``(NN (word))``, as opposed to the wordless leaf in ``(NP (NN))``."""
        only = bracket.children[0] if len(bracket.children) == 1 else None
        if not isinstance(only, Bracket) or only.children or not only.label:
            return None
        is_phrase = _is_phrase(bracket.label) or _base(bracket.label) in _PHRASE_OR_TAG
        return None if is_phrase and only.label == only.label.upper() else only.label

    def form_and_lemma(self, words: list[str]) -> tuple[str, str | None]:
        if len(words) == 2 and (self.lemma_follows or words[0][:2].casefold() == words[1][:2].casefold()):
            return words[0], words[1]
        form = " ".join(words)
        if self.lemma_after_hyphen:
            # A hyphen within the word comes again within the lemma, so the middle one parts them.
            hyphens = [index for index in range(1, len(form) - 1) if form[index] == "-"]
            if hyphens:
                middle = hyphens[len(hyphens) // 2]
                return form[:middle], form[middle + 1 :]
        return form, None
