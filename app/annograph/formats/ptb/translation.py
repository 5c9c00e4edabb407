"""Brackets in the Penn Treebank's tags, for the trees and words of other formats."""

from __future__ import annotations

from annograph import registry
from annograph.formats.options import WriteContext
from annograph.formats.ptb.brackets import Bracket
from annograph.formats.ptb.coindexing import Coindexing
from annograph.formats.ptb.conventions import EMPTY_TAG
from annograph.formats.ptb.layout import escape
from annograph.model import Node
from annograph.model.trees import Tree, penn_label, penn_tag, untyped_trace_of
from annograph.model.words import Sentence, Word, WordIndex, covered

_UNKNOWN_TAG = "XX"


class Translator:
    def __init__(self, sentences: list[Sentence], context: WriteContext) -> None:
        self.context = context
        words = [word for sentence in sentences for word in sentence.words]
        self._index = WordIndex(words)
        self._by_token = {word.token: word for word in words}
        self._term_of = {
            later: term for word in words for term in word.terms[:1] for later in self._words_of(term)
        }
        self.used: set[Word] = set()

    def _words_of(self, node: Node) -> list[Word]:
        linked = [self._by_token[token] for token in covered(node, "ag:Token") if token in self._by_token]
        return linked or self._index.under(node.spans)

    def flat(self, sentence: Sentence) -> Bracket:
        """A sentence that has no tree. X is the Penn Treebank's label for what is not analysed."""
        self.used.update(sentence.words)
        leaves: list[Bracket | str] = [self._tagged(part) for word in sentence.words for part in word.parts()]
        return Bracket("ROOT", 0, [Bracket("X", 0, leaves)])

    def _claim(self, word: Word) -> Node | None:
        """The word's term. One over several tokens gives its tag to each of them."""
        term = word.terms[0] if word.terms else self._term_of.get(word)
        self.used.add(word)
        if term and term not in self.context.written and term.get("ag:lemma"):
            self.context.lose("ag:lemma")
        self.context.wrote_all(node for node in (word.token, term) if node)
        return term

    def _tagged(self, word: Word) -> Bracket:
        term = self._claim(word)
        tag = term and (penn_tag(term) or term.string("ag:fineLabel") or term.string("ag:label"))
        return Bracket(escape(tag or "") or _UNKNOWN_TAG, 0, [escape(word.form) or "_"])

    def tree(self, tree: Tree, indices: Coindexing) -> list[Bracket | str]:
        holder = tree.terminal or tree.node
        label = escape(self._label(tree))
        label = indices.label(tree.node, label)
        children: list[Bracket | str] = []
        if holder.is_a("ag:EmptyElement") and not tree.children:
            trace = Bracket(EMPTY_TAG, 0, [escape(indices.trace(holder))])
            children.append(trace if label != EMPTY_TAG else trace.children[0])
        elif tree.is_leaf:
            children = self._leaf(tree, holder)
        for child in tree.children:
            children += self.tree(child, indices)
        if tree.node.get("ag:isHead"):
            self.context.lose("ag:isHead")
        self.context.wrote(tree.node, holder)
        if not label and not tree.children:
            return children
        return [Bracket(label or "X", 0, children)]

    def _label(self, tree: Tree) -> str:
        if untyped_trace_of(tree.node):
            return penn_label(tree.node)
        if tree.label == EMPTY_TAG or not tree.label:
            return tree.label or ""
        if tree.is_leaf and not tree.is_empty and not _is_phrase(tree):
            return penn_tag(tree.node) or penn_tag(tree.terms()[0]) or tree.label
        return penn_label(tree.node)

    def _leaf(self, tree: Tree, holder: Node) -> list[Bracket | str]:
        words = self._words_of(holder)
        if tree.label and not _is_phrase(tree):
            for word in words:
                self._claim(word)
            return [escape(tree.word or "") or "_"]
        if not words:
            return [*map(escape, (tree.word or "").split())]
        leaves: list[Bracket | str] = []
        for word in words:
            leaf = self._tagged(word)
            leaves.append(leaf if word in self._term_of or word.terms else leaf.children[0])
        return leaves


def _is_phrase(tree: Tree) -> bool:
    return registry.is_under(tree.node.categories(), "dcr:PhraseType")
