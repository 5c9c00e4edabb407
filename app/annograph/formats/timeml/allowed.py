"""The values that the schema of TimeML 1.2.1 allows, and the nearest of them to one that it does not."""

import re

from annograph import registry
from annograph.model import Node

_LISTS = {
    "timeml-event": "OCCURRENCE PERCEPTION REPORTING ASPECTUAL STATE I_STATE I_ACTION MODAL",
    "timeml-timex": "DATE TIME DURATION SET",
    "timeml-tlink": "BEFORE AFTER INCLUDES IS_INCLUDED DURING DURING_INV SIMULTANEOUS IAFTER IBEFORE "
    "IDENTITY BEGINS ENDS BEGUN_BY ENDED_BY",
    "timeml-slink": "MODAL NEGATIVE EVIDENTIAL NEG_EVIDENTIAL FACTIVE COUNTER_FACTIVE CONDITIONAL",
    "timeml-alink": "INITIATES CULMINATES TERMINATES CONTINUES REINITIATES",
    "ag:tense": "PAST PRESENT FUTURE INFINITIVE PRESPART PASTPART NONE",
    "ag:aspect": "PROGRESSIVE PERFECTIVE PERFECTIVE_PROGRESSIVE NONE",
    "ag:polarity": "POS NEG",
    "ag:partOfSpeech": "ADJECTIVE NOUN VERB PREPOSITION OTHER",
    "ag:documentFunction": "CREATION_TIME EXPIRATION_TIME MODIFICATION_TIME PUBLICATION_TIME RELEASE_TIME "
    "RECEPTION_TIME NONE",
    "ag:modifier": "BEFORE AFTER ON_OR_BEFORE ON_OR_AFTER LESS_THAN MORE_THAN EQUAL_OR_LESS EQUAL_OR_MORE "
    "START MID END APPROX",
    "ag:isTemporalFunction": "TRUE FALSE",
}
_ALLOWED = {name: frozenset(listed.split()) for name, listed in _LISTS.items()}
_SYNONYMS = {
    "ag:tense": {"NULL": "NONE", "INF": "INFINITIVE"},
    "ag:aspect": {"NULL": "NONE", "PERFECT": "PERFECTIVE", "BOTH": "PERFECTIVE_PROGRESSIVE"},
    "ag:polarity": {"TRUE": "POS", "POSITIVE": "POS", "FALSE": "NEG", "NEGATIVE": "NEG"},
    "ag:partOfSpeech": {"PREP": "PREPOSITION", "ADJ": "ADJECTIVE"},
}
_RATED_NAMES = (
    "anchorTimeID aspect beginPoint cardinality class endPoint eventID eventInstanceID freq "
    "functionInDocument lid mod modality negation origin quant relType relatedToEventInstance signalID "
    "subordinatedEventInstance temporalFunction tense timeID type value valueFromFunction"
)
RATED_ATTRIBUTES = frozenset(_RATED_NAMES.split())
PHASES = {
    "INITIATES": "INITIATION",
    "CULMINATES": "COMPLETION",
    "TERMINATES": "TERMINATION",
    "CONTINUES": "CONTINUATION",
}

_YEAR, _PART, _COUNT = "[0-9X]{1,4}", "[0-9X]{1,2}", r"(?:\d+|XX?)"
_CLOCK = r"T(?:\d\d(?::\d\d){0,2}|MO|MI|AF|EV|NI|DT)"
_VALUE = re.compile(
    rf"(?:{_YEAR}-(?:{_PART}-{_PART}|W{_PART}-[1-7X]))?{_CLOCK}"
    rf"|{_YEAR}(?:-W{_PART}(?:-(?:[1-7X]|WE))?|-(?:SP|SU|WI|FA|H[12X]|Q[1-4X])|(?:-{_PART}){{0,2}})"
    r"|(?:PAST|PRESENT|FUTURE)_REF"
    rf"|P(?=..)(?:{_COUNT}[WLECQ]|(?:{_COUNT}Y)?(?:{_COUNT}M)?(?:{_COUNT}D)?"
    rf"(?:T(?:{_COUNT}H)?(?:{_COUNT}M)?(?:{_COUNT}S)?)?)",
    re.ASCII,
)
_FREQUENCY = re.compile("[0-9X](?:[CYXWDHS]|SP|SU|FA|WI)")
_COMPACT_DAY = re.compile(r"\A(\d{4})(\d\d)(\d\d)(?!\d)", re.ASCII)


def listed(name: str, stated: str | None) -> str | None:
    """The allowed spelling of a property's value, if it has one. A property with no list allows any."""
    if stated is None:
        return None
    if name == "ag:frequency":
        return stated.upper() if _FREQUENCY.fullmatch(stated.upper()) else None
    if name not in _ALLOWED:
        return stated
    value = stated.strip().upper().replace("-", "_")
    value = _SYNONYMS.get(name, {}).get(value, value)
    if value not in _ALLOWED[name]:
        return None
    return value.lower() if name == "ag:isTemporalFunction" else value


def label(node: Node, tagset: str) -> str | None:
    """The node's tag in one of TimeML's tagsets. The label leads, as it does in a round trip."""
    tags = registry.tagset(tagset)
    stated = node.string("ag:label")
    category = tags.category(stated) if stated else None
    return listed(tagset, stated) or listed(tagset, tags.tag([category] if category else node.categories()))


def time_value(stated: str) -> tuple[str | None, bool]:
    """The value, or as much of its start as the schema allows, and whether that is all of it."""
    value = _COMPACT_DAY.sub(r"\1-\2-\3", "".join(stated.split()).upper())
    if _VALUE.fullmatch(value):
        return value, True
    start = None if value.startswith("P") else _VALUE.match(value)
    return (start[0] if start and not value[start.end()].isdigit() else None), False
