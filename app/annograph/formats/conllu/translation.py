"""The words and dependencies of other formats as CoNLL-U rows, in UD's tags."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from annograph import registry, tags
from annograph.formats.options import WriteContext
from annograph.model import Document, Node
from annograph.model.attachments import attachments
from annograph.model.words import Sentence, Word, WordIndex, covered, main_layer, sentences
from annograph.text.align import unescape

_CLAUSAL = ("xcomp", "ccomp", "csubj", "advcl", "acl")
_HIGHEST_CLIMB = 200


@dataclass(eq=False, slots=True)
class _Row:
    sentence: Sentence
    number: int
    form: str
    term: Node | None
    head: _Row | None = None
    label: str = "_"
    continues: _Row | None = None
    """The first row of the term that this row is a later token of."""
    further: list[tuple[int, str]] = field(default_factory=list)

    @property
    def part_of_speech(self) -> str:
        term = self.continues.term if self.continues else self.term
        return (term and registry.tagset("ud-pos").tag(term.categories())) or "_"


def translate(document: Document, context: WriteContext) -> str:
    layer = main_layer(document, "ag:Dependency") or main_layer(document, "ag:RootRelation")
    table = _Table(document, sentences(document, _token_layer(document, layer)), context)
    if layer:
        table.attach(layer)
    notes = (
        ["# dependencies = derived from constituent trees"] if layer and layer.is_a("ag:DerivedLayer") else []
    )
    paragraphs = document.of_type("ag:Paragraph", main_layer(document, "ag:Paragraph"))
    openers = {words[0]: node for node in paragraphs if (words := table.index.under(node.spans))}
    ids = [_cell(s.node.source_id if s.node else None).replace(" ", "_") for s in table.sentences]
    if "_" in ids or len(set(ids)) < len(ids):
        ids = [str(number) for number in range(1, len(ids) + 1)]
    lines = notes
    for sentence, id in zip(table.sentences, ids, strict=True):
        if paragraph := openers.get(sentence.words[0]):
            context.wrote(paragraph)
            lines.append("# newpar")
        lines += [f"# sent_id = {id}", *table.lines(sentence), ""]
    return "".join(line + "\n" for line in lines)


def _token_layer(document: Document, layer: Node | None) -> Node | None:
    """Of rival tokenisations, the one that the dependencies were made on."""
    words = (relation.link("ag:dependent") for relation in document.of_type("ag:Dependency", layer))
    tokens = next((covered(word, "ag:Token") for word in words if word), [])
    return tokens[0].layer if tokens else None


def _cell(value: str | None) -> str:
    return " ".join((value or "").split()) or "_"


def _label(relation: Node) -> str:
    """The relation in UD. One that UD has no counterpart for becomes a subtype of ``dep``."""
    universal = registry.tagset("ud-dependency")
    label, categories = relation.string("ag:label") or "", relation.categories()
    is_universal = label.partition(":")[0] in universal and not re.search(r"[\s|]", label)
    if is_universal and label != "root" and (not categories or tags.relation(label) in categories):
        return label
    translated = universal.tag(categories)
    if translated and translated not in ("dep", "root"):
        return translated
    subtype = "".join(filter(str.isalnum, label.lower()))
    return "dep" if subtype in ("", "dep", "dependent") else f"dep:{subtype}"


class _Table:
    def __init__(self, document: Document, found: list[Sentence], context: WriteContext) -> None:
        self.document = document
        self.sentences = found
        self.context = context
        self.index = WordIndex([word for sentence in found for word in sentence.words])
        self.rows: dict[Word, list[_Row]] = {}
        self.row_of: dict[Node, _Row] = {}
        self.parsed: set[Sentence] = set()
        for sentence in found:
            count = 0
            for word in sentence.words:
                count += len(self._add_rows(sentence, word, count))
        for row in list(self.row_of.values()):
            for word in self.index.under(row.term.spans)[1:] if row.term else []:
                later = self.rows[word][0]
                if later.term is None and later.sentence is row.sentence and later is not row:
                    later.continues = row

    def _form(self, word: Word) -> str:
        return _cell(self.document.text[word.span[0] : word.span[1]] if word.span else unescape(word.form))

    def _add_rows(self, sentence: Sentence, word: Word, count: int) -> list[_Row]:
        """A token with several terms of its own, such as a contraction, is a multiword token."""
        own = [term for term in word.terms if len(self.index.under(term.spans)) < 2]
        parts = {term.string("ag:form") or term.string("ag:lemma") or "": term for term in own}
        if len(parts) > 1 and "" not in parts:
            rows = [
                _Row(sentence, count + n, _cell(form), term)
                for n, (form, term) in enumerate(parts.items(), 1)
            ]
        else:
            rows = [_Row(sentence, count + 1, self._form(word), word.terms[0] if word.terms else None)]
        self.rows[word] = rows
        for node, row in ((word.token, rows[0]), *((row.term, row) for row in rows)):
            if node:
                self.row_of[node] = row
                self.context.wrote(node)
        return rows

    def _row(self, node: Node | None) -> _Row | None:
        if node and node not in self.row_of and (words := self.index.under(node.spans)):
            return self.rows[words[0]][0]
        return self.row_of.get(node) if node else None

    def attach(self, layer: Node) -> None:
        roots: dict[Sentence, dict[_Row, Node | None]] = {}
        basic: set[Node] = set()
        for word, (governor, relation) in attachments(self.document, layer).items():
            row, head = self._row(word), self._row(governor)
            if row is None or row.head:
                continue
            if governor is None:
                roots.setdefault(row.sentence, {})[row] = relation
            elif head and relation and head.sentence is row.sentence and not _is_above(row, head):
                row.head = head
                self.parsed.add(row.sentence)
                if relation.link("ag:dependent") is word:
                    row.label = _label(relation)
                    basic.add(relation)
                else:
                    clausal = head.part_of_speech in ("VERB", "AUX") or _label(relation) in _CLAUSAL
                    row.label = "mark" if clausal else "case"
        self.context.wrote_all(basic)
        for relation in self.document.of_type("ag:Dependency", layer):
            row, head = self._row(relation.link("ag:dependent")), self._row(relation.link("ag:head"))
            if relation not in basic and row and head and head is not row and head.sentence is row.sentence:
                row.further.append((head.number, _label(relation)))
                self.parsed.add(row.sentence)
                self.context.wrote(relation)
        self.parsed.update(roots)
        for sentence in self.sentences:
            if sentence in self.parsed:
                self._complete_tree(sentence, roots.get(sentence, {}))

    def _complete_tree(self, sentence: Sentence, roots: dict[_Row, Node | None]) -> None:
        """CoNLL-U wants one tree a sentence, so what has no head goes under the one root."""
        rows = [row for word in sentence.words for row in self.rows[word]]
        for row in rows:
            if row.continues and not row.head and not _is_above(row, row.continues):
                row.head, row.label = row.continues, "flat" if row.part_of_speech == "PROPN" else "fixed"
        dependents = Counter(row.head for row in rows)
        loose = [row for row in rows if not row.head]
        root = max(loose, key=lambda row: (roots.get(row) is not None, dependents[row]))
        root.label = "root"
        if stated := roots.get(root):
            self.context.wrote(stated)
        for row in loose:
            if row is root:
                continue
            is_mark = row.part_of_speech == "PUNCT" or not any(c.isalnum() for c in row.form)
            row.head, row.label = root, "punct" if is_mark else "dep"
            if not is_mark:
                message = f"{row.form!r} has no head in its sentence, and was attached to the root as dep"
                self.context.findings.report("info", "attached-to-root", message)

    def lines(self, sentence: Sentence) -> list[str]:
        if sentence.node:
            self.context.wrote(sentence.node)
        has_graph = any(row.further for word in sentence.words for row in self.rows[word])
        text, lines = [], []
        for word, following in zip_longest(sentence.words, sentence.words[1:]):
            is_joined = following and word.span and following.span and word.span[1] == following.span[0]
            form, rows, misc = self._form(word), self.rows[word], "SpaceAfter=No" if is_joined else "_"
            text.append(form if is_joined else form + " ")
            if len(rows) > 1:
                lines.append("\t".join([f"{rows[0].number}-{rows[-1].number}", form, *"_" * 7, misc]))
                misc = "_"
            lines += [_line(row, has_graph, misc) for row in rows]
        return ["# text = " + "".join(text).rstrip(), *lines]


def _is_above(row: _Row, lower: _Row | None) -> bool:
    """Two terms can share a row, which may close a cycle that the terms themselves do not have."""
    for _ in range(_HIGHEST_CLIMB):
        if lower is None or lower is row:
            break
        lower = lower.head
    return lower is row


def _line(row: _Row, has_graph: bool, misc: str) -> str:
    term, coarse = row.term, row.part_of_speech
    fine = term and (term.string("ag:fineLabel") or term.string("ag:label"))
    head = row.head.number if row.head else 0
    graph = sorted({(head, row.label), *row.further}) if has_graph else []
    cells = (
        str(row.number),
        row.form,
        _cell(term.string("ag:lemma") if term else None),
        coarse,
        _cell(None if fine == coarse else fine or None).replace(" ", "_"),
        "_",
        "_" if row.label == "_" else str(head),
        row.label,
        "|".join(f"{number}:{label}" for number, label in graph) or "_",
        misc,
    )
    return "\t".join(cells)
