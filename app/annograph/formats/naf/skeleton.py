"""The word forms and terms that NAF's other layers stand on, for a document from any format."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from annograph.model import Document, Node
from annograph.model.words import Sentence, Word, WordIndex, covered, sentences

_is_xml_name = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*").fullmatch


class Ids:
    """Ids that are valid in XML and unique in the file."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._used: set[str] = set()
        self._counts: Counter[str] = Counter()

    def is_native(self, node: Node) -> bool:
        """Whether the node came from NAF or KAF, so that its id and tags are NAF's already."""
        format = (node.layer and node.layer.string("ag:sourceFormat")) or self._document.format
        return format in ("naf", "kaf")

    def make(self, prefix: str, node: Node | None = None) -> str:
        id = node.source_id if node and self.is_native(node) else None
        while not id or id in self._used or not _is_xml_name(id):
            self._counts[prefix] += 1
            id = f"{prefix}{self._counts[prefix]}"
        self._used.add(id)
        return id


@dataclass(eq=False)
class Term:
    id: str
    node: Node | None
    """None for a word that the source gives no term, and that a span may need one for."""
    words: list[Word]


class Skeleton:
    def __init__(self, document: Document, ids: Ids) -> None:
        self.sentences: list[Sentence] = sentences(document)
        self.words = [word for sentence in self.sentences for word in sentence.words]
        self.index = WordIndex(self.words)
        self.word_ids = {word: ids.make("w", word.token) for word in self.words}
        self._by_token = {word.token: word for word in self.words if word.token}
        self.terms: list[Term] = []
        self.term_ids: dict[Node, str] = {}
        """Terms and their components."""
        self._terms_of: dict[Word, list[Term]] = {word: [] for word in self.words}
        for word in self.words:
            for node in word.terms:
                self._add(Term(ids.make("t", node), node, self.words_of(node) or [word]))
            if not self._terms_of[word]:
                self._add(Term(ids.make("t"), None, [word]))

    def _add(self, term: Term) -> None:
        self.terms.append(term)
        if term.node:
            self.term_ids[term.node] = term.id
        for word in term.words:
            self._terms_of[word].append(term)

    def words_of(self, node: Node) -> list[Word]:
        tokens = covered(node, "ag:Token")
        if tokens and all(token in self._by_token for token in tokens):
            return [self._by_token[token] for token in tokens]
        return self.index.under(node.spans)

    def targets(self, node: Node, level: str) -> list[str]:
        """The ids of the word forms or terms under a node: by its links where they hold, else by anchor."""
        if level == "wf":
            return [self.word_ids[word] for word in self.words_of(node)]
        linked = [node] if node in self.term_ids else node.links("ag:covers")
        if linked and all(target in self.term_ids for target in linked):
            return [self.term_ids[target] for target in linked]
        words = self.index.under(node.spans) or self.words_of(node)
        return list(dict.fromkeys(term.id for word in words for term in self._terms_of[word]))
