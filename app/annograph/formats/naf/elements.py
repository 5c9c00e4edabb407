"""The elements of NAF and KAF with their classes and properties: the table that reader and writer share."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
HEADER_TAGS = {"naf": "nafHeader", "kaf": "kafHeader"}
ID_NAMES = ("id", "wid", "tid", "cid", "eid", "coid", "oid", "pid", "fpid", "fcid", "rid", "qid", "texid")
TEXT_PROPERTIES = {"topic": "ag:label", "subtoken": "ag:form"}
"""Where an element's content goes, if not in `ag:text`."""
TAG_VARIANTS = {"linguisticProcessor": "linguisticProcessors", "externalReference": "externalRef"}
"""What some OpeNER tools call two of the elements."""
# The specification itself has conf and lenght.
_ALIASES = {"from_term": "from", "to_term": "to", "conf": "confidence", "lenght": "length"}


class Attribute(NamedTuple):
    property: str
    value: Literal["text", "real", "whole", "time", "boolean", "reference"] = "text"
    targets: tuple[str, ...] = ()
    """The elements that a reference is expected to point at, which settles ids that repeat across layers."""


class Child(NamedTuple):
    kind: Kind
    link: str | None = None
    """The property from the parent to the child. Without one, the child is `ag:partOf` its parent."""


@dataclass(eq=False)
class Kind:
    """One element in one place. Its first class tells it from the others that can stand there."""

    tag: str
    types: tuple[str, ...]
    attributes: dict[str, Attribute] = field(default_factory=dict)
    children: dict[str, Child] = field(default_factory=dict)
    wrappers: dict[str, Child] = field(default_factory=dict)
    """Elements that only group children of one kind, and that a regular file gives no resource."""
    covers: str | None = None
    """The element that its span is expected to point at, if it has one."""
    id: str | None = "id"
    kaf_id: str | None = None
    tagset: str | None = None
    anchored_by: str | None = None
    """The link to the children whose anchors are also its own."""
    describes_document: bool = False

    def __post_init__(self) -> None:
        self.plain = {name: a.property for name, a in self.attributes.items() if a.value == "text"}
        self.direct_references = {
            name: attribute
            for name, attribute in self.attributes.items()
            if attribute.targets and attribute.property != "ag:covers" and self.tag != "tlink"
        }
        """Those that need no more than a look in the expected layer."""
        self.wraps_spans = self.tag in ("entity", "property", "category")
        """Whether its spans usually stand inside a ``references`` element."""
        self.links = {child.link for child in (self.children | self.wrappers).values() if child.link}
        self._by_lower_case = {name.lower(): name for name in self.attributes}

    def usual_name(self, stated: str) -> str | None:
        """The attribute that a name in another letter case, or a known variant, stands for."""
        return self._by_lower_case.get(_ALIASES.get(stated, stated.lower()))

    def id_name(self, format: str) -> str | None:
        return (format == "kaf" and self.kaf_id) or self.id


def _text(**properties: str) -> dict[str, Attribute]:
    return {name: Attribute(property) for name, property in properties.items()}


def _reference(property: str, *targets: str) -> Attribute:
    return Attribute(property, "reference", targets)


def _children(*children: tuple[Kind, str | None]) -> dict[str, Child]:
    return {kind.tag: Child(kind, link) for kind, link in children}


def _ends(*targets: str) -> dict[str, Attribute]:
    return {"from": _reference("ag:source", *targets), "to": _reference("ag:target", *targets)}


def _spanned(tag: str, class_name: str, attributes: dict[str, Attribute] | None = None) -> Kind:
    return Kind(tag, (class_name,), attributes or {}, covers="term")


_CONFIDENCE = {"confidence": Attribute("ag:confidence", "real")}
_STATUS = _text(status="ag:status")
_ORIGIN = _text(source="ag:origin")
_TIMESTAMP = {"timestamp": Attribute("ag:timestamp", "time")}
_PLACE = {"offset": Attribute("ag:statedOffset", "whole"), "length": Attribute("ag:statedLength", "whole")}
_LEXICAL = _text(type="ag:kind", lemma="ag:lemma", pos="ag:label", morphofeat="ag:fineLabel", case="ag:case")
_COMPOUND = _text(netype="ag:entityType") | {"head": _reference("ag:head", "component", "term")}
_ATTITUDE = _text(
    resource="ag:resource",
    polarity="ag:polarity",
    strength="ag:strength",
    subjectivity="ag:subjectivity",
    sentiment_semantic_type="ag:semanticType",
    sentiment_product_feature="ag:productFeature",
    sentiment_modifier="ag:sentimentModifier",
    sentiment_marker="ag:sentimentMarker",
)
_PERIOD = {
    "beginPoint": _reference("ag:beginPoint", "timex3"),
    "endPoint": _reference("ag:endPoint", "timex3"),
}
END_TYPES = {"fromType": "ag:source", "toType": "ag:target"}
EVENT_TAGS = ("predicate", "coref", "event")

