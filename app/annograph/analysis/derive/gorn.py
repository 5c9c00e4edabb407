"""Gorn addresses from spans, by the procedure in section 4 of the PDTB 1.0 file format.

Annotators select words. The punctuation and traces around them (the procedure's τ nodes, here "light")
are shared out afterwards, with clauses (its γ nodes) and coordinating conjunctions as barriers.
"""

from __future__ import annotations

import unicodedata
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import groupby

from annograph.formats.pdtb.addresses import Treebank, spell_addresses
from annograph.model import Document, Node, Span
from annograph.model.node import Properties
from annograph.model.trees import Tree, split_label
from annograph.model.words import main_layer
from annograph.text.align import unescape
from annograph.text.runs import Runs

LAYER_NAME = "gorn"
_ARGUMENTS = {"Arg1": "ag:arg1", "Arg2": "ag:arg2", "Sup1": "ag:sup1", "Sup2": "ag:sup2"}
# Other tags that are words mark a word, even if it is spelled % or &.
_PUNCTUATION_TAGS = frozenset({"HYPH", "NFP", "PUNCT", "PUNC", "PU", "LET", "LRB", "RRB"})


@dataclass(eq=False)
class _Phrase:
    """A tree node with the leaves that it dominates, numbered through the document."""

    tree: Tree
    parent: _Phrase | None
    first: int
    end: int = 0
    words: int = 0
    """How many of its leaves are neither punctuation nor traces."""
    children: list[_Phrase] = field(default_factory=list)

    @property
    def leaves(self) -> range:
        return range(self.first, self.end)

    @property
    def is_conjunction(self) -> bool:
        return _base(self.tree) in ("CC", "CONJP", "CCONJ")

    @property
    def is_clause(self) -> bool:
        if _base(self.tree) in ("PRN", "PP"):
            return any(_is_sentential(child) for child in self.tree.children)
        return _is_sentential(self.tree)


def _base(tree: Tree) -> str:
    return split_label(tree.label or "").base.upper()


def _is_sentential(tree: Tree) -> bool:
    return bool(tree.children) and _base(tree).startswith("S")


def _is_light(leaf: Tree) -> bool:
    if leaf.word is None or leaf.is_empty:
        return True
    if (tag := _base(leaf))[:1].isalpha() and tag not in _PUNCTUATION_TAGS:
        return False
    return tag != "#" and all(c == "`" or unicodedata.category(c)[0] == "P" for c in unescape(leaf.word))


class _Forest:
    def __init__(self, treebank: Treebank) -> None:
        self.leaves: list[_Phrase] = []
        for sentence in treebank.sentences:
            self._add(sentence, None)
        self._anchored = sorted((span, n) for n, leaf in enumerate(self.leaves) if (span := leaf.tree.span))
        self._begins = [span[0] for span, _ in self._anchored]

    def _add(self, tree: Tree, parent: _Phrase | None) -> _Phrase:
        phrase = _Phrase(tree, parent, len(self.leaves))
        if tree.children:
            phrase.children = [self._add(child, phrase) for child in tree.children]
            phrase.words = sum(child.words for child in phrase.children)
        else:
            phrase.words = 0 if _is_light(tree) else 1
            self.leaves.append(phrase)
        phrase.end = len(self.leaves)
        return phrase

    def select(self, spans: tuple[Span, ...]) -> set[int]:
        """The leaves that the spans touch, and the traces among them."""
        selected: set[int] = set()
        for begin, end in spans:
            near = self._anchored[
                max(bisect_right(self._begins, begin) - 1, 0) : bisect_left(self._begins, end)
            ]
            if touched := [n for span, n in near if span[1] > begin]:
                selected.update(range(min(touched), max(touched) + 1))
        return selected

    def stretch(self, selected: set[int], taken: set[int]) -> set[int]:
        """The selection with the light leaves at its edges that are not yet `taken`."""
        stretched = set(selected)
        for run in _runs(selected):
            for edge, step in ((run[0], -1), (run[-1], 1)):
                while edge + step not in taken and self._may_step(edge, edge + step, selected):
                    edge += step
                    stretched.add(edge)
        return stretched

    def _may_step(self, edge: int, onto: int, selected: set[int]) -> bool:
        if not 0 <= onto < len(self.leaves) or self.leaves[onto].words:
            return False
        if len(selected) == 1 and self.leaves[edge].is_conjunction:
            return False
        left, entered = self._beneath_fork(edge, onto), self._beneath_fork(onto, edge)
        if left[-1].parent is None or any(phrase.is_clause for phrase in entered):
            return False
        return all(self._crosses_or_contains(selected, phrase) for phrase in left if phrase.is_clause)

    def _beneath_fork(self, leaf: int, other: int) -> list[_Phrase]:
        """The nodes that dominate one leaf and not the other, from the bottom."""
        path = [self.leaves[leaf]]
        while (parent := path[-1].parent) and other not in parent.leaves:
            path.append(parent)
        return path

    def _crosses_or_contains(self, selected: set[int], clause: _Phrase) -> bool:
        if min(selected) < clause.first or max(selected) >= clause.end:
            return True
        return sum(self.leaves[n].words for n in selected) == clause.words

    def highest(self, selected: set[int]) -> list[_Phrase]:
        """The highest nodes that dominate exactly these leaves."""
        found = []
        for run in _runs(selected):
            leaf = run[0]
            while leaf in run:
                phrase = self.leaves[leaf]
                while phrase.parent and phrase.parent.first in run and phrase.parent.end - 1 in run:
                    phrase = phrase.parent
                found.append(phrase)
                leaf = phrase.end
        return found


