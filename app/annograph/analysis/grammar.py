"""The context-free rules that a treebank's trees use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from annograph.model import Document
from annograph.model.trees import Tree, split_label, trees


class Word(str):
    """A terminal on the right of a rule, as opposed to a label."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Word) and str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


class Rule(NamedTuple):
    left: str
    right: tuple[str, ...]

    @property
    def is_lexical(self) -> bool:
        """Whether it rewrites a label as words alone."""
        return bool(self.right) and all(isinstance(symbol, Word) for symbol in self.right)

    def __str__(self) -> str:
        symbols = (repr(str(symbol)) if isinstance(symbol, Word) else symbol for symbol in self.right)
        return " ".join([self.left, "->", *symbols])


def grammar(documents: Iterable[Document], *, lexical: bool = True, functions: bool = True) -> Counter[Rule]:
    """How often each rule occurs in the documents' main trees. An unlabelled outer bracket gives no rule.

    Without `lexical`, ``NN -> 'boat'`` is left out; without `functions`, ``NP-SBJ-1`` is ``NP``.
    """

    def symbol(tree: Tree) -> str:
        if tree.label is None and tree.word is not None:
            return Word(tree.word)
        return (tree.label or "") if functions else split_label(tree.label or "").base

    rules: Counter[Rule] = Counter()
    for document in documents:
        for root in trees(document):
            for tree in root.walk():
                if tree.label is None and (tree is root or tree.is_leaf):
                    continue
                right = (Word(tree.word),) if tree.word is not None else tuple(map(symbol, tree.children))
                rule = Rule(symbol(tree), right)
                if lexical or not rule.is_lexical:
                    rules[rule] += 1
    return rules