# The header

PROCESSOR = Kind(
    "lp",
    ("ag:Processor",),
    _text(name="ag:name", version="ag:version", hostname="ag:hostname")
    | _TIMESTAMP
    | {
        "beginTimestamp": Attribute("prov:startedAtTime", "time"),
        "endTimestamp": Attribute("prov:endedAtTime", "time"),
    },
    _children(
        (
            Kind("lpDependency", ("ag:Tool",), _text(name="ag:name", version="ag:version", type="ag:kind")),
            "prov:used",
        )
    ),
    id=None,
)
PROCESSOR_GROUP = Kind(
    "linguisticProcessors", ("ag:ProcessorGroup",), _text(layer="ag:name"), _children((PROCESSOR, None))
)
FILE_DESCRIPTION = Kind(
    "fileDesc",
    ("ag:FileDescription",),
    _text(title="dcterms:title", author="dcterms:creator", filename="ag:fileName", filetype="dcterms:format")
    | {"creationtime": Attribute("dcterms:created", "time"), "pages": Attribute("ag:pageCount", "whole")},
    describes_document=True,
)
PUBLICATION = Kind(
    "public",
    ("ag:Publication",),
    _text(publicId="dcterms:identifier", uri="ag:uri"),
    describes_document=True,
)
HEADER = Kind(
    "nafHeader",
    ("ag:Header",),
    children=_children((FILE_DESCRIPTION, None), (PUBLICATION, None), (PROCESSOR_GROUP, None)),
)
ROOT = Kind("NAF", ("ag:Document",), {XML_LANG: Attribute("dcterms:language")} | _text(version="ag:dialect"))

# Words

SENTIMENT = Kind("sentiment", ("ag:Sentiment",), _ATTITUDE)
EXTERNAL_REFERENCE = Kind(
    "externalRef",
    ("ag:ExternalReference",),
    _text(resource="ag:resource", reference="ag:value", reftype="ag:kind")
    | (_STATUS | _ORIGIN | _CONFIDENCE | _TIMESTAMP),
    id=None,
)
_REFERENCE_CHILD = Child(EXTERNAL_REFERENCE, "ag:externalReference")
_FELT = _children((SENTIMENT, "ag:sentiment"))
_LINKED = {"externalReferences": _REFERENCE_CHILD}
EXTERNAL_REFERENCE.children = _FELT | {"externalRef": _REFERENCE_CHILD}
EXTERNAL_REFERENCE.links = {"ag:sentiment", "ag:externalReference"}

SUBTOKEN = Kind("subtoken", ("ag:Subtoken",), _PLACE)
TOKEN = Kind(
    "wf",
    ("ag:Token",),
    {
        "sent": _reference("ag:sentence"),
        "para": _reference("ag:paragraph"),
        "page": Attribute("ag:page", "whole"),
    }
    | (_PLACE | _text(xpath="ag:xpath")),
    _children((SUBTOKEN, None)),
    kaf_id="wid",
)
TEXT_UNIT = Kind("tunit", ("ag:TextUnit",), _text(type="ag:kind", xpath="ag:xpath") | _PLACE)
COMPONENT = Kind("component", ("ag:Component",), _LEXICAL | _COMPOUND, _FELT, _LINKED, "wf", tagset="pos")
_COMPONENTS = _children((COMPONENT, "ag:component"))
TERM = Kind(
    "term",
    ("ag:Term",),
    (_LEXICAL | _COMPOUND | _text(compound_type="ag:compoundType"))
    | {"component_of": _reference("ag:componentOf", "mw")},
    _FELT | _COMPONENTS,
    _LINKED,
    "wf",
    kaf_id="tid",
    tagset="pos",
)
MULTIWORD = Kind(
    "mw",
    ("ag:Multiword",),
    _LEXICAL | _STATUS,
    _COMPONENTS,
    _LINKED,
    "term",
    tagset="pos",
    anchored_by="ag:component",
)
MARKABLE = Kind("mark", ("ag:Markable",), _LEXICAL | _ORIGIN, _FELT, _LINKED, "wf", tagset="pos")

