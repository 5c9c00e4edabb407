"""Any document as TimeML Draft 2."""

from __future__ import annotations

from annograph.formats.timeml import allowed, values
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.convert import Attributes, Converter
from annograph.formats.timeml.markup import Markup, Tag
from annograph.formats.timeml.selection import Link, Mark


class Draft2(Converter):
    prefixes = ("", "", "")

    def run(self) -> Markup:
        self.markup.quoted = False
        self.arguments: dict[Mark, Link] = {}
        self.durations: set[Mark | None] = set()
        for link in self.selection.links:
            is_aspectual = link.element is v.ALINK and link.relation in allowed.PHASES
            is_reported = (
                link.relation == "EVIDENTIAL" and allowed.label(link.source, "timeml-event") == "REPORTING"
            )
            if is_aspectual or is_reported:
                self.arguments.setdefault(self.selection.mark_of[link.source], link)
        for mark in self.selection.marks:
            if mark.kind == "event":
                self._write_event(mark)
            elif mark.kind == "time":
                self._write_time(mark)
            else:
                self._tag("SIGNAL", {"sid": mark.id}, mark)
        for link in self.selection.links:
            if link.element is v.TLINK:
                self._write_link(link)
        self._write_confidences()
        return self._finish()

    def _write_event(self, mark: Mark) -> None:
        instance = mark.instances[0].node
        attributes: Attributes = {"eid": mark.id, "class": self._label(mark, "timeml-event") or "OCCURRENCE"}
        attributes |= {name: self._take(f"ag:{name}", instance, *mark.nodes) for name in ("tense", "aspect")}
        # Draft 2 has no polarity, and takes every event as positive.
        for node in (*mark.nodes, instance):
            if node and allowed.listed("ag:polarity", node.string("ag:polarity")) == "POS":
                self.kept[node].add("ag:polarity")
        if link := self.arguments.get(mark):
            attributes["phase"] = allowed.PHASES.get(link.relation)
            attributes["argEvent"] = self.selection.mark_of[link.target].id
            self._claim_link(link, "")
        self._tag("EVENT", attributes, mark)
        if instance:
            self._claim(instance, "EVENT", mark.id)

    def _write_time(self, mark: Mark) -> None:
        value = self._take("ag:value", *mark.nodes)
        time_type = self._time_type(mark, value or "")
        wrapper = None
        if self.creation_time in mark.nodes:
            wrapper = Tag("DocCreationTime", [], *mark.span)
            self.markup.tags.append(wrapper)
        for node in mark.nodes:
            if node.string("ag:documentFunction") == ("CREATION_TIME" if wrapper else "NONE"):
                self.kept[node].add("ag:documentFunction")
        cal_date = values.to_cal_date(value or "")
        if time_type == "DURATION" and not wrapper:
            self.durations.add(mark)
            tag = self._tag(
                "DURATION", {"did": mark.id, "value": value and values.to_short_duration(value)}, mark
            )
        elif cal_date or not value:
            tag = self._tag("TIMEX", {"tid": mark.id, "type": time_type, "calDate": cal_date}, mark)
        else:
            tag = self._tag("TIMEX3", {"tid": mark.id, "type": time_type, "value": value}, mark)
        tag.parent = wrapper

    def _write_link(self, link: Link) -> None:
        source, target = self.selection.mark_of[link.source], self.selection.mark_of[link.target]
        attributes: Attributes = {
            "eventID" if source.kind == "event" else "timeID": source.id,
            "signalID": self._reference(link.node, "ag:signal", "signal"),
            "relatedToEvent" if target.kind == "event" else "relatedToTime": target.id,
            "relType": "ID" if link.relation == "IDENTITY" else link.relation,
            "magnitude": self._take("ag:magnitude", link.node),
        }
        if link.node and self.selection.mark_of.get(link.node.link("ag:distance")) in self.durations:
            attributes["durationID"] = self._reference(link.node, "ag:distance", "time")
        self._tag("LINK", attributes)
        self._claim_link(link, "LINK")
