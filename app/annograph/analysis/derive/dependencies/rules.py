"""The head rules and word lists of ``rules.toml``."""

import tomllib
from pathlib import Path
from typing import NamedTuple


class Search(NamedTuple):
    from_left: bool
    labels: frozenset[str]


_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
GROUPS = {name: frozenset(labels.split()) for name, labels in _DATA["groups"].items()}
WORDS = {name: frozenset(words.split()) for name, words in _DATA["words"].items()}
SAME_AS: dict[str, str] = _DATA["same_as"]


def _search(rule: str) -> Search:
    direction, *labels = rule.split()
    groups = (GROUPS.get(label[1:], {label}) if label[0] == "$" else {label} for label in labels)
    return Search(direction == "first", frozenset().union(*groups))


HEADS = {kind: [_search(rule) for rule in rules] for kind, rules in _DATA["heads"].items()}
NOUN, VERB, ADJECTIVE, ADVERB, CLAUSE, WH = (
    GROUPS[name] for name in ("noun", "verb", "adjective", "adverb", "clause", "wh")
)
