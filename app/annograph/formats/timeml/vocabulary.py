"""The elements and attributes of all dialects: the tables that the reader and the writer share."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from annograph.formats.timeml import values
from annograph.model import Node, Value
from annograph.model.node import spell
from annograph.model.values import real_number, whole_number

DRAFT_DIALECTS = ("draft2", "draft2-quoted", "stag", "stag-quoted")
DIALECTS = (*DRAFT_DIALECTS, "1.1", "1.2.1", "tempeval")

_SIGNED = re.compile(r"[+-]?\d{1,18}", re.ASCII)


class Attribute(NamedTuple):
    name: str
    property: str
    refers_to: tuple[str, ...] = ()
    """The kinds of element among which a reference is looked up, in order."""
    parse: Callable[[str], Value] = str
    spell: Callable[[Value], str] = spell


@dataclass(eq=False)
class ElementType:
    name: str
    types: tuple[str, ...]
    kind: str
    """Ids are unique within a kind. It also names nodes that have no id."""
    layer: str
    id_attribute: str | None = None
    attributes: tuple[Attribute, ...] = ()
    """Of several for one property, the first that fits the value is the usual spelling."""
    tagset: str | None = None
    implied_label: str | None = None
    stands_off: bool = False
    by_name: dict[str, Attribute] = field(init=False)
    by_property: dict[str, list[Attribute]] = field(init=False)

    def __post_init__(self) -> None:
        self.by_name = {attribute.name.lower(): attribute for attribute in self.attributes}
        self.by_property = {}
        for attribute in self.attributes:
            self.by_property.setdefault(attribute.property, []).append(attribute)

    def usual_attribute(self, property_name: str, value: Value) -> Attribute:
        """The attribute that holds this value unless the node's `ag:spelling` names another."""
        choices = self.by_property[property_name]
        if len(choices) == 1:
            return choices[0]
        kind = kind_of(value) if isinstance(value, Node) else None
        return next((choice for choice in choices if choice.refers_to[:1] == (kind,)), choices[0])


def _boolean(stated: str) -> Value:
    return {"true": True, "1": True, "false": False, "0": False}.get(stated.lower(), stated)


def _signed(stated: str) -> Value:
    return int(stated) if _SIGNED.fullmatch(stated) else stated


def _cal_date(value: Value) -> str:
    return values.to_cal_date(spell(value)) or spell(value)


def _short_duration(value: Value) -> str:
    return values.to_short_duration(spell(value))


_EVENT, _INSTANCE = ("event", "state"), ("instance", "event")
_TIME, _ANY_END = ("time", "duration"), ("any", "instance", "event", "time")
_SIGNAL = Attribute("signalID", "ag:signal", ("signal",))
GRAMMAR = (
    Attribute("tense", "ag:tense"),
    Attribute("aspect", "ag:aspect"),
    Attribute("polarity", "ag:polarity"),
    Attribute("pos", "ag:partOfSpeech"),
    Attribute("modality", "ag:modality"),
    Attribute("cardinality", "ag:cardinality"),
)
"""What one dialect states on EVENT and another on MAKEINSTANCE."""
_VALUE = Attribute("value", "ag:value")
_CAL_DATE = Attribute("calDate", "ag:value", (), values.from_cal_date, _cal_date)
_SHORT_DURATION = Attribute("value", "ag:value", (), values.from_short_duration, _short_duration)
TIME_DETAILS = (
    Attribute("temporalFunction", "ag:isTemporalFunction", (), _boolean),
    Attribute("functionInDocument", "ag:documentFunction"),
    Attribute("valueFromFunction", "ag:valueFromFunction", ("function",)),
    Attribute("mod", "ag:modifier"),
    Attribute("quant", "ag:quantifier"),
    Attribute("freq", "ag:frequency"),
    Attribute("anchorTimeID", "ag:anchorTime", _TIME),
    Attribute("beginPoint", "ag:beginPoint", _TIME),
    Attribute("endPoint", "ag:endPoint", _TIME),
)


def _time(name: str, kind: str, id: str, *value: Attribute, implied: str | None = None) -> ElementType:
    attributes = (Attribute("type", "ag:label"), *value, *TIME_DETAILS)
    return ElementType(name, ("ag:TimeExpression",), kind, "times", id, attributes, "timeml-timex", implied)


def _link(name: str, class_name: str, tagset: str, *own: Attribute) -> ElementType:
    attributes = (
        Attribute("eventInstanceID", "ag:source", _INSTANCE),
        Attribute("eventID", "ag:source", _EVENT),
        Attribute("timeID", "ag:source", _TIME),
        Attribute("stateID", "ag:source", ("state",)),
        Attribute("from", "ag:source", _ANY_END),
        _SIGNAL,
        *own,
        Attribute("relatedToEventInstance", "ag:target", _INSTANCE),
        Attribute("relatedToEvent", "ag:target", _EVENT),
        Attribute("relatedToTime", "ag:target", _TIME),
        Attribute("relatedToState", "ag:target", ("state",)),
        Attribute("to", "ag:target", _ANY_END),
        Attribute("relType", "ag:label"),
        Attribute("durationID", "ag:distance", ("duration", "time")),
        Attribute("origin", "ag:method"),
    )
    return ElementType(name, (class_name,), "link", "links", "lid", attributes, tagset, stands_off=True)


def _entity(name: str) -> ElementType:
    label = Attribute("TYPE", "ag:label")
    return ElementType(name, ("ag:Entity",), "entity", "entities", "ID", (label,), "entity-type")