# Syntax

DEPENDENCY = Kind(
    "dep",
    ("ag:Dependency",),
    {"from": _reference("ag:head", "term"), "to": _reference("ag:dependent", "term")}
    | _text(rfunc="ag:label", case="ag:case"),
)
CHUNK = Kind(
    "chunk",
    ("ag:Chunk",),
    {"head": _reference("ag:head", "term")} | _text(phrase="ag:label", case="ag:case"),
    covers="term",
    kaf_id="cid",
    tagset="phrase",
)
NONTERMINAL = Kind("nt", ("ag:Constituent",), _text(label="ag:label"))
TERMINAL = _spanned("t", "ag:Terminal")
EDGE = Kind("edge", ("ag:Edge",), _ends("nt", "t"))
TREE = Kind(
    "tree",
    ("ag:Tree",),
    _text(type="ag:kind"),
    _children((NONTERMINAL, None), (TERMINAL, None), (EDGE, None)),
)

# Meaning and reference

TOPIC = Kind("topic", ("ag:Topic",), _ORIGIN | _text(method="ag:method", uri="ag:uri") | _CONFIDENCE)
ENTITY = Kind(
    "entity",
    ("ag:Entity",),
    _text(type="ag:label") | _STATUS | _ORIGIN,
    wrappers=_LINKED,
    covers="term",
    kaf_id="eid",
    tagset="entity",
)
COREFERENCE = Kind(
    "coref", ("ag:Coreference",), _text(type="ag:kind") | _STATUS, {}, _LINKED, "term", kaf_id="coid"
)
_FRAME = _text(uri="ag:uri") | _CONFIDENCE | _STATUS
ROLE = Kind("role", ("ag:Role",), _text(semRole="ag:label") | _FRAME, {}, _LINKED, "term", tagset="role")
PREDICATE = Kind("predicate", ("ag:Predicate",), _FRAME, _children((ROLE, "ag:role")), _LINKED, "term")
OPINION = Kind(
    "opinion",
    ("ag:Opinion",),
    children=_children(
        (_spanned("opinion_holder", "ag:OpinionHolder", _text(type="ag:kind")), "ag:opinionHolder"),
        (_spanned("opinion_target", "ag:OpinionTarget", _text(type="ag:kind")), "ag:opinionTarget"),
        (_spanned("opinion_expression", "ag:OpinionExpression", _ATTITUDE), "ag:opinionExpression"),
    ),
    kaf_id="oid",
    anchored_by="ag:opinionExpression",
)
STATEMENT = Kind(
    "statement",
    ("ag:Statement",),
    children=_children(
        (_spanned("statement_target", "ag:StatementTarget"), "ag:statementTarget"),
        (_spanned("statement_source", "ag:StatementSource"), "ag:statementSource"),
        (_spanned("statement_cue", "ag:StatementCue"), "ag:statementCue"),
    ),
    anchored_by="ag:statementTarget",
)
_VERDICT = _text(value="ag:value", resource="ag:resource") | _CONFIDENCE | _ORIGIN
FACTUALITY = Kind(
    "factuality",
    ("ag:Factuality",),
    children=_children((Kind("factVal", ("ag:FactualityValue",), _VERDICT), "ag:factualityValue")),
    covers="term",
)
TOKEN_FACTUALITY = Kind(
    "factvalue",
    ("ag:FactualityValue",),
    {"id": _reference("ag:covers", "wf")} | _text(prediction="ag:value") | _CONFIDENCE,
    id=None,
)

# Time

TIME_EXPRESSION = Kind(
    "timex3",
    ("ag:TimeExpression",),
    _text(type="ag:label", value="ag:value", functionInDocument="ag:documentFunction", mod="ag:modifier")
    | _text(quant="ag:quantifier", freq="ag:frequency", comment="ag:comment")
    | _PERIOD
    | {
        "temporalFunction": Attribute("ag:isTemporalFunction", "boolean"),
        "anchorTimeID": _reference("ag:anchorTime", "timex3"),
        "valueFromFunction": _reference("ag:valueFromFunction", "timex3"),
    },
    covers="wf",
    tagset="timex",
)
TIME_EXPRESSION.children = _children((TIME_EXPRESSION, None))
TEMPORAL_LINK = Kind(
    "tlink",
    ("ag:TemporalLink",),
    _ends(*EVENT_TAGS, "timex3")
    | _text(fromType="ag:sourceType", toType="ag:targetType", relType="ag:label"),
    tagset="tlink",
)
PREDICATE_ANCHOR = Kind(
    "predicateAnchor",
    ("ag:PredicateAnchor",),
    {"anchorTime": _reference("ag:anchorTime", "timex3")} | _PERIOD,
    covers="predicate",
)
CAUSAL_LINK = Kind("clink", ("ag:CausalLink",), _ends(*EVENT_TAGS) | _text(relType="ag:label"))

