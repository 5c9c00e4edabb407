"""Writing grammatical relations."""

from __future__ import annotations

import re
from collections.abc import Iterator

from annograph import registry
from annograph.formats.gr import notation
from annograph.formats.gr.locate import SentenceWords
from annograph.formats.gr.notation import EMPTY, FIRST, LAST, LISTS, STANFORD, Word
from annograph.formats.options import WriteContext
from annograph.model import Document, Node
from annograph.model.words import Sentence, WordIndex, covered, main_layer, sentences

_ENDS = ("head", "dependent", "introducer")


def write(document: Document, context: WriteContext) -> str:
    if document.format == "gr" and context.variant in (None, document.dialect):
        blocks = list(_own_blocks(document, context))
    else:
        blocks = list(_ForeignWriter(document, context).blocks())
    return "\n".join("".join(line + "\n" for line in block) for block in blocks)


def _own_blocks(document: Document, context: WriteContext) -> Iterator[list[str]]:
    parts = document.referrers("ag:partOf")
    context.wrote_all(
        node for node in document.nodes.values() if node.is_a("ag:Token") or node.is_a("ag:Term")
    )
    for block in document.nodes.values():
        if "ag:partOf" in block.properties or block.types not in (("ag:Sentence",), ("ag:Structure",)):
            continue
        lines = []
        for entry in parts.get(block, ()):
            conjuncts = parts.get(entry, [])
            lines.append(entry.string("ag:text") or _own_relation(entry, conjuncts, document.dialect))
            context.wrote(entry, *conjuncts, *entry.links("ag:feature"))
        if kind := block.string("ag:sentenceLine"):
            place = sum(entry.position < block.position for entry in parts.get(block, ()))
            lines.insert(place, notation.TEXT_MARKS.get(kind, "") + document.text_of(block))
        context.wrote(block)
        yield lines


def _own_word(term: Node | None, style: str | None) -> str:
    if term is None:
        return "ROOT-0" if style == STANFORD else EMPTY
    name = term.string("ag:form" if style == STANFORD else "ag:lemma") or term.string("ag:form") or EMPTY
    word = Word(name, term.string("ag:affix"), term.integer("ag:wordNumber"), term.string("ag:label"))
    return notation.spell_word(word, style)


def _own_relation(node: Node, conjuncts: list[Node], style: str | None) -> str:
    others = (value for _, value in node.features())
    further = (conjunct.link("ag:dependent") for conjunct in conjuncts)
    arguments = []
    for slot in (node.string("ag:argumentOrder") or "head dependent").split():
        if slot in _ENDS or slot == "conjunct":
            arguments.append(
                _own_word(node.link(f"ag:{slot}") if slot in _ENDS else next(further, None), style)
            )
        else:
            stated = (node.string("ag:initialRelation") if slot == "initial" else next(others, None)) or EMPTY
            arguments.append(f"|{stated}|" if style == LISTS and stated != EMPTY else stated)
    return notation.spell_relation(node.string("ag:label") or "dependent", arguments, style)


class _ForeignWriter:
    """Each sentence as a comment, then its relations, whose words get a number where a reader needs one."""

    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.order = LAST if context.variant == LAST else FIRST
        self.sentences = [
            Sentence(sentence.node, [part for word in sentence.words for part in word.parts()])
            for sentence in sentences(document)
        ]
        self.index = WordIndex([word for sentence in self.sentences for word in sentence.words])
        self.places: dict[object, tuple[int, int]] = {}
        for number, sentence in enumerate(self.sentences):
            for place, word in enumerate(sentence.words):
                self.places |= dict.fromkeys((word, word.token, *word.terms), (number, place))
        self.places.pop(None, None)

    def _place(self, node: Node | None) -> tuple[int, int] | None:
        if node is None:
            return None
        candidates = (node, *covered(node, "ag:Token"), *self.index.under(node.spans))
        return next((self.places[found] for found in candidates if found in self.places), None)

    def blocks(self) -> Iterator[list[str]]:
        by_sentence: dict[int, list[Node]] = {}
        for relation in self.document.of_type("ag:Dependency", main_layer(self.document, "ag:Dependency")):
            head, dependent = (self._place(relation.link(f"ag:{end}")) for end in _ENDS[:2])
            if head and dependent and head[0] == dependent[0]:
                by_sentence.setdefault(head[0], []).append(relation)
        for number, sentence in enumerate(self.sentences):
            yield list(self._block(number, sentence, by_sentence.get(number, [])))

    def _block(self, number: int, sentence: Sentence, relations: list[Node]) -> Iterator[str]:
        words = SentenceWords(["_".join(word.form.split()) or EMPTY for word in sentence.words])
        self.context.wrote_all(filter(None, (sentence.node, *(word.token for word in sentence.words))))
        yield notation.TEXT_MARKS["tokens"] + " ".join(words.forms)
        spelled: dict[Node | None, str] = {}
        for relation in relations:
            for end in _ENDS:
                term = relation.link(f"ag:{end}")
                if term and term not in spelled and (place := self._place(term)) and place[0] == number:
                    spelled[term] = self._spell(term, place[1], words)
            yield self._relation(relation, spelled)
        for word in sentence.words:
            if word.token and word.token not in spelled:
                self.context.lose("ag:Term", word.token.is_a("ag:Term"))
                for name in ("ag:lemma", "ag:label"):
                    self.context.lose(name, name in word.token.properties)

    def _spell(self, term: Node, place: int, words: SentenceWords) -> str:
        word = Word(term.string("ag:lemma") or words.forms[place])
        self.context.wrote(term)
        self.context.lose("ag:label", "ag:label" in term.properties)
        if words.place(word) != place:
            word = word._replace(number=place + 1)
        return notation.spell_word(word, None)

    def _relation(self, relation: Node, spelled: dict[Node | None, str]) -> str:
        known, stated = registry.tagset("gr-dependency"), relation.string("ag:label") or "dependent"
        label = known.tag(relation.categories()) or re.sub(r"^[%#;]|[\s(),]+", "_", stated)
        if stated in known and known.category(stated) in relation.categories():
            label = stated
        values = {end: spelled.get(relation.link(f"ag:{end}"), EMPTY) for end in _ENDS}
        values["initial"] = re.sub(r'[\s(),"]+', "_", relation.string("ag:initialRelation") or EMPTY)
        count = 4 if values["initial"] != EMPTY and notation.takes_introducer(label) else 3
        if label in ("obj", "obj2", "comp", "arg") and values["introducer"] == values["initial"] == EMPTY:
            count = 2
        slots = notation.slots(label, 3 if label.lower() == "conj" else count, self.order)
        self.context.wrote(relation)
        self.context.lose(
            "ag:introducer", "ag:introducer" in relation.properties and "introducer" not in slots
        )
        return notation.spell_relation(label, [values[slot] for slot in slots], None)
