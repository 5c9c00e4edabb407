"""Which child heads a phrase."""

from __future__ import annotations

from annograph.analysis.derive.dependencies.groups import COORDINATION, FIXED, NAME, are_alike, is_coordinator
from annograph.analysis.derive.dependencies.phrases import Phrase
from annograph.analysis.derive.dependencies.rules import CLAUSE, GROUPS, HEADS, NOUN, VERB, WORDS

_PREDICATES = ("ADJP", "NP", "UCP", "JJ", "PP", "SBAR", "S")


def is_adjunct(child: Phrase) -> bool:
    return "PRD" not in child.functions and not child.functions.isdisjoint(GROUPS["adjunct"])


def conjuncts(phrase: Phrase) -> list[Phrase]:
    """The children that a conjunction joins, or none."""
    children = phrase.children
    coordinators = [index for index, child in enumerate(children) if is_coordinator(child)]
    if not coordinators:
        return _listed(phrase)
    if not 0 < coordinators[-1] < len(children) - 1:
        return []
    before = [child for child in children[: coordinators[-1]] if not is_coordinator(child)]
    after = children[coordinators[-1] + 1 :]
    model = next((child for child in after if are_alike(child, phrase) and not is_adjunct(child)), after[0])
    if phrase.label == "UCP" or COORDINATION in phrase.functions:
        return [*before, model] if before else []
    alike = [child for child in before if are_alike(child, model)]
    if model.kind in CLAUSE:
        alike = [child for child in alike if child.functions <= model.functions | {"IMP"}]
        alike = [child for child in alike if (child.label == "SBAR") == (model.label == "SBAR")] or alike
    elif not are_alike(model, phrase) and any(child.kind in VERB or child.kind == "VP" for child in before):
        return []
    return [*alike, model] if alike else []


def _listed(phrase: Phrase) -> list[Phrase]:
    """Three or more nominals with only commas between them. Two would be an apposition."""
    first, *others = phrase.children
    is_list = len(others) > 1 and all(c.after in (",", ";") and are_alike(c, phrase) for c in others)
    return phrase.children if is_list and phrase.kind == "NP" and are_alike(first, phrase) else []


def head_child(phrase: Phrase, is_existential: bool) -> Phrase:
    children = [child for child in phrase.children if not child.is_empty] or phrase.children
    if len(children) == 1 or phrase.functions & {FIXED, NAME}:
        return children[0]
    special = None
    if phrase.kind in ("VP", "SQ", "SINV"):
        special = _after_function_verb(phrase, children, is_existential)
    elif phrase.kind == "NP":
        special = _nominal_head(children)
    elif phrase.kind == "QP" and children[0].label == "CD" and _is_range(children):
        special = children[0]
    return special or _by_rules(phrase.kind, children)


def _by_rules(kind: str, children: list[Phrase]) -> Phrase:
    central = [child for child in children if not is_adjunct(child) and not is_coordinator(child)]
    for candidates in (central, children):
        for from_left, labels in HEADS.get(kind) or HEADS["other"]:
            for child in candidates if from_left else reversed(candidates):
                if child.label in labels or "*" in labels or any(f"-{f}" in labels for f in child.functions):
                    return child
    # An introducer or article is no head, so the content is more likely to stand last.
    content = [child for child in central if child.label not in ("IN", "TO", "DT", "POS")]
    return (content or children)[0]


def _after_function_verb(phrase: Phrase, children: list[Phrase], is_existential: bool) -> Phrase | None:
    """The verb phrase after an auxiliary, or the predicate after a copula."""
    verbs = [child for child in children if child.label in VERB or child.label in ("MD", "TO")]
    if not verbs:
        return None
    # Without a part-of-speech level, several verbs can stand side by side.
    verb = next((v for v in verbs if not _is_function_verb(v)), verbs[-1])
    if not _is_function_verb(verb):
        return verb
    rest = children[children.index(verb) + 1 :]
    if lower := next((child for child in rest if child.label == "VP"), None):
        return lower
    if verb.word not in WORDS["copula"] or is_existential:
        return verb
    if predicate := next((child for child in children if "PRD" in child.functions), None):
        return predicate
    if any("PRD" in child.functions for child in phrase.children):  # The predicate was moved away.
        return verb
    rest = [child for child in rest if "SBJ" not in child.functions]
    if phrase.kind != "VP" and not phrase.marks_subject:
        rest = rest[1:]
    for label in _PREDICATES:
        for child in rest:
            if child.label == label and (not is_adjunct(child) or "LOC" in child.functions):
                return child
    return verb


def _is_function_verb(verb: Phrase) -> bool:
    return verb.label in ("MD", "TO") or verb.word in WORDS["copula"] or verb.word in WORDS["auxiliary"]


def _is_range(children: list[Phrase]) -> bool:
    return children[1].word == "to" or children[1].after in ("-", "–")


def _nominal_head(children: list[Phrase]) -> Phrase | None:
    words = [child.word for child in children]
    month = next((index for index, word in enumerate(words) if word in WORDS["month"]), None)
    if month is not None and all(child.label in ("NNP", "CD") for child in children):
        days = (child for child in children if child.label == "CD" and len(child.form) < 3)
        return next(days, children[month])
    first = children[0]
    if first.label == "NP" and not is_possessor(first) and children[1].label not in NOUN:
        return first if children[-1].label not in NOUN or children[-1].after else None
    if first.label == "NP" and is_possessor(first) and not any(child.label in NOUN for child in children):
        return _by_rules("NP", children[1:])
    # What follows a comma or an opening bracket is in apposition.
    for index, child in enumerate(children[1:], 1):
        if child.after in (",", "(", ":", "[") and children[index - 1].label in NOUN:
            return _by_rules("NP", children[:index])
    return None


def is_possessor(child: Phrase) -> bool:
    return child.label in ("PRP$", "WP$") or (bool(child.children) and child.children[-1].label == "POS")