# KAF only

PROPERTY = Kind("property", ("ag:OpinionProperty",), _LEXICAL, covers="term", kaf_id="pid")
CATEGORY = Kind("category", ("ag:OpinionCategory",), _LEXICAL, covers="term", kaf_id="cid")
RELATION = Kind(
    "relation", ("ag:EntityRelation",), _ends("entity", "property", "category") | _CONFIDENCE, kaf_id="rid"
)
_CHUNK_ROLE = Kind(
    "role", ("ag:Role",), {"cid": _reference("ag:covers", "chunk")} | _text(role="ag:label"), tagset="role"
)
EVENT = Kind(
    "event",
    ("ag:Event",),
    {"span": _reference("ag:covers", "term", "chunk"), "class": Attribute("ag:label")}
    | _text(lemma="ag:lemma", pos="ag:partOfSpeech", tense="ag:tense", aspect="ag:aspect")
    | _text(polarity="ag:polarity"),
    wrappers={"roles": Child(_CHUNK_ROLE, "ag:role")},
    kaf_id="eid",
    tagset="event",
)
QUANTIFIER = Kind("quantifier", ("ag:Quantifier",), covers="term", kaf_id="qid")

# Emotions, which no DTD declares

_EMOTION_PARTS = _children(
    (_spanned("emotion_holder", "ag:OpinionHolder"), "ag:opinionHolder"),
    (_spanned("emotion_target", "ag:OpinionTarget"), "ag:opinionTarget"),
    (Kind("emoVal", ("ag:EmotionValue",), _VERDICT), "ag:emotionValue"),
)
EMOTION = Kind("emotion", ("ag:Emotion",), {}, _EMOTION_PARTS, _LINKED, "term")

# What a regular file does not need

SPAN = Kind("span", ("ag:Span",), _text(primary="ag:primary") | _STATUS)
TARGET = Kind("target", ("ag:SpanTarget",), id=None)
GROUP = Kind("group", ("ag:Group",), id=None)
UNKNOWN = Kind("structure", ("ag:Structure",), wrappers=_LINKED, covers="term")
"""An element of no known kind. Its span and external references still mean what they do elsewhere."""


def _layer(tag: str, *kinds: Kind, wrappers: dict[str, Child] | None = None) -> Kind:
    return Kind(tag, ("ag:Layer",), {}, _children(*((kind, None) for kind in kinds)), wrappers or {}, id=None)


LAYERS = {
    layer.tag: layer
    for layer in (
        _layer("raw"),
        _layer("topics", TOPIC),
        _layer("text", TOKEN),
        _layer("terms", TERM),
        _layer("multiwords", MULTIWORD),
        _layer("markables", MARKABLE),
        _layer("deps", DEPENDENCY),
        _layer("chunks", CHUNK),
        _layer("constituency", TREE),
        _layer("entities", ENTITY),
        _layer("coreferences", COREFERENCE),
        _layer("srl", PREDICATE),
        _layer("features", wrappers={"properties": Child(PROPERTY), "categories": Child(CATEGORY)}),
        _layer("properties", PROPERTY),
        _layer("categories", CATEGORY),
        _layer("relations", RELATION),
        _layer("opinions", OPINION),
        _layer("emotions", EMOTION),
        _layer("attribution", STATEMENT),
        _layer("events", EVENT),
        _layer("quantifiers", QUANTIFIER),
        _layer("timeExpressions", TIME_EXPRESSION),
        _layer("timexs", TIME_EXPRESSION),
        _layer("temporalRelations", TEMPORAL_LINK, PREDICATE_ANCHOR),
        _layer("causalRelations", CAUSAL_LINK),
        _layer("factualities", FACTUALITY),
        _layer("factualitylayer", FACTUALITY, TOKEN_FACTUALITY),
        _layer("tunits", TEXT_UNIT),
    )
}
"""In the order in which each can build on those before it."""
UNKNOWN_LAYER = _layer("layer")