def _runs(leaves: set[int]) -> list[range]:
    groups = ([n for _, n in group] for _, group in groupby(enumerate(sorted(leaves)), lambda p: p[1] - p[0]))
    return [range(group[0], group[-1] + 1) for group in groups]


def _light_siblings(phrases: list[_Phrase], taken: set[int]) -> list[_Phrase]:
    """The light siblings that no selection has yet, and that no conjunction parts from the phrases."""
    chosen = set(phrases)
    found: list[_Phrase] = []
    for parent in dict.fromkeys(phrase.parent for phrase in phrases if phrase.parent):
        for is_conjunction, group in groupby(parent.children, lambda child: child.is_conjunction):
            conjunct = list(group)
            if not is_conjunction and not chosen.isdisjoint(conjunct):
                found += [child for child in conjunct if not child.words and taken.isdisjoint(child.leaves)]
    return found


def _selections(relation: Node) -> list[tuple[str, Node]]:
    """What is selected in a relation, in the order in which each may claim a light leaf."""
    arguments = [(name, node) for name, link in _ARGUMENTS.items() if (node := relation.link(link))]
    selections = [*arguments, ("Conn", relation)]
    selections += [
        ("Attr", phrase) for _, node in selections for phrase in node.links("ag:attributionPhrase")
    ]
    return [(name, node) for name, node in selections if node.spans]


def _address_relation(forest: _Forest, relation: Node) -> list[tuple[str, Node, list[_Phrase]]]:
    selections = [(name, node, forest.select(node.spans)) for name, node in _selections(relation)]
    taken = set().union(*(leaves for _, _, leaves in selections))
    addressed = []
    for name, node, leaves in selections:
        stretched = forest.stretch(leaves, taken)
        taken |= stretched
        addressed.append((name, node, forest.highest(stretched)))
    for name, _, phrases in addressed:
        if name in _ARGUMENTS:
            siblings = _light_siblings(phrases, taken)
            taken.update(leaf for sibling in siblings for leaf in sibling.leaves)
            phrases += siblings
    return addressed


def derive_gorn(document: Document) -> None:
    """Add a layer with an `ag:GornSelection` for each connective, argument, supplement and attribution."""
    if any(layer.string("ag:name") == LAYER_NAME for layer in document.of_type("ag:DerivedLayer")):
        return
    relations = document.of_type("ag:DiscourseRelation")
    tree_layer = main_layer(document, "ag:Constituent")
    if lack := _lack(relations, tree_layer):
        document.findings.report("warning", "cannot-derive", f"no Gorn addresses: {lack}", kind=LAYER_NAME)
        return
    treebank = Treebank(document, tree_layer)
    forest, runs = _Forest(treebank), Runs(document.text)
    sources = [layer for layer in dict.fromkeys([*(r.layer for r in relations), tree_layer]) if layer]
    layer = document.add_derived_layer(LAYER_NAME, "span stretching and sibling inclusion", sources)
    for relation in relations:
        for name, source, phrases in _address_relation(forest, relation):
            if not phrases:
                message = f"no tree has the words {document.text_of(source)[:60]!r}, so they get no address"
                document.findings.report(
                    "warning", "selection-without-tree", message, line=source.line, node=source.id
                )
                continue
            nodes = [phrase.tree.node for phrase in sorted(phrases, key=lambda phrase: phrase.first)]
            properties: Properties = {
                "ag:label": name,
                "ag:gornAddress": spell_addresses(treebank.addresses[node] for node in nodes),
                "ag:covers": [*nodes],
                "prov:wasDerivedFrom": source,
            }
            document.add(("ag:GornSelection",), layer, properties, kind="gorn", spans=runs.cover(nodes))


def _lack(relations: list[Node], tree_layer: Node | None) -> str | None:
    if not relations:
        return "the document has no discourse relations"
    if tree_layer is None:
        return "the document has no trees; give them with --trees"
    if not any(map(_selections, relations)):
        return "the discourse relations have no anchors; give the raw text with --text"
    return None
