"""Events, time expressions and the links between them."""

from __future__ import annotations

from annograph import registry
from annograph.formats.story.layers import LINK_CLASSES
from annograph.formats.story.recasting.draft import Draft
from annograph.model import Node

_UNSPECIFIED = "UNSPECIFIED"


def _values(listed: str, **translated: str) -> dict[str, str]:
    return {value: value for value in listed.split()} | translated


_EVENT_VALUES = {
    "ag:partOfSpeech": _values("VERB NOUN ADJECTIVE ADVERB PREPOSITION OTHER UNSPECIFIED"),
    "ag:tense": _values("NONE PAST PRESENT FUTURE INFINITIVE PRESPART PASTPART UNSPECIFIED"),
    "ag:aspect": _values(
        "NONE PERFECT PROGRESSIVE BOTH UNSPECIFIED", PERFECTIVE="PERFECT", PERFECTIVE_PROGRESSIVE="BOTH"
    ),
    "ag:polarity": {"POS": "true", "TRUE": "true", "NEG": "false", "FALSE": "false"},
}
_TIME_VALUES = {
    "ag:modifier": _values(
        "NONE BEFORE AFTER ON_OR_BEFORE ON_OR_AFTER LESS_THAN MORE_THAN EQUAL_OR_LESS EQUAL_OR_MORE "
        "START MID END APPROX"
    ),
    "ag:documentFunction": _values(
        "NONE CREATION_TIME EXPIRATION_TIME MODIFICATION_TIME PUBLICATION_TIME RELEASE_TIME RECEPTION_TIME"
    ),
}
# Tags of the shared tagsets that the Workbench does not have.
_NOT_LISTED = frozenset({"COMPLEX", "NEGATIVE", "OVERLAP", "BEFORE-OR-OVERLAP", "OVERLAP-OR-AFTER", "VAGUE"})
# A cue, and the property that holds its words.
_CUES = {
    "ag:polarityCue": "",
    "ag:cardinalityCue": "",
    "ag:modalityCue": "ag:modality",
    "ag:quantifierCue": "ag:quantifier",
    "ag:frequencyCue": "",
}


def add_time(draft: Draft) -> None:
    source = draft.source
    links = [node for node in source.nodes.values() if not LINK_CLASSES.keys().isdisjoint(node.types)]
    ends = _add_events(draft, links)
    for time in source.of_type("ag:TimeExpression"):
        tokens = draft.under(time)
        if rival := draft.rival(time, "timex3", *tokens, None if tokens else time.get("ag:value")):
            ends[time] = ends[rival]
            draft.claim_as(time, rival, ends[rival])
            continue
        made = ends[time] = draft.desc("timex3", None, tokens)
        _set_label(draft, time, made, "timeml-timex")
        _set_values(draft, time, made, _TIME_VALUES)
        _add_cues(draft, time, made)
        if time is source.root.link("ag:creationTime"):
            made.set("ag:documentFunction", "CREATION_TIME")
    for link in links:
        _add_link(draft, link, ends)


def _add_events(draft: Draft, links: list[Node]) -> dict[Node | None, Node]:
    """NAF's links also lead to predicates, which become the events on their words."""
    ends: dict[Node | None, Node] = {}
    by_tokens: dict[tuple[Node, ...], Node] = {}
    instances = draft.source.referrers("ag:instanceOf")
    for event in draft.source.nodes.values():
        if not event.is_a("ag:Event") and not event.is_a("ag:State"):
            continue
        for mention in event.links("ag:mention") or [event]:
            if not (tokens := draft.under(mention)):
                continue
            if rival := draft.rival(event, "event", *tokens):
                made = by_tokens[tuple(tokens)]
                draft.claim_as(event, rival, made)
            else:
                made = _add_event(draft, event, tokens)
                by_tokens.setdefault(tuple(tokens), made)
                for instance in instances.get(event, ())[:1]:
                    draft.claim(instance, made)
                    _set_values(draft, instance, made, _EVENT_VALUES)
            ends.setdefault(event, made)
    for end in (link.link(name) for link in links for name in ("ag:source", "ag:target")):
        if end and end not in ends and (end.is_a("ag:Predicate") or end.is_a("ag:Coreference")):
            key = tuple(draft.under(end.link("ag:mention") or end))
            if key and key not in by_tokens:
                by_tokens[key] = _blank_event(draft, list(key))
            if key:
                ends[end] = by_tokens[key]
    return ends


def _blank_event(draft: Draft, tokens: list[Node]) -> Node:
    made = draft.desc("event", dict.fromkeys(("ag:label", *_EVENT_VALUES), _UNSPECIFIED), tokens)
    made.set("ag:polarity", "true")
    return made


def _add_event(draft: Draft, event: Node, tokens: list[Node]) -> Node:
    made = _blank_event(draft, tokens)
    _set_label(draft, event, made, "timeml-event")
    if event.is_a("ag:State"):
        made.set("ag:label", "STATE")
    _set_values(draft, event, made, _EVENT_VALUES)
    if (cardinality := event.string("ag:cardinality") or "").isdecimal():
        made.set("ag:cardinality", cardinality)
        draft.claim(event, made, "ag:cardinality")
    for extent in event.links("ag:extent"):
        draft.claim(extent, draft.part(made, "ag:extent", "ag:Extent", draft.under(extent)))
        draft.claim(event, made, "ag:extent")
    _add_cues(draft, event, made)
    return made


def _set_label(draft: Draft, node: Node, made: Node, tagset: str) -> None:
    tag = registry.tagset(tagset).tag(node.categories())
    if tag is None and (label := node.string("ag:label")) in ("UNKNOWN", _UNSPECIFIED):
        tag = label
    is_listed = tag is not None and tag not in _NOT_LISTED
    made.set("ag:label", tag if is_listed else _UNSPECIFIED)
    draft.claim(node, made, *["ag:label"] * (is_listed or node.is_a("ag:Coreference")))


def _set_values(draft: Draft, node: Node, made: Node, allowed: dict[str, dict[str, str]]) -> None:
    for name, values in allowed.items():
        if value := values.get((node.string(name) or "").strip().upper()):
            made.set(name, value)
            draft.claim(node, made, name)


def _add_cues(draft: Draft, node: Node, made: Node) -> None:
    for name, words in _CUES.items():
        for cue in node.links(name):
            draft.claim(cue, draft.part(made, name, "ag:Cue", draft.under(cue)))
            draft.claim(node, made, name, words)


def _add_link(draft: Draft, link: Node, ends: dict[Node | None, Node]) -> None:
    source, target = ends.get(link.link("ag:source")), ends.get(link.link("ag:target"))
    class_name = next(name for name in link.types if name in LINK_CLASSES)
    if not source or not target:
        return
    if class_name != "ag:TemporalLink" and not (source.is_a("ag:Event") and target.is_a("ag:Event")):
        return
    if rival := draft.rival(link, class_name, source, target, link.get("ag:category")):
        draft.claim_as(link, rival, draft.made[rival])
        return
    made = draft.desc("timelink", {"ag:source": source, "ag:target": target})
    made.types = (class_name,)
    _set_label(draft, link, made, LINK_CLASSES[class_name].tagset)
    signals = {signal: tokens for signal in link.links("ag:signal") if (tokens := draft.under(signal))}
    if signals:
        part = draft.part(made, "ag:signal", "ag:Signal", [t for tokens in signals.values() for t in tokens])
        for signal in signals:
            draft.claim(signal, part)
