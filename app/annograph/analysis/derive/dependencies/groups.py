"""What treebanks leave flat: fixed expressions, names, hyphenated words and coordinated words."""

from __future__ import annotations

from annograph.analysis.derive.dependencies.phrases import Phrase
from annograph.analysis.derive.dependencies.rules import ADJECTIVE, ADVERB, CLAUSE, NOUN, VERB, WORDS

FIXED, NAME, COORDINATION = "fixed", "flat", "conj"
"""Function tags for a group whose first child heads the others in that relation."""
_NAME_TAGS = ("NNP", "NNPS")
_FAMILIES = (
    NOUN | {"NP"},
    ADJECTIVE | {"ADJP"},
    ADVERB | {"ADVP"},
    VERB,
    CLAUSE,
    frozenset({"IN", "TO", "RP"}),
)


def is_coordinator(child: Phrase) -> bool:
    return child.label in ("CC", "CONJP") or (child.label == "SYM" and child.form in ("/", "&"))


def are_alike(one: Phrase, other: Phrase) -> bool:
    return one.kind == other.kind or any(one.kind in family and other.kind in family for family in _FAMILIES)


def regroup(phrase: Phrase, common_words: set[str]) -> None:
    if len(phrase.children) < 2 or phrase.functions & {FIXED, NAME, COORDINATION}:
        return
    phrase.children = _fixed_expressions(phrase.children)
    if phrase.kind in ("NP", "WHNP"):
        phrase.children = _hyphenated(_names(phrase.children, common_words))
    if any(map(is_coordinator, phrase.children[1:])):
        _coordinated_words(phrase)


def _group(label: str, children: list[Phrase], relation: str = "") -> Phrase:
    if len(children) == 1:
        return children[0]
    return Phrase(label, children, frozenset({relation} - {""}), after=children[0].after)


def _fixed_expressions(children: list[Phrase]) -> list[Phrase]:
    grouped, index = [], 0
    while index < len(children):
        words = [child.word or "?" for child in children[index : index + 3]]
        length = next((n for n in (3, 2) if n <= len(words) and "_".join(words[:n]) in WORDS["fixed"]), 1)
        label = "RB" if words[0] in ("kind", "sort", "of") or words[:length] == ["as", "well"] else "IN"
        grouped.append(_group(label, children[index : index + length], FIXED))
        index += length
    return grouped


def _runs(children: list[Phrase], joined: list[bool]) -> list[list[Phrase]]:
    """The children in runs; `joined` says of each whether it goes on from the one before."""
    runs: list[list[Phrase]] = []
    for child, goes_on in zip(children, joined, strict=True):
        if goes_on and runs:
            runs[-1].append(child)
        else:
            runs.append([child])
    return runs


def _names(children: list[Phrase], common_words: set[str]) -> list[Phrase]:
    joined = [
        index > 0
        and child.label in _NAME_TAGS
        and children[index - 1].label in _NAME_TAGS
        and child.after != ","
        for index, child in enumerate(children)
    ]
    has_article = children[0].label == "DT"
    grouped = []
    runs = _runs(children, joined)
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        last = run[-1].word
        is_thing = last in WORDS["name_head"] or last in common_words or run[-1].label == "NNPS"
        if len(run) > 1 and run[0].word in WORDS["title"] and last not in WORDS["name_head"]:
            titles = next((n for n, word in enumerate(run) if word.word not in WORDS["title"]), len(run) - 1)
            grouped += [*run[:titles], _group("NNP", run[titles:], NAME)]
        elif is_thing or has_article or (following and following[0].label in NOUN and not following[0].after):
            grouped += run
        else:
            grouped.append(_group("NNP", run, NAME))
    return grouped


def _hyphenated(children: list[Phrase]) -> list[Phrase]:
    runs = _runs(children, [child.after == "-" and not child.children for child in children])
    if len(runs) == 1:
        return children
    return [_group("NML" if run[-1].label in NOUN else "ADJP", run) for run in runs]


def _coordinated_words(phrase: Phrase) -> None:
    """Bracket *red and green* before a noun, and each side of *old men and young women*."""
    grouped: list[Phrase] = []
    pending = phrase.children[::-1]
    while pending:
        child = pending.pop()
        is_between_words = grouped and pending and not grouped[-1].children and not pending[-1].children
        if is_coordinator(child) and is_between_words and are_alike(grouped[-1], pending[-1]):
            last = pending[-1]
            if last.label not in NOUN:
                parts = [pending.pop(), child, grouped.pop()]
                while grouped and parts[-1].after == "," and are_alike(grouped[-1], last):
                    parts.append(grouped.pop())
                child = _group(last.label, parts[::-1], COORDINATION)
        grouped.append(child)
    phrase.children = grouped
    if phrase.kind == "NP" and any(map(is_coordinator, grouped[1:])):
        joined = [
            index > 0
            and child.after not in (",", ";")
            and not is_coordinator(child)
            and not is_coordinator(grouped[index - 1])
            and "NP" not in (child.label, grouped[index - 1].label)
            and child.label != "POS"
            for index, child in enumerate(grouped)
        ]
        runs = _runs(grouped, joined)
        phrase.children = [_group("NP", run) for run in runs]
