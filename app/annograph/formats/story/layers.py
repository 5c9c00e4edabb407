"""The layers that annograph knows, in the order in which they build on each other."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from annograph import registry, tags
from annograph.formats.story import lexical
from annograph.formats.story.fields import (
    Cue,
    HeadAndExtent,
    Label,
    Plain,
    Record,
    Reference,
    References,
    Repeated,
    Signal,
    Tokens,
    Verbatim,
    label_in,
)
from annograph.formats.story.references import PLAIN_LIST, SEGMENT, Linker, Speller
from annograph.model import Iri, Node


class LinkClass(NamedTuple):
    keyword: str
    tagset: str


LINK_CLASSES = {
    "ag:TemporalLink": LinkClass("TEMPORAL", "timeml-tlink"),
    "ag:SubordinationLink": LinkClass("SUBORDINATING", "timeml-slink"),
    "ag:AspectualLink": LinkClass("ASPECTUAL", "timeml-alink"),
}
_CLASS_OF_KEYWORD = {link.keyword: name for name, link in LINK_CLASSES.items()}
# Propp's symbol, without the number of its variety and the marks for its outcome.
_FUNCTION_SYMBOL = re.compile("[A-Za-z]*")


class _LinkKeyword:
    pattern = rf"\s*(?i:{'|'.join(_CLASS_OF_KEYWORD)})\s*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        node.types = (_CLASS_OF_KEYWORD.get(stated.strip().upper(), "ag:TemporalLink"),)

    def write(self, speller: Speller, node: Node) -> str:
        return next(LINK_CLASSES[name].keyword for name in node.types if name in LINK_CLASSES)


def _link_category(link: Node, label: str) -> Iri | None:
    return registry.tagset(LINK_CLASSES[link.types[0]].tagset).category(label)


def _function_category(function: Node, label: str) -> Iri | None:
    symbol = _FUNCTION_SYMBOL.match(label)
    return registry.tagset("propp-function").category(symbol[0] if symbol else "")


def _anchor_function(linker: Linker, function: Node) -> None:
    function.spans = linker.spans_of(function.links("ag:occurrence"))


def _note_creation_time(linker: Linker, time: Node) -> None:
    root = linker.document.root
    if time.get("ag:documentFunction") == "CREATION_TIME" and not root.get("ag:creationTime"):
        root.set("ag:creationTime", time)


class Layer(NamedTuple):
    id: str
    classes: tuple[str, ...]
    """What its descs become; the first unless the payload says otherwise."""
    syntax: str
    """The payload's fields, for messages."""
    record: Record | None = None
    """None for the payloads that have code of their own."""
    finish: Callable[[Linker, Node], None] | None = None
    version: str | None = None
    """The version of the payload's syntax that the writer produces, where it is not the default."""

    @property
    def kind(self) -> str:
        return self.id.rpartition(".")[2]


