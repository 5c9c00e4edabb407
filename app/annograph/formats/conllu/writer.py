"""CoNLL-U: as it was read if the document came from CoNLL-U, else translated to UD's tags."""

from __future__ import annotations

import re
from collections import defaultdict

from annograph.formats.conllu.features import spell_comment, spell_feature
from annograph.formats.conllu.rows import COLUMNS
from annograph.formats.conllu.translation import translate
from annograph.formats.options import WriteContext
from annograph.model import Document, Node

_BREAK = re.compile(r"[\t\n\r]")
_ROW_CLASSES = frozenset({"ag:Token", "ag:Term", "ag:EmptyElement"})


def write(document: Document, context: WriteContext) -> str:
    for layer in document.layers:
        origin = layer.string("ag:sourceFormat") or document.format
        if origin == "conllu" and not layer.is_a("ag:DerivedLayer") and _has_row_ids(document, layer):
            return _Restorer(document, layer, context).text()
    return translate(document, context)


def _has_row_ids(document: Document, layer: Node) -> bool:
    """On the way through XCES, the numbers of the rows become XML ids, and cannot be written back."""
    ids = (term.source_id or "" for term in document.of_type("ag:Term", layer))
    return document.format == "conllu" or any(map(str.isdecimal, ids))


class _Restorer:
    def __init__(self, document: Document, layer: Node, context: WriteContext) -> None:
        self.document = document
        self.layer = layer
        self.context = context
        self.columns = (layer.string("ag:columns") or "").split() or list(COLUMNS)
        self.sentences: list[Node] = []
        self.members: dict[Node | None, list[Node]] = defaultdict(list)
        self.basic: dict[Node | None, list[Node]] = defaultdict(list)
        self.enhanced: dict[Node | None, list[Node]] = defaultdict(list)
        for node in document.nodes.values():
            if node.layer is not layer:
                continue
            if not _ROW_CLASSES.isdisjoint(node.types):
                self.members[node.link("ag:sentence")].append(node)
            elif "ag:Dependency" in node.types or "ag:RootRelation" in node.types:
                self.basic[node.link("ag:dependent")].append(node)
            elif "ag:EnhancedDependency" in node.types:
                self.enhanced[node.link("ag:dependent")].append(node)
            elif "ag:Sentence" in node.types:
                self.sentences.append(node)
            elif "ag:Structure" in node.types:
                self.members[node.link("ag:partOf")].append(node)
            elif "ag:Paragraph" in node.types:
                context.wrote(node)

    def text(self) -> str:
        blocks = [self._block(owner) for owner in (*self.sentences, self.layer)]
        return "".join("\n".join(lines) + "\n\n" for lines in blocks if lines)

    def _block(self, owner: Node) -> list[str]:
        comments, members = owner.links("ag:feature"), self.members[owner]
        self.context.wrote(owner, *comments, *members)
        text = self.document.text_of(owner)
        lines = [spell_comment(comment, text) for comment in comments]
        for member in members:
            lines.append(member.string("ag:text") or self._row(member, owner))
        return lines

    def _row(self, node: Node, sentence: Node) -> str:
        cells = {
            "ID": node.source_id,
            "FORM": node.string("ag:form"),
            "LEMMA": node.string("ag:lemma"),
            "UPOS": node.string("ag:label"),
            "XPOS": node.string("ag:fineLabel"),
        }
        for arc in self._within(self.basic.get(node, []), sentence)[:1]:
            cells["HEAD"] = _head(arc, "0" if arc.is_a("ag:RootRelation") else "_")
            cells["DEPREL"] = arc.string("ag:label")
            self.context.wrote(arc)
        if arcs := self._within(self.enhanced.get(node, []), sentence):
            cells["DEPS"] = "|".join(f"{_head(arc, '0')}:{arc.string('ag:label') or '_'}" for arc in arcs)
            self.context.wrote(*arcs)
        for feature in node.links("ag:feature"):
            if feature.is_a("ag:ColumnFeature"):
                column, item = feature.string("ag:name") or "", feature.string("ag:value") or ""
            else:
                column = "FEATS" if feature.is_a("ag:MorphologicalFeature") else "MISC"
                item = spell_feature(feature)
            held = cells.get(column)
            cells[column] = item if held is None else f"{held}|{item}"
            if column in self.columns:
                self.context.wrote(feature)
        return "\t".join([_BREAK.sub(" ", cells.get(column) or "_") for column in self.columns])

    @staticmethod
    def _within(arcs: list[Node], sentence: Node) -> list[Node]:
        """An id names a word of the same sentence, so an arc that was edited to lead out of it is lost."""
        heads = [(arc, arc.link("ag:head")) for arc in arcs]
        return [arc for arc, head in heads if not head or head.link("ag:sentence") in (sentence, None)]


def _head(arc: Node, default: str) -> str:
    return arc.string("ag:head") or default
