"""CoNLL-U rows to tokens, terms and dependencies."""

from __future__ import annotations

from annograph import tags
from annograph.formats.conllu import features
from annograph.formats.conllu.rows import (
    COLUMNS,
    DEPREL,
    DEPS,
    FORM,
    HEAD,
    ID,
    MISC,
    Block,
    blocks,
    extra_columns,
    file_columns,
)
from annograph.formats.conllu.surface import Surface
from annograph.formats.options import ReadOptions
from annograph.model import Document, Node
from annograph.model.node import Properties
from annograph.text.source import Source


def read(source: Source, document: Document, options: ReadOptions) -> None:
    lines = source.text.split("\n")
    columns = file_columns(source.text, lines)
    reader = _Reader(document, columns)
    for block in blocks(lines, columns, document.findings):
        reader.add_block(block)
    if not reader.surface.tokens:
        raise source.error("the file holds no CoNLL-U row: an id and a form, parted by a tab", 1, "no-rows")
    reader.surface.anchor(source, options.text)


class _Reader:
    def __init__(self, document: Document, columns: tuple[str, ...]) -> None:
        self.document = document
        self.layer = document.add_layer("conllu", line=1)
        self.layer.set("ag:columns", None if columns == COLUMNS else " ".join(columns))
        self.extra_columns = extra_columns(columns)
        self.morphology = features.SharedFeatures(document, features.MORPHOLOGY)
        self.miscellany = features.SharedFeatures(document, features.MISCELLANY)
        self.surface = Surface(document, self.layer)

    def add_block(self, block: Block) -> None:
        document = self.document
        if not block.rows:
            self._keep_unreadable(block, self.layer)
            for _, comment in block.comments:
                features.add_comment(document, self.layer, comment)
            return
        stated = (features.split_comment(comment) for _, comment in block.comments if "sent_id" in comment)
        id = next((value.strip() for _, name, _, value in stated if name == "sent_id" and value), None)
        line = (block.comments or block.rows)[0][0]
        sentence = document.add(("ag:Sentence",), self.layer, id=id, kind="sentence", line=line)
        comments = [features.add_comment(document, sentence, comment) for _, comment in block.comments]
        nodes = self._add_words(block, sentence)
        self.surface.end_sentence(sentence, comments)
        self._add_arcs(block, sentence, nodes)
        self._keep_unreadable(block, sentence)

    def _keep_unreadable(self, block: Block, owner: Node) -> None:
        for line, text in block.unreadable:
            properties: Properties = {"ag:name": "line", "ag:text": text, "ag:partOf": owner}
            self.document.add(("ag:Structure",), self.layer, properties, kind="line", line=line)

    def _add_words(self, block: Block, sentence: Node) -> list[Node]:
        nodes = []
        multiword: Node | None = None
        first_covered = last_covered = previous = 0
        for line, row in block.rows:
            id = row[ID]
            if "-" in id:
                first_covered, last_covered = map(int, id.split("-"))
                node = multiword = self._add_row(("ag:Token",), row, sentence, line)
                self.surface.add_token(node, row[FORM], row[MISC])
            elif "." in id:
                node = self._add_row(("ag:EmptyElement",), row, sentence, line)
            else:
                number = int(id)
                if number != previous + 1:
                    message = f"the word id is {id}, where {previous + 1} should come"
                    self.document.findings.report("warning", "id-out-of-order", message, line=line)
                previous = number
                if multiword and first_covered <= number <= last_covered:
                    node = self._add_row(("ag:Term",), row, sentence, line)
                    node.properties["ag:covers"] = multiword
                    self.surface.parts[multiword].append(node)
                else:
                    node = self._add_row(("ag:Token", "ag:Term"), row, sentence, line)
                    self.surface.add_token(node, row[FORM], row[MISC])
            nodes.append(node)
        if multiword and not first_covered <= last_covered <= previous:
            message = f"the multiword token {multiword.source_id} names words that the sentence does not have"
            self.document.findings.report("violation", "broken-range", message, line=multiword.line)
        return nodes

    def _add_row(self, types: tuple[str, ...], row: list[str], sentence: Node, line: int) -> Node:
        id, form, lemma, coarse, fine, morphology = row[:HEAD]
        properties: Properties = {"ag:form": form, "ag:sentence": sentence}
        if lemma != "_" or (form == "_" and coarse in ("PUNCT", "SYM")):
            properties["ag:lemma"] = lemma
        if coarse != "_":
            properties["ag:label"] = coarse
        if fine != "_":
            properties["ag:fineLabel"] = fine
        if category := tags.part_of_speech(coarse.strip("_"), fine.strip("_")):
            properties["ag:category"] = category
        node = self.document.add(types, self.layer, properties, id=id, scope=sentence.id, line=line)
        if held := self.morphology.of_column(morphology) + self.miscellany.of_column(row[MISC]):
            properties["ag:feature"] = held
        for name, value in zip(self.extra_columns, row[len(COLUMNS) :], strict=True):
            if value != "_":
                self.document.add_feature(node, name, value).types = features.EXTRA_COLUMN
        return node

    def _add_arcs(self, block: Block, sentence: Node, nodes: list[Node]) -> None:
        by_id = {row[ID]: node for (_, row), node in zip(reversed(block.rows), reversed(nodes), strict=True)}
        heads: dict[Node, Node] = {}

        def add_arc(class_name: str, kind: str, dependent: Node, head: str, label: str) -> None:
            properties: Properties = {"ag:dependent": dependent}
            if head not in ("0", "_"):
                properties["ag:head"] = by_id.get(head) or self.document.missing(head, line=dependent.line)
            if label != "_":
                properties["ag:label"] = label
                if category := tags.relation(label):
                    properties["ag:category"] = category
            self.document.add(
                (class_name,), self.layer, properties, kind=kind, scope=sentence.id, line=dependent.line
            )

        for (line, row), node in zip(block.rows, nodes, strict=True):
            head, label = row[HEAD], row[DEPREL]
            if head == "0":
                add_arc("ag:RootRelation", "root", node, head, label)
            elif head != "_" or label != "_":
                add_arc("ag:Dependency", "dep", node, head, label)
                if head in by_id:
                    heads[node] = by_id[head]
            if row[DEPS] == "_":
                continue
            arcs = [arc.partition(":") for arc in row[DEPS].split("|")]
            if all(head and head != "_" and label for head, _, label in arcs):
                for head, _, label in arcs:
                    add_arc("ag:EnhancedDependency", "enhanced", node, head, label)
            else:
                message = f"DEPS is {row[DEPS][:40]!r}, not a list of head:relation; it is kept as a feature"
                self.document.findings.report("violation", "unreadable-deps", message, line=line)
                self.document.add_feature(node, "DEPS", row[DEPS]).types = features.EXTRA_COLUMN
        self._report_cycle(heads)

    def _report_cycle(self, heads: dict[Node, Node]) -> None:
        reached_from: dict[Node, Node] = {}
        for start in heads:
            word = start
            while word in heads and word not in reached_from:
                reached_from[word] = start
                word = heads[word]
            if reached_from.get(word) is start:
                message = f"the heads of word {word.source_id} lead back to it, and never to the root"
                self.document.findings.report(
                    "violation", "dependency-cycle", message, line=word.line, node=word.id
                )