_WORD = "[^|,]*"
_LAYERS = (
    Layer("edu.mit.story.char", ("ag:CharacterBlock",), "the text"),
    Layer("edu.mit.parsing.token", ("ag:Token",), "a word"),
    Layer("edu.mit.story.text", ("ag:TextRegion",), "TEXT, SINGLE or MULTI", Record("", Label(pattern=".*"))),
    Layer("edu.mit.parsing.colloc", ("ag:Multiword",), "token ids", Record("", Tokens(PLAIN_LIST))),
    Layer("edu.mit.parsing.sentence", ("ag:Sentence",), "token ids", Record("", Tokens(SEGMENT))),
    Layer(
        "edu.mit.parsing.pos",
        ("ag:Term",),
        "an id, a space and a tag",
        Record(" ", lexical.TaggedWord(), Label(lambda term, tag: tags.word_tag(tag), r"\s*\S.*")),
    ),
    Layer("edu.mit.parsing.stem", ("ag:Stem",), "an id, a space and a stem", Record("", lexical.Stem())),
    Layer("edu.mit.parsing.parse", ("ag:Constituent",), "one bracketed tree with leaves such as (NN boat_7)"),
    Layer(
        "edu.mit.wordnet.sense",
        ("ag:Sense",),
        "word id,evidence,token id,part-of-speech id,stem id",
        Record(
            ",",
            lexical.WordId(),
            lexical.Evidence(),
            Reference("ag:covers", "token"),
            Reference("ag:annotates", "pos"),
            Reference("ag:senseStem", "stem"),
        ),
        lexical.attach_sense,
    ),
    Layer(
        "edu.mit.semantics.semroles",
        ("ag:Predicate",),
        "leaf, annotator, frameset, five flags and arguments such as 0:1-ARG0-",
    ),
    Layer("edu.mit.discourse.rep.refexp", ("ag:Mention",), "token ids", Record("", Tokens())),
    Layer(
        "edu.mit.discourse.rep.coref",
        ("ag:Coreference",),
        "name|ids of referring expressions",
        Record("|", Verbatim("ag:name"), References("ag:mention", "refexp", PLAIN_LIST)),
    ),
    Layer(
        "edu.mit.discourse.rep.refprop",
        ("ag:ReferentProperty",),
        "id of a referring expression|tag|token ids",
        Record("|", Reference("ag:annotates", "refexp"), Label(), Tokens()),
        version="0.2.0",
    ),
    Layer(
        "edu.mit.semantics.rep.event",
        ("ag:Event",),
        "eleven fields, type|head|extent|part of speech|tense|aspect|polarity|its tokens|"
        "cardinality|its tokens|modal tokens",
        Record(
            "|",
            label_in("timeml-event"),
            HeadAndExtent(),
            Plain("ag:partOfSpeech"),
            Plain("ag:tense"),
            Plain("ag:aspect"),
            Plain("ag:polarity"),
            Cue("ag:polarityCue"),
            Plain("ag:cardinality", "1"),
            Cue("ag:cardinalityCue"),
            Cue("ag:modalityCue", "ag:modality"),
        ),
    ),
    Layer(
        "edu.mit.semantics.timex3",
        ("ag:TimeExpression",),
        "six fields, type|modifier|token ids|function|quantifier tokens|frequency tokens",
        Record(
            "|",
            label_in("timeml-timex"),
            Plain("ag:modifier", "NONE"),
            Tokens(),
            Plain("ag:documentFunction", "NONE"),
            Cue("ag:quantifierCue", "ag:quantifier"),
            Cue("ag:frequencyCue"),
        ),
        _note_creation_time,
    ),
    Layer(
        "edu.mit.semantics.rep.timelink",
        tuple(LINK_CLASSES),
        "TEMPORAL, SUBORDINATING or ASPECTUAL, then |relation|id|id|signal tokens",
        Record(
            "|",
            _LinkKeyword(),
            Label(_link_category),
            Reference("ag:source", "event"),
            Reference("ag:target", "event"),
            Signal(),
        ),
    ),
    Layer(
        "edu.mit.semantics.rep.function",
        ("ag:NarrativeFunction",),
        "symbol, then |type:token ids for each occurrence",
        Record(
            "",
            Label(_function_category),
            Repeated(
                "ag:occurrence", "ag:FunctionOccurrence", Record(":", Label(pattern="[^|:]*"), Tokens())
            ),
        ),
        _anchor_function,
        "0.2.0",
    ),
    Layer(
        "edu.mit.semantics.rep.archetype",
        ("ag:Archetype",),
        "archetype|id of a coreference group",
        Record("|", label_in("propp-archetype"), Reference("ag:annotates", "coref")),
        version="0.1.0",
    ),
    Layer(
        "edu.mit.semantics.rep.valence",
        ("ag:Valence",),
        "id of an event|valence",
        Record("|", Reference("ag:annotates", "event"), Label()),
        version="0.1.0",
    ),
    Layer(
        "edu.mit.semantics.rep.contextrelation",
        ("ag:ContextRelation",),
        "token ids, then |flag,inventory,role,id,flag for each participant",
        Record(
            "",
            Tokens(),
            Repeated(
                "ag:participant",
                "ag:Participant",
                Record(
                    ",",
                    Plain("ag:leadingFlag", "0", _WORD, numeric=True),
                    Plain("ag:roleInventory", "", _WORD),
                    Label(pattern=_WORD),
                    Reference("ag:annotates", "refexp"),
                    Plain("ag:trailingFlag", "0", _WORD, numeric=True),
                ),
            ),
        ),
        version="0.3.0",
    ),
    Layer(
        "edu.mit.parsing.tag",
        ("ag:TaggedSpan",),
        "tag|token ids",
        Record("|", Label(pattern=".*"), Tokens()),
        version="1.1.0",
    ),
)
LAYERS = {layer.kind: layer for layer in _LAYERS}


def known_layer(layer_id: str) -> Layer | None:
    """The Workbench's own layers are known by the last part of their id, whatever package they lie in."""
    name = layer_id.strip().lower()
    return LAYERS.get(name.rpartition(".")[2]) if name.startswith("edu.mit.") else None
