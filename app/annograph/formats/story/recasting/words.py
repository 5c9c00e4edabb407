"""Text, tokens, multiwords, sentences, parts of speech, stems and senses."""

from __future__ import annotations

import re

from annograph import registry
from annograph.formats.story.recasting.draft import Draft
from annograph.model import Node
from annograph.text.align import BRACKET_ESCAPES

_ESCAPES = str.maketrans({bracket: escape for escape, bracket in BRACKET_ESCAPES.items()})
_TAG_SPELLINGS = {"-LRB-": "(", "-RRB-": ")"}
_WORDNET_30 = re.compile(r"(?:eng|ili)-30-(\d{8})-([nvars])")
_DEFAULT_WORDNET = "edu.princeton.wordnet.30"
_SENSE_PROPERTIES = ("ag:label", "ag:value", "ag:resource", "ag:synset", "ag:annotates", "ag:senseStem")


def add_words(draft: Draft) -> None:
    block = draft.desc("char")
    for node in draft.source.of_type("ag:CharacterBlock"):
        draft.claim(node, block)
    _add_regions(draft)
    _add_tokens(draft)
    terms = [term for sentence in draft.sentences for word in sentence.words for term in word.terms]
    for node in (*draft.source.of_type("ag:Multiword"), *terms):
        if len(tokens := draft.under(node)) > 1:
            multiword = draft.shared_desc("colloc", tokens)
            if not node.is_a("ag:Term"):
                draft.claim(node, multiword)
    for sentence in draft.sentences:
        tokens = [draft.tokens[word] for word in sentence.words if word in draft.tokens]
        if sentence.node and tokens:
            draft.claim(sentence.node, draft.desc("sentence", None, tokens))
    _add_terms(draft, terms)


def _add_regions(draft: Draft) -> None:
    regions = draft.source.of_type("ag:TextRegion")
    for region in (region for region in regions if region.layer is regions[0].layer):
        made = draft.desc("text", {"ag:label": region.string("ag:label") or "TEXT"})
        made.spans = region.spans
        draft.claim(region, made, "ag:label")
    if not regions and draft.source.text:
        draft.desc("text", {"ag:label": "TEXT"}).spans = ((0, len(draft.source.text)),)


def _add_tokens(draft: Draft) -> None:
    for word in (word for sentence in draft.sentences for word in sentence.words):
        if word.span:
            token = draft.tokens[word] = draft.desc("token", {"ag:form": word.form.translate(_ESCAPES)})
            token.spans = (word.span,)
    by_span = {token.extent: token for token in draft.tokens.values()}
    for node in draft.source.of_type("ag:Token"):
        if same := by_span.get(node.extent):
            draft.claim(node, same)


def penn_tag(node: Node) -> str | None:
    """The node's own tag if it is a Penn tag, else the Penn tag of its category."""
    penn = registry.tagset("penn-pos")
    stated = (node.string(name) or "" for name in ("ag:fineLabel", "ag:label"))
    own = next((tag for tag in stated if tag.removesuffix("(aux)") in penn), None)
    return own or penn.tag(node.categories())


def _add_terms(draft: Draft, terms: list[Node]) -> None:
    """A word has one part of speech, so the later parts of a contraction are left out."""
    taken: dict[Node, Node] = {}
    for term in terms:
        if tokens := draft.under(term):
            taken.setdefault(tokens[0] if len(tokens) == 1 else draft.shared_desc("colloc", tokens), term)
    tagged: dict[Node, Node] = {}
    for word, term in taken.items():
        if tag := penn_tag(term):
            draft.tags[word] = tag
            tagged[word] = draft.desc("pos", {"ag:label": _TAG_SPELLINGS.get(tag, tag)}, [word])
            verbatim = ["ag:fineLabel"] if term.string("ag:fineLabel") == tag else []
            draft.claim(term, tagged[word], "ag:label", *verbatim)
    stems: dict[Node, Node] = {}
    for word, term in taken.items():
        if lemma := "_".join((term.string("ag:lemma") or "").split()):
            stem = stems[word] = draft.desc("stem", {"ag:lemma": lemma, "ag:stemOf": tagged.get(word, word)})
            stem.spans = word.spans
            draft.claim(term, stem, "ag:lemma")
    for word, term in taken.items():
        for sense in term.links("ag:sense"):
            if made := _add_sense(draft, term, sense, word):
                made.set("ag:annotates", tagged.get(word))
                made.set("ag:senseStem", stems.get(word))


def _add_sense(draft: Draft, term: Node, sense: Node, word: Node) -> Node | None:
    word_id = sense.string("ag:label") or ""
    if found := _WORDNET_30.fullmatch(sense.string("ag:value") or ""):
        # The Workbench's WordNet library writes an unknown word number as two question marks.
        lemma = "_".join((term.string("ag:lemma") or draft.source.text_of(term)).split())
        word_id = f"WID-{found[1]}-{found[2].upper().replace('S', 'A')}-??-{lemma}"
    elif not word_id.startswith(("WID-", "NO_SENSE")):
        return None
    made = draft.desc("sense", {"ag:label": word_id}, [word])
    evidence = ("ag:confidence", "ag:evidenceType", "ag:evidence")
    for name in evidence:
        made.set(name, sense.get(name))
    layer = draft.layer("sense")
    if "ag:parameter" not in layer.properties:
        stated = sense.layer.links("ag:parameter") if sense.layer and not found else []
        version = next((p.string("ag:value") for p in stated if p.get("ag:name") == "wordnet"), None)
        setting = {"ag:name": "wordnet", "ag:value": version or _DEFAULT_WORDNET}
        layer.set("ag:parameter", draft.story.add(("ag:Parameter",), None, {**setting}))
    draft.claim(sense, made, *evidence, *_SENSE_PROPERTIES)
    return made