_EVENT_ATTRIBUTES = (
    Attribute("class", "ag:label"),
    Attribute("stem", "ag:stem"),
    *GRAMMAR,
    Attribute("phase", "ag:phase"),
    Attribute("argEvent", "ag:argumentEvent", _EVENT),
    _SIGNAL,
)
EVENT = ElementType("EVENT", ("ag:Event",), "event", "events", "eid", _EVENT_ATTRIBUTES, "timeml-event")
STATE = ElementType(
    "STATE", ("ag:State",), "state", "events", "stid", _EVENT_ATTRIBUTES, "timeml-event", "STATE"
)
INSTANCE = ElementType(
    "MAKEINSTANCE",
    ("ag:EventInstance",),
    "instance",
    "instances",
    "eiid",
    (
        Attribute("eventID", "ag:instanceOf", _EVENT),
        Attribute("eid", "ag:instanceOf", _EVENT),
        *GRAMMAR,
        _SIGNAL,
    ),
    stands_off=True,
)
TIMEX3 = _time("TIMEX3", "time", "tid", _VALUE, _CAL_DATE)
TIMEX = _time("TIMEX", "time", "tid", _CAL_DATE, _VALUE)
DOA = _time("DOA", "time", "tid", _CAL_DATE, _VALUE, implied="DATE")
DURATION = _time("DURATION", "duration", "did", _SHORT_DURATION, implied="DURATION")
SIGNAL = ElementType("SIGNAL", ("ag:Signal",), "signal", "signals", "sid")
# 1.1 and 1.2.1 use the name magnitude for what Draft 2 calls durationID.
TLINK = _link("TLINK", "ag:TemporalLink", "timeml-tlink", Attribute("magnitude", "ag:distance", _TIME))
LINK = _link("LINK", "ag:TemporalLink", "timeml-tlink", Attribute("magnitude", "ag:magnitude", (), _signed))
SLINK = _link(
    "SLINK",
    "ag:SubordinationLink",
    "timeml-slink",
    Attribute("subordinatedEventInstance", "ag:target", _INSTANCE),
    Attribute("subordinatedEvent", "ag:target", _EVENT),
)
ALINK = _link("ALINK", "ag:AspectualLink", "timeml-alink")
FUNCTION = ElementType(
    "",
    ("ag:TemporalFunction",),
    "function",
    "functions",
    "tfid",
    (
        _SIGNAL,
        Attribute("argumentID", "ag:functionArgument", ("function", "time")),
        Attribute("value", "ag:value", (), whole_number),
    ),
    stands_off=True,
)
CONFIDENCE = ElementType(
    "CONFIDENCE",
    ("ag:ConfidenceStatement",),
    "confidence",
    "confidences",
    None,
    (
        Attribute("tagType", "ag:ratedTag"),
        Attribute("tagID", "ag:rates", ("any",)),
        Attribute("attributeName", "ag:ratedAttribute"),
        Attribute("confidenceValue", "ag:confidence", (), real_number),
    ),
    stands_off=True,
)
SENTENCE = ElementType("s", ("ag:Sentence",), "sentence", "sentences", "id")
PARAGRAPH = ElementType("P", ("ag:Paragraph",), "paragraph", "paragraphs", "id")
LEX = ElementType(
    "lex",
    ("ag:Token", "ag:Term"),
    "token",
    "tokens",
    "id",
    (Attribute("pos", "ag:label"), Attribute("lemma", "ag:lemma")),
    "penn-pos",
)
ENAMEX = _entity("ENAMEX")
STRUCTURE = ElementType("", ("ag:Structure",), "structure", "structure")

_USUAL = (EVENT, STATE, INSTANCE, TIMEX3, SIGNAL, TLINK, SLINK, ALINK, CONFIDENCE)
OVER_TEXT = (SENTENCE, PARAGRAPH, LEX, ENAMEX, _entity("NUMEX"))
"""Markup from other schemes. Such an element that encloses no text is mere structure."""
ELEMENTS = {element.name.lower(): element for element in (*_USUAL, *OVER_TEXT, TIMEX, DOA, DURATION, LINK)}
ELEMENTS |= dict.fromkeys(("coerceto", "predecessor", "successor", "getnamedelementof"), FUNCTION)
_BY_CLASS = {e.types[0]: e for e in (*_USUAL, FUNCTION, SENTENCE, PARAGRAPH, LEX, ENAMEX, STRUCTURE)}
_DRAFT_BY_CLASS = _BY_CLASS | {"ag:TimeExpression": TIMEX, "ag:TemporalLink": LINK}
DATE_WRAPPERS = ("dct", "doccreationtime")


def element_for(name: str, attributes: Iterable[tuple[str, str]]) -> ElementType:
    """What a tag is, in any letter case. Draft 2 leaves the set of temporal functions open."""
    if element := ELEMENTS.get(name.rpartition(":")[2].lower()):
        return element
    return FUNCTION if any(key.lower() == "tfid" for key, _ in attributes) else STRUCTURE


def usual_element(node: Node, draft: bool) -> ElementType | None:
    """The element for a node that has no `ag:name`."""
    table = _DRAFT_BY_CLASS if draft else _BY_CLASS
    return next((table[name] for name in node.types if name in table), None)


def kind_of(node: Node) -> str | None:
    element = usual_element(node, False)
    return element.kind if element else None
