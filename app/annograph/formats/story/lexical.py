"""The fields that tie parts of speech, stems and senses into terms."""

from __future__ import annotations

import re

from annograph.formats.story.references import Linker, Speller
from annograph.model import Node
from annograph.model.values import real_number

_WORD_ID = re.compile(r"WID-(\d{8})-([A-Za-z])-")
_ID_AT_START = r"\s*[\w.-]+"


def _cover_word(linker: Linker, term: Node, word: Node) -> None:
    """A term covers tokens, also where the file names their multiword."""
    term.spans = word.spans
    if word.is_a("ag:Multiword"):
        term.set("ag:multiword", word)
        for token in word.links("ag:covers"):
            term.add("ag:covers", token)
    else:
        term.set("ag:covers", word)
    linker.terms.setdefault(word, term)


def _word_of(term: Node) -> Node | None:
    return term.link("ag:multiword") or term.link("ag:covers")


class TaggedWord:
    """The token or multiword that a part of speech is given to."""

    pattern = _ID_AT_START

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        _cover_word(linker, node, linker.resolve(stated.strip(), "token", node))

    def write(self, speller: Speller, node: Node) -> str:
        return speller.id_of(_word_of(node))


def lemma_holder(stem: Node) -> Node:
    """The stem's term; or the stem itself where it has no term, or where an earlier stem took it."""
    return stem if "ag:lemma" in stem.properties else stem.link("ag:stemOf") or stem


class Stem:
    """The spec has stems point at a token or multiword; real files point at its part of speech."""

    pattern = _ID_AT_START + r"\s+\S.*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        stated_id, lemma = stated.strip().split(None, 1)
        target: Node | None = linker.resolve(stated_id, "pos", node)
        assert target is not None
        if target.is_a("ag:Token") or target.is_a("ag:Multiword"):
            word, target = target, linker.terms.get(target)
            if target is None:
                node.types = ("ag:Term", *node.types)
                _cover_word(linker, node, word)
            else:
                node.set("ag:covers", word)
        if target is not None:
            node.set("ag:stemOf", target)
            node.spans = target.spans
        is_free = target is not None and target.is_a("ag:Term") and "ag:lemma" not in target.properties
        (target if target and is_free else node).set("ag:lemma", lemma)

    def write(self, speller: Speller, node: Node) -> str:
        target = _word_of(node) or node.link("ag:stemOf")
        return f"{speller.id_of(target)} {lemma_holder(node).string('ag:lemma') or ''}"


class WordId:
    """A WordNet word id, or a word such as ``NO_SENSE``. The synset is worked out from it for joins."""

    pattern = ".*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        node.set("ag:label", stated.strip() or None)
        if found := _WORD_ID.match(stated.strip()):
            node.set("ag:synset", f"{found[1]}-{found[2].lower().replace('j', 'a')}")

    def write(self, speller: Speller, node: Node) -> str:
        return node.string("ag:label") or ""


class Evidence:
    """Nothing, a score, or a type and its content."""

    pattern = "[^,]*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        kind, colon, content = stated.strip().partition(":")
        if colon:
            node.set("ag:evidenceType", kind)
            node.set("ag:evidence", content or None)
        elif kind:
            score = real_number(kind)
            node.set("ag:confidence" if isinstance(score, float) else "ag:evidence", score)

    def write(self, speller: Speller, node: Node) -> str:
        kind, content = node.string("ag:evidenceType"), node.string("ag:evidence")
        if kind is not None:
            return f"{kind}:{content or ''}"
        return content or node.string("ag:confidence") or ""


def attach_sense(linker: Linker, sense: Node) -> None:
    """Give the sense to the term that it names, or else to the term of its word."""
    word, named = sense.link("ag:covers"), sense.link("ag:annotates")
    term = named if named and named.is_a("ag:Term") else word and linker.terms.get(word)
    if term:
        term.add("ag:sense", sense)
    sense.spans = (word.spans if word else ()) or (term.spans if term else ())
