"""Whether a file puts a relation's introducer first or last, judged by its own words."""

from __future__ import annotations

from annograph.formats.gr.notation import EMPTY, FIRST, LAST, Relation, parse_word, takes_introducer

_INTRODUCERS = frozenset(
    {"about", "after", "although", "and", "as", "at", "because", "before", "but", "by", "for", "from", "if"}
    | {
        "in",
        "into",
        "of",
        "on",
        "or",
        "poss",
        "prt",
        "than",
        "that",
        "to",
        "when",
        "whether",
        "while",
        "with",
    }
)


def has_choice(relation: Relation) -> bool:
    return len(relation.arguments) > 2 and takes_introducer(relation.label)


def certain_order(relation: Relation) -> str | None:
    """A head or dependent is never left empty, so an empty end is the introducer."""
    first, last = relation.arguments[0] == EMPTY, relation.arguments[2] == EMPTY
    return FIRST if first and not last else LAST if last and not first else None


def file_order(relations: list[Relation]) -> str | None:
    """The order that most of the evidence speaks for, or None where there is none."""
    heads = {r.arguments[0] for r in relations if not has_choice(r)}
    for_first = 0
    for relation in filter(has_choice, relations):
        if certain := certain_order(relation):
            for_first += 3 if certain == FIRST else -3
            continue
        first, second, third = relation.arguments[:3]
        names = [parse_word(argument, relation.style).name.lower() for argument in (first, third)]
        for_first += 2 * ((names[0] in _INTRODUCERS) - (names[1] in _INTRODUCERS))
        for_first += (second in heads) - (first in heads)
    return FIRST if for_first > 0 else LAST if for_first < 0 else None
