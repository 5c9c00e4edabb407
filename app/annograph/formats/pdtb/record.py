"""One relation as a file spells it: what all four variants are parsed into and formatted from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

SPANS, GORN, QUOTE = "ag:statedSpans", "ag:gornAddress", "ag:quotedText"
TYPE, COMMENT = "ag:label", "ag:comment"
OFFSET, SENTENCE, SORT_SPANS = "ag:inferenceOffset", "ag:sentenceNumber", "ag:sortSpans"
SOURCE, POLARITY, FACTUALITY = "ag:attributionSource", "ag:polarity", "ag:attributionFactuality"
SELECTION = (SPANS, GORN, QUOTE)
ATTRIBUTION_1 = (SOURCE, FACTUALITY, POLARITY)
ATTRIBUTION_2 = (SOURCE, "ag:attributionType", POLARITY, "ag:determinacy")
FIRST_CONNECTIVE = ("ag:connective", "ag:sense1a", "ag:sense1b")
SECOND_CONNECTIVE = ("ag:secondConnective", "ag:sense2a", "ag:sense2b")
CONNECTIVE = FIRST_CONNECTIVE[0]
SENSES = FIRST_CONNECTIVE[1:] + SECOND_CONNECTIVE[1:]
UNREAD_LINE = "unread line"
UNKNOWN_TYPE = "Unknown"

RELATION = "relation"
Key: TypeAlias = tuple[str, str]
"""A part of the relation, and the property that holds the value there."""


class Part(NamedTuple):
    """A node that hangs from the relation or from another part."""

    owner: str
    link: str
    class_name: str


def phrase_of(part: str) -> str:
    """The name of the part that holds the words attributing `part`."""
    return "attribution" if part == RELATION else f"{part}-attribution"


PARTS = {
    phrase_of(RELATION): Part(RELATION, "ag:attributionPhrase", "ag:AttributionPhrase"),
    "sup1": Part(RELATION, "ag:sup1", "ag:DiscourseSupplement"),
    "arg1": Part(RELATION, "ag:arg1", "ag:DiscourseArgument"),
    phrase_of("arg1"): Part("arg1", "ag:attributionPhrase", "ag:AttributionPhrase"),
    "arg2": Part(RELATION, "ag:arg2", "ag:DiscourseArgument"),
    phrase_of("arg2"): Part("arg2", "ag:attributionPhrase", "ag:AttributionPhrase"),
    "sup2": Part(RELATION, "ag:sup2", "ag:DiscourseSupplement"),
}


def keys(part: str, names: tuple[str, ...]) -> list[Key]:
    return [(part, name) for name in names]


@dataclass
class Record:
    line: int | None = None
    values: dict[Key, str] = field(default_factory=dict)
    """What the source states. Formatting takes out what it writes, so what remains is lost."""
    implied: dict[Key, str] = field(default_factory=dict)
    """What follows from other values, for a variant that has a field for it."""
    extras: list[tuple[str, str, str]] = field(default_factory=list)
    """Part, name and value of each column or line that has no property."""
    width: int | None = None
    lines: dict[str, int] = field(default_factory=dict)
    """Where the parts of a block begin."""

    @property
    def type(self) -> str:
        """The type of relation, in lower case."""
        return self.values.get((RELATION, TYPE), "").strip().lower()

    @property
    def is_lexical(self) -> bool:
        """Whether words of the text express the relation."""
        return self.type in ("explicit", "altlex", "altlexc")

    def put(self, part: str, name: str, value: str) -> None:
        if value:
            self.values[part, name] = value

    def has(self, part: str, *names: str) -> bool:
        return any((part, name) in self.values for name in names)

    def take(self, part: str, name: str) -> str:
        return self.values.pop((part, name), self.implied.get((part, name), ""))

    def take_extra(self, part: str, name: str) -> list[str]:
        taken = [extra[2] for extra in self.extras if extra[:2] == (part, name)]
        if taken:
            self.extras = [extra for extra in self.extras if extra[:2] != (part, name)]
        return taken


class Stray(NamedTuple):
    """A line that belongs to no relation."""

    line: int | None
    text: str

    @property
    def is_comment(self) -> bool:
        return self.text.lstrip().startswith("#")
