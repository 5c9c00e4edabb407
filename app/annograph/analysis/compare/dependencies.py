"""Attachment scores, with labels also compared at each level of the relation hierarchy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

from annograph.analysis.compare.scores import Pair, fraction, is_punctuation, reading
from annograph.model import Document, Node
from annograph.model.attachments import attachments
from annograph.model.words import main_layer
from annograph.registry import ancestors, is_under


class Arc(NamedTuple):
    word: Node
    head: Node | None
    head_key: Hashable
    label: str
    lineage: tuple[str, ...]
    """The relation's categories from the most general down; the bare label where it has no category."""


def _keys(pair: Pair, document: Document, words: set[Node]) -> dict[Node, Hashable]:
    """A word is known by where it lies. The words of a contraction may share a place, and are counted."""
    sharing: Counter[Hashable] = Counter()
    keys: dict[Node, Hashable] = {}
    for word in sorted(words, key=lambda node: node.position):
        place = pair.spans(document, word)
        keys[word] = place, sharing[place]
        sharing[place] += 1
    return keys


def _arcs(pair: Pair, document: Document) -> dict[Hashable, Arc]:
    attached = attachments(document, main_layer(document, "ag:Dependency"))
    keys = _keys(pair, document, set(attached))
    arcs = {}
    for word, (head, relation) in attached.items():
        label, categories = "root", ["dcr:Root"]
        if head and relation and relation.link("ag:introducer") is word:
            label, categories = "introducer", ["dcr:Marker"]
        elif head and relation:
            label, categories = relation.string("ag:label") or "", list(relation.categories())
        lineage = ancestors(categories[0])[::-1] if categories else (label.casefold(),)
        if "dcr:GrammaticalRelation" in lineage[:-1]:
            lineage = lineage[lineage.index("dcr:GrammaticalRelation") + 1 :]
        arcs[keys[word]] = Arc(word, head, head and keys[head], label, lineage)
    return arcs


def _is_scored(document: Document, word: Node) -> bool:
    categories = word.categories()
    if categories and "dcr:OtherWord" not in categories:
        return bool(word.spans) and not is_under(categories, "dcr:Punctuation")
    return not is_punctuation(document, word.spans)


def compare_dependencies(pair: Pair) -> dict[str, Any]:
    gold = {key: arc for key, arc in _arcs(pair, pair.gold).items() if _is_scored(pair.gold, arc.word)}
    test = _arcs(pair, pair.test)
    attached = [
        (arc, test[key]) for key, arc in gold.items() if key in test and test[key].head_key == arc.head_key
    ]
    # Two labels of one scheme can share a category; labels of two schemes meet only in their categories.
    by_category = pair.gold.format != pair.test.format
    right = {
        one.word
        for one, other in attached
        if one.label.casefold() == other.label.casefold() or (by_category and one.lineage == other.lineage)
    }
    wrong = [key for key, arc in gold.items() if arc.word not in right]
    pair.disagree(
        "dependencies",
        [reading(gold[key].word, _described(pair.gold, gold[key])) for key in wrong],
        [reading(test[key].word, _described(pair.test, test[key])) for key in wrong if key in test],
    )
    depth = max((len(arc.lineage) for arc in (*gold.values(), *test.values())), default=0)
    levels = [
        fraction(sum(one.lineage[:level] == other.lineage[:level] for one, other in attached), len(gold))
        for level in range(1, depth + 1)
    ]
    in_line = sum(all(map(str.__eq__, one.lineage, other.lineage)) for one, other in attached)
    return {
        "uas": fraction(len(attached), len(gold)),
        "las": fraction(len(right), len(gold)),
        "las_hierarchical": fraction(in_line, len(gold)),
        "levels": {str(level): score for level, score in enumerate(levels, 1)},
        "words": len(gold),
    }


def _described(document: Document, arc: Arc) -> str:
    return f"{arc.label} of {document.text_of(arc.head)!r}" if arc.head else arc.label
