"""Bracketed trees to constituents, words and traces."""

from __future__ import annotations

from collections import defaultdict

from annograph import tags
from annograph.formats.options import ReadOptions
from annograph.formats.ptb.brackets import Bracket, Entry, parse
from annograph.formats.ptb.conventions import Conventions
from annograph.formats.raw_text import find_in_text, hull
from annograph.model import Document, Node, Value
from annograph.model.node import Properties
from annograph.model.trees import split_label, trace_index
from annograph.text.align import rebuild_text, unescape
from annograph.text.source import Source

_TAGGED_WORD = ("ag:Token", "ag:Term", "ag:Constituent")
_SENTENCE_NOTES = ("ID", "META", "METADATA")


def read(source: Source, document: Document, options: ReadOptions) -> None:
    """Add a layer of trees, anchored on the document's text if it has one, else on `options.text`."""
    entries = parse(source, document.findings)
    if not any(entry.roots for entry in entries):
        raise source.error("the file holds no bracketed tree", 1, "no-trees")
    builder = _Builder(source, document, Conventions(entries))
    for entry in entries:
        builder.add_entry(entry)
    builder.anchor(options.text)


class _Builder:
    def __init__(self, source: Source, document: Document, conventions: Conventions) -> None:
        self.source = source
        self.document = document
        self.conventions = conventions
        self.layer = document.add_layer("trees", line=1)
        if document.format != "ptb":
            self.layer.set("ag:sourceFormat", "ptb")
        if conventions.lemma_after_hyphen:
            self.layer.set("ag:lemmaSeparator", "-")
        self.tokens: list[Node] = []
        self.sentence_ends: set[int] = set()
        self.stretches: list[tuple[Node, int, int]] = []
        """Each phrase and sentence with the range of its tokens."""
        self.phrase_categories: dict[str, list[Value]] = {}
        self.word_categories: dict[str, Value | None] = {}
        self.indexed: list[Node] = []
        self.traces: list[Node] = []

    def add_entry(self, entry: Entry) -> None:
        comment = "\n".join(entry.comments) or None
        if not entry.roots:
            self.layer.set("ag:comment", comment)
            return
        first = len(self.tokens)
        self.sentence = self.document.add(("ag:Sentence",), self.layer, kind="tree", line=entry.roots[0].line)
        self.sentence.set("ag:comment", comment)
        for root in entry.roots:
            self._add_bracket(root, {"ag:sentence": self.sentence}, 0, False)
        self.stretches.append((self.sentence, first, len(self.tokens)))
        self.sentence_ends.add(len(self.tokens) - 1)
        if self.indexed or self.traces:
            self._link_indices()

    def _add_bracket(self, bracket: Bracket, properties: Properties, depth: int, in_note: bool) -> None:
        label, children = bracket.label, bracket.children
        if label:
            properties["ag:label"] = label
        if bracketed := self.conventions.bracketed_word(bracket):
            children = [bracketed]
        words = [child for child in children if isinstance(child, str)]
        in_note = in_note or (depth == 1 and label in _SENTENCE_NOTES)
        first = len(self.tokens)
        is_leaf = bool(words) and len(words) == len(children)
        if is_leaf and (in_note or label == "CODE"):
            properties["ag:form"] = " ".join(words)
            node = self._add(("ag:Constituent", "ag:TreeNote"), properties, "node", bracket.line)
        elif is_leaf and self.conventions.is_tag(label):
            node = self._add_tagged(label, words, properties, bracket.line)
        else:
            node = self._add_phrase(label, properties, bracket.line)
            for index, child in enumerate(children):
                place: Properties = {"ag:parent": node, "ag:index": index}
                if isinstance(child, str):
                    self._add_untagged(label, child, place, bracket.line)
                else:
                    self._add_bracket(child, place, depth + 1, in_note)
            self.stretches.append((node, first, len(self.tokens)))
        if bracketed:
            node.set("ag:wordInBrackets", True)
        if label[-1:].isdecimal() and ("-" in label or "=" in label or "_" in label):
            self.indexed.append(node)

    def _add(self, types: tuple[str, ...], properties: Properties, kind: str, line: int) -> Node:
        return self.document.add(types, self.layer, properties, kind=kind, line=line)

    def _add_phrase(self, label: str, properties: Properties, line: int) -> Node:
        if label not in self.phrase_categories:
            self.phrase_categories[label] = list(tags.phrase(label)) if label else []
        if categories := self.phrase_categories[label]:
            properties["ag:category"] = categories[0] if len(categories) == 1 else categories.copy()
        return self._add(("ag:Constituent",), properties, "node", line)

    def _add_tagged(self, label: str, words: list[str], properties: Properties, line: int) -> Node:
        if self.conventions.is_empty(label, words[0]):
            return self._add_empty(("ag:Constituent", "ag:EmptyElement"), " ".join(words), properties, line)
        form, lemma = self.conventions.form_and_lemma(words)
        if label not in self.word_categories:
            self.word_categories[label] = tags.word_tag(label) or tags.word_tag(split_label(label).base)
        node = self._add_token(_TAGGED_WORD, form, properties, line)
        node.set("ag:lemma", lemma)
        node.set("ag:category", self.word_categories[label])
        return node

    def _add_untagged(self, parent_label: str, word: str, properties: Properties, line: int) -> None:
        if self.conventions.is_empty(parent_label, word):
            self._add_empty(("ag:EmptyElement",), word, properties, line)
        else:
            self._add_token(("ag:Token",), word, properties, line)

    def _add_token(self, types: tuple[str, ...], form: str, properties: Properties, line: int) -> Node:
        properties["ag:form"] = form
        properties["ag:sentence"] = self.sentence
        self.tokens.append(self._add(types, properties, "word", line))
        return self.tokens[-1]

    def _add_empty(self, types: tuple[str, ...], form: str, properties: Properties, line: int) -> Node:
        properties["ag:form"] = form
        node = self._add(types, properties, "empty", line)
        if trace_index(form):
            self.traces.append(node)
        return node

    def _link_indices(self) -> None:
        labels = {node: split_label(node.string("ag:label") or "") for node in self.indexed}
        bearers: dict[str | None, list[Node]] = defaultdict(list)
        gapped: dict[str | None, Node] = {}
        for node, label in labels.items():
            bearers[label.index_].append(node)
        for node, label in labels.items():
            if label.gap:
                # Later treebanks put "=1" on both counterparts; the Penn Treebank has "-1" on the first.
                model = bearers[label.gap][0] if bearers[label.gap] else gapped.setdefault(label.gap, node)
                node.set("ag:parallelTo", None if model is node else model)
        for trace in self.traces:
            index = trace_index(trace.string("ag:form") or "") or ""
            candidates = bearers[index][:3] or ([gapped[index]] if index in gapped else [])
            own = (trace, trace.link("ag:parent"))
            antecedent = next((node for node in candidates if node not in own), None)
            trace.set("ag:antecedent", antecedent or self.document.missing(index, line=trace.line))
        self.indexed, self.traces = [], []

    def anchor(self, raw: Source | None) -> None:
        spans = find_in_text(self.document, self.tokens, self.source, raw)
        if spans is None:
            forms = [unescape(token.string("ag:form") or "") for token in self.tokens]
            gaps = ["\n" if index in self.sentence_ends else " " for index in range(len(forms))]
            self.document.text, spans = rebuild_text(forms, gaps)
            self.document.root.set("ag:textRebuilt", True)
        for token, span in zip(self.tokens, spans, strict=True):
            token.spans = (span,) if span else ()
        for node, first, last in self.stretches:
            node.spans = hull(spans, first, last)
