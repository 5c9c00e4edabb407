"""A data category specification: the categories that a project uses, and the restrictions on them."""

from __future__ import annotations

from dataclasses import dataclass, field

from annograph.model import Iri
from annograph.scheme.statements import Statements, short_name
from annograph.scheme.vocabulary import VOCABULARY_SETTINGS, Vocabulary, declared
from annograph.text.source import Source

_SCHEME_SETTINGS = ("ag:usesCategory", "ag:isClosed")
_PLACE_SETTINGS = ("ag:allowedUnder", "ag:allowedAtTop")
_VALUE_SETTINGS = ("ag:featureName", "ag:onProperty", "ag:allowedValue", "ag:datatype", "ag:requiredOn")
SETTINGS = (*VOCABULARY_SETTINGS, *_SCHEME_SETTINGS, *_PLACE_SETTINGS, *_VALUE_SETTINGS, "ag:allowedOn")

_DATE = "-?[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"
_TIME = "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?"
_ZONE = "(Z|[+-][01][0-9]:[0-5][0-9])?"
_DECIMAL = "[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)"
# Files hold text, so a datatype is checked by its spelling.
SPELLINGS = {
    "xsd:string": None,
    "xsd:boolean": "true|false|1|0",
    "xsd:integer": "[+-]?[0-9]+",
    "xsd:nonNegativeInteger": "[+]?[0-9]+",
    "xsd:positiveInteger": "[+]?0*[1-9][0-9]*",
    "xsd:decimal": _DECIMAL,
    **dict.fromkeys(("xsd:double", "xsd:float"), _DECIMAL + "([eE][+-]?[0-9]+)?|-?INF|NaN"),
    "xsd:date": _DATE + _ZONE,
    "xsd:time": _TIME + _ZONE,
    "xsd:dateTime": f"{_DATE}T{_TIME}{_ZONE}",
    "xsd:gYear": "-?[0-9]{4}",
    "xsd:duration": "-?P([0-9]+[YMD])+|-?P([0-9]+[YMD])*T([0-9.]+[HMS])+",
    "xsd:language": "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*",
    "xsd:anyURI": "[^ ]+",
}


@dataclass
class Placement:
    """Where a category may appear. Places are categories or classes of annotation."""

    category: Iri
    on: list[Iri]
    under: list[Iri]
    at_top: bool | None


@dataclass
class ValueRule:
    """A feature with this `name`, or else a `property` such as ``ag:tense``, and what it may be."""

    name: str | None
    property: Iri | None
    values: list[str]
    datatype: Iri | None
    allowed_on: list[Iri]
    required_on: list[Iri]


@dataclass
class Scheme:
    vocabulary: Vocabulary
    picked: list[Iri] = field(default_factory=list)
    is_closed: bool = False
    placements: list[Placement] = field(default_factory=list)
    value_rules: list[ValueRule] = field(default_factory=list)


def load_scheme(source: Source) -> Scheme:
    statements = Statements(source, "scheme", SETTINGS)
    if not statements.having(*SETTINGS, "rdfs:subClassOf"):
        raise statements.error("it states nothing: no ag:tag, no category and no restriction")
    scheme = Scheme(Vocabulary(statements))
    for subject in statements.having(*_SCHEME_SETTINGS):
        scheme.picked += map(
            scheme.vocabulary.require_category, statements.resources(subject, "ag:usesCategory")
        )
        scheme.is_closed |= bool(statements.flag(subject, "ag:isClosed"))
    with_values = statements.having(*_VALUE_SETTINGS)
    scheme.value_rules = [_value_rule(statements, subject, scheme.vocabulary) for subject in with_values]
    for subject in statements.having(*_PLACE_SETTINGS, "ag:allowedOn"):
        if subject not in with_values:
            category = scheme.vocabulary.require_category(subject)
            on, under = (
                _places(statements, subject, n, scheme.vocabulary)
                for n in ("ag:allowedOn", "ag:allowedUnder")
            )
            scheme.placements.append(
                Placement(category, on, under, statements.flag(subject, "ag:allowedAtTop"))
            )
    return scheme


def _places(statements: Statements, subject: str, name: str, vocabulary: Vocabulary) -> list[Iri]:
    return [
        Iri(vocabulary.require_class(place))
        if place.startswith("ag:")
        else vocabulary.require_category(place)
        for place in statements.resources(subject, name)
    ]


def _value_rule(statements: Statements, subject: str, vocabulary: Vocabulary) -> ValueRule:
    rule = ValueRule(
        statements.string(subject, "ag:featureName"),
        statements.resource(subject, "ag:onProperty"),
        statements.strings(subject, "ag:allowedValue"),
        statements.resource(subject, "ag:datatype"),
        _places(statements, subject, "ag:allowedOn", vocabulary),
        _places(statements, subject, "ag:requiredOn", vocabulary),
    )
    if (rule.name is None) == (rule.property is None):
        message = (
            f"{short_name(subject)} restricts values, so it needs either ag:featureName or ag:onProperty"
        )
        raise statements.error(message, subject)
    if misplaced := next((name for name in _PLACE_SETTINGS if statements.values(subject, name)), None):
        raise statements.error(f"{misplaced} is for categories; a feature takes ag:allowedOn", misplaced)
    known = declared("ag-*.ttl", "http://www.w3.org/2002/07/owl#DatatypeProperty") if rule.property else ()
    if rule.property and rule.property not in known:
        raise statements.unknown("property with a literal value", rule.property, known)
    if rule.datatype and rule.datatype not in SPELLINGS:
        raise statements.unknown("datatype", rule.datatype, SPELLINGS)
    return rule
