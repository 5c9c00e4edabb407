"""Reading grammatical relations. Sentences are separated by blank lines."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from annograph import tags
from annograph.formats.gr import SENTENCE_MARK, notation
from annograph.formats.gr.locate import split_sentence
from annograph.formats.gr.notation import EMPTY, FIRST, STANFORD, Relation, Word
from annograph.formats.gr.order import certain_order, file_order, has_choice
from annograph.formats.options import ReadOptions
from annograph.model import Document, Node, Span
from annograph.model.node import Properties
from annograph.text.source import Source

_LIKE_A_RELATION = re.compile(r"[^\s(]+\(|\(|\S+ \([^\s]*,")
_LINE = re.compile(r"\S(?:.*\S)?")
_SENTENCE = re.compile(r"\S.*?(?:[.!?](?=\s)|\Z)", re.DOTALL)


@dataclass
class _Block:
    line: int
    text: str | None = None
    mark: str | None = None
    comments_before: list[tuple[str, int]] = field(default_factory=list)
    entries: list[Relation | tuple[str, int]] = field(default_factory=list)
    """Relations, and the lines that are none, with their numbers."""

    @property
    def relations(self) -> list[Relation]:
        return [entry for entry in self.entries if isinstance(entry, Relation)]


def _blocks(source: Source, document: Document) -> list[_Block]:
    blocks: list[_Block] = []
    is_open = False
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if not line:
            # A sentence may stand apart from its relations.
            is_open = is_open and not blocks[-1].relations
            continue
        mark = found[1] if (found := SENTENCE_MARK.match(line)) else None
        is_comment = not mark and line.startswith(("%", "#", ";"))
        relations, rest = ([], line) if mark or is_comment else notation.parse_line(line, number)
        is_text = mark or not (is_comment or relations or _LIKE_A_RELATION.match(line))
        if not is_open or (is_text and (blocks[-1].text is not None or blocks[-1].relations)):
            blocks.append(_Block(number))
            is_open = True
        block = blocks[-1]
        block.entries += relations
        if is_text:
            block.text, block.mark = line.partition("=")[2].strip() if mark else line, mark
            block.comments_before = [entry for entry in block.entries if not isinstance(entry, Relation)]
            block.entries = []
        elif rest:
            block.entries.append((rest, number))
            if not is_comment:
                message = f"{rest[:60]!r} is not a relation such as subj(head, dependent); it is kept as text"
                document.findings.report("violation", "malformed-relation", message, line=number)
    return blocks


def read(source: Source, document: Document, options: ReadOptions) -> None:
    blocks = _blocks(source, document)
    relations = [relation for block in blocks for relation in block.relations]
    if not relations and not any(block.mark for block in blocks):
        raise source.error("the file holds no relation such as subj(head, dependent)", 1, "no-relations")
    order = file_order(relations)
    if order is None and (doubtful := next(filter(has_choice, relations), None)):
        message = "nothing shows whether introducers come first or last; they are read as coming first"
        document.findings.report("warning", "argument-order-assumed", message, line=doubtful.line)
    styles = Counter(relation.style for relation in relations)
    style = styles.most_common(1)[0][0] if styles else None
    document.root.set("ag:dialect", style or order or FIRST)
    reader = _Reader(document, style, order or FIRST)
    for block, span in zip(blocks, _sentence_spans(blocks, document, options.text), strict=True):
        reader.read_block(block, span)


def _sentence_spans(blocks: list[_Block], document: Document, text: Source | None) -> list[Span | None]:
    if any(block.text for block in blocks):
        document.text = "".join(block.text + "\n" for block in blocks if block.text)
        spans: list[Span | None] = []
        begin = 0
        for block in blocks:
            spans.append((begin, begin + len(block.text)) if block.text else None)
            begin += len(block.text) + 1 if block.text else 0
        return spans
    if text is None:
        message = (
            "the file has no sentences, so its words have no anchors and stand in order of mention; "
            "pass the text with --text, one sentence a line"
        )
        document.findings.report("warning", "missing-text", message)
        return [None] * len(blocks)
    document.text = text.text
    wanted = [index for index, block in enumerate(blocks) if block.relations]
    lines = [found.span() for found in _LINE.finditer(text.text)]
    if len(lines) != len(wanted):
        whole = [(lines[0][0], lines[-1][1])] if lines else []
        lines = (
            whole if len(wanted) == 1 else [found.span() for found in _SENTENCE.finditer(text.text.rstrip())]
        )
    if len(lines) != len(wanted):
        message = f"the file has {len(wanted)} sentences and the text {len(lines)}, so nothing is anchored"
        document.findings.report("warning", "text-mismatch", message)
        return [None] * len(blocks)
    found = dict(zip(wanted, lines, strict=True))
    return [found.get(index) for index in range(len(blocks))]


class _Reader:
    def __init__(self, document: Document, style: str | None, order: str) -> None:
        self.document = document
        self.style = style
        self.order = order
        self.layer = document.add_layer("relations")
        self.scheme = "stanford-dependency" if style == STANFORD else "gr-dependency"
        self.terms: dict[Word, Node] = {}

    def read_block(self, block: _Block, span: Span | None) -> None:
        relations = block.relations
        is_sentence = bool(relations or block.text)
        types = ("ag:Sentence",) if is_sentence else ("ag:Structure",)
        comments = [self._add_line(*comment) for comment in block.comments_before]
        sentence = self.document.add(types, self.layer, kind="sentence", line=block.line)
        sentence.spans = (span,) if span else ()
        for comment in comments:
            comment.set("ag:partOf", sentence)
        if block.text:
            sentence.set("ag:sentenceLine", block.mark or "plain")
        mentions: dict[Word, int] = {}
        for relation in relations:
            for slot, argument in self._arguments(relation):
                if slot not in ("initial", "other") and (word := self._word(argument)):
                    mentions.setdefault(word, relation.line)
        self._add_words(mentions, sentence)
        for entry in block.entries:
            if isinstance(entry, Relation):
                self._add_relation(entry, sentence)
            else:
                self._add_line(*entry).set("ag:partOf", sentence)

    def _add_line(self, text: str, line: int) -> Node:
        return self.document.add(("ag:Structure",), self.layer, {"ag:text": text}, kind="line", line=line)

    def _arguments(self, relation: Relation) -> list[tuple[str, str]]:
        order = (has_choice(relation) and certain_order(relation)) or self.order
        slots = notation.slots(relation.label, len(relation.arguments), order)
        pairs = zip(slots, relation.arguments, strict=True)
        return [
            ("other" if slot == "conjunct" and stated == EMPTY else slot, stated) for slot, stated in pairs
        ]

    def _word(self, argument: str) -> Word | None:
        word = notation.parse_word(argument, self.style)
        return None if argument == EMPTY or word.number == 0 else word

    def _add_words(self, mentions: dict[Word, int], sentence: Node) -> None:
        """One term for each distinct argument of the sentence, on its token where the text shows which."""
        self.terms = {}
        unplaced = sorted(mentions, key=lambda word: word.number or 0)
        if sentence.extent is None:
            for word in unplaced:
                self._add_term(word, ("ag:Token", "ag:Term"), sentence, mentions[word]).set(
                    "ag:form", word.name
                )
            return
        is_tokenised = sentence.get("ag:sentenceLine") == "tokens"
        spans, words = split_sentence(self.document.text, sentence.extent, unplaced, is_tokenised)
        at_place: dict[int | None, Word] = {}
        for word in unplaced:
            at_place.setdefault(words.place(word), word)
        tokens = []
        for place, (span, form) in enumerate(zip(spans, words.forms, strict=True)):
            if placed := at_place.get(place):
                token = self._add_term(placed, ("ag:Token", "ag:Term"), sentence, mentions[placed])
            else:
                token = self.document.add(("ag:Token",), self.layer, kind="token", line=sentence.line)
            token.spans = (span,)
            token.properties.setdefault("ag:form", form)
            tokens.append(token)
        for word in unplaced:
            if word in self.terms:
                continue
            term = self._add_term(word, ("ag:Term",), sentence, mentions[word])
            if (shared := words.place(word)) is not None:
                term.spans = tokens[shared].spans
                term.set("ag:covers", tokens[shared])
            else:
                problem = "fits several words" if words.candidates(word.name) else "fits no word"
                message = f"{word.name!r} {problem} of its sentence; to anchor it, number it as in word:3"
                self.document.findings.report("warning", "word-not-located", message, line=term.line)

    def _add_term(self, word: Word, types: tuple[str, ...], sentence: Node, line: int) -> Node:
        properties: Properties = {"ag:form" if self.style == STANFORD else "ag:lemma": word.name}
        term = self.terms[word] = self.document.add(types, self.layer, properties, kind="word", line=line)
        term.set("ag:sentence", sentence)
        term.set("ag:affix", word.affix)
        term.set("ag:wordNumber", word.number)
        term.set("ag:label", word.tag)
        term.set("ag:category", tags.word_tag(word.tag) if word.tag else None)
        return term

    def _add_relation(self, relation: Relation, sentence: Node) -> None:
        arguments = self._arguments(relation)
        names = [slot for slot, _ in arguments]
        properties: Properties = {"ag:label": relation.label, "ag:partOf": sentence}
        node = self.document.add(
            ("ag:Dependency",), self.layer, properties, kind="relation", line=relation.line
        )
        node.set("ag:category", tags.relation(relation.label, self.scheme))
        if names != ["head", "dependent"]:
            node.set("ag:argumentOrder", " ".join(names))
        conjuncts = []
        for slot, argument in arguments:
            word = self._word(argument)
            if slot == "other":
                self.document.add_feature(node, "argument", argument)
            elif slot == "initial":
                node.set("ag:initialRelation", argument if word else None)
            elif slot == "conjunct":
                conjuncts += [self.terms[word]] if word else []
            elif word:
                node.set(f"ag:{slot}", self.terms[word])
        if "ag:head" not in properties and relation.label.lower() == "root":
            node.types = ("ag:RootRelation",)
        elif len(arguments) == 1:
            # RASP's passive(verb) states a feature of one word, and relates nothing.
            node.types = ("ag:Structure",)
        for conjunct in conjuncts:
            further = {name: value for name, value in properties.items() if name != "ag:argumentOrder"}
            further |= {"ag:dependent": conjunct, "ag:partOf": node}
            self.document.add(("ag:Dependency",), self.layer, further, kind="relation", line=relation.line)
