"""Any document as TimeML 1.2.1 that its schema accepts."""

from __future__ import annotations

from annograph import registry
from annograph.formats.timeml import allowed
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.convert import Attributes, Converter, assign_ids
from annograph.formats.timeml.markup import Markup, Tag
from annograph.formats.timeml.selection import Instance, Link, Mark
from annograph.model import Node
from annograph.model.words import WordIndex, sentences

_WORD_CLASSES = {"dcr:Verb": "VERB", "dcr:Noun": "NOUN", "dcr:Adjective": "ADJECTIVE"}


class Version121(Converter):
    prefixes = ("e", "t", "s")

    def run(self) -> Markup:
        # The schema looks for ids only among the root's own children, so there can be no TEXT wrapper.
        marks = self.selection.marks
        instances = [instance for mark in marks for instance in mark.instances]
        assign_ids(instances, [instance.node or instance.event for instance in instances], "ei")
        assign_ids(self.selection.links, [link.node for link in self.selection.links], "l")
        is_tagged = instances and self.document.of_type("ag:Term")
        self.words = WordIndex([w for s in sentences(self.document) for w in s.words] if is_tagged else [])
        for mark in marks:
            if mark.kind == "event":
                attributes = {"class": self._label(mark, "timeml-event") or "OCCURRENCE"}
                self._tag(
                    "EVENT", {"eid": mark.id, **attributes, "stem": self._take("ag:stem", *mark.nodes)}, mark
                )
            elif mark.kind == "time":
                self._write_time(mark)
            else:
                self._tag("SIGNAL", {"sid": mark.id}, mark)
        for instance in instances:
            self._write_instance(instance)
        for node, instance in self.selection.instance_of.items():
            if node and node.is_a("ag:EventInstance"):
                self._claim(node, "MAKEINSTANCE", instance.id)
        for link in self.selection.links:
            self._write_link(link)
        self._write_confidences()
        markup = self._finish()
        markup.root = Tag("TimeML", [], 0, len(markup.text))
        markup.tags.insert(0, markup.root)
        return markup

    def _write_time(self, mark: Mark) -> None:
        node = mark.nodes[0]
        stated = node.string("ag:value")
        value, is_whole = allowed.time_value(stated or self.evaluated.get(node) or "")
        if is_whole:
            self._take("ag:value", *mark.nodes)
        time_type = self._time_type(mark, value or "")
        attributes: Attributes = {"tid": mark.id, "type": time_type}
        attributes["value"] = value or ("PXD" if time_type in ("DURATION", "SET") else "XXXX-XX-XX")
        for name, property_name, refers_to, *_ in v.TIME_DETAILS:
            if refers_to:
                attributes[name] = self._reference(node, property_name, refers_to[0])
            else:
                attributes[name] = self._take(property_name, *mark.nodes)
        if not stated and (value or node.get("ag:valueFromFunction")):
            attributes["temporalFunction"] = "true"
        if self.creation_time in mark.nodes and attributes["functionInDocument"] in (None, "NONE"):
            attributes["functionInDocument"] = "CREATION_TIME"
        self._tag("TIMEX3", attributes, mark)

    def _write_instance(self, instance: Instance) -> None:
        mark, node = instance.mark, instance.node
        attributes: Attributes = {"eiid": instance.id, "eventID": mark.id}
        for name, property_name, *_ in v.GRAMMAR:
            events = mark.nodes if len(mark.instances) == 1 else [instance.event]
            if node and len(mark.instances) > 1 and _gathered(instance.event, name):
                self.kept[instance.event].add(property_name)
                events = []
            attributes[name] = self._take(property_name, node, *events)
        attributes["tense"] = attributes["tense"] or "NONE"
        attributes["aspect"] = attributes["aspect"] or "NONE"
        attributes["pos"] = attributes["pos"] or self._word_class(mark)
        signals = (self._reference(owner, "ag:signal", "signal") for owner in (node, instance.event))
        self._tag("MAKEINSTANCE", attributes | {"signalID": next(filter(None, signals), None)})

    def _word_class(self, mark: Mark) -> str:
        words = self.words.under((mark.span,)) if mark.span[0] < mark.span[1] else []
        categories = [category for word in words for term in word.terms for category in term.categories()]
        return next(
            (tag for name, tag in _WORD_CLASSES.items() if registry.is_under(categories, name)), "OTHER"
        )

    def _write_link(self, link: Link) -> None:
        source, target = (self.selection.end(link, name) for name in ("ag:source", "ag:target"))
        to_event = "subordinatedEventInstance" if link.element is v.SLINK else "relatedToEventInstance"
        attributes: Attributes = {
            "lid": link.id,
            "relType": link.relation,
            "timeID" if isinstance(source, Mark) else "eventInstanceID": source.id,
            "relatedToTime" if isinstance(target, Mark) else to_event: target.id,
            "signalID": self._reference(link.node, "ag:signal", "signal"),
            "origin": self._take("ag:method", link.node),
        }
        if link.element is v.TLINK:
            attributes["magnitude"] = self._reference(link.node, "ag:distance", "time")
        self._tag(link.element.name, attributes)
        self._claim_link(link, link.element.name)

    def _rated(self, rated: Node, attribute: str | None) -> tuple[str, str] | None:
        if attribute and attribute not in allowed.RATED_ATTRIBUTES:
            return None
        instance = self.selection.instance_of.get(rated)
        if instance and any(attribute == grammar.name for grammar in v.GRAMMAR):
            return "MAKEINSTANCE", instance.id
        return self.written_as.get(rated)


def _gathered(event: Node, attribute_name: str) -> bool:
    """Whether the event's value only repeats those of its several instances."""
    return attribute_name not in (str(name).lower() for name in event.values("ag:spelling"))
