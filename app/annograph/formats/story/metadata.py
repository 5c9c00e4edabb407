"""The six kinds of metadata, which may be about annotations that have since been deleted."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from annograph.formats.story.fields import Plain, Record, Verbatim
from annograph.formats.story.references import Linker, Speller
from annograph.model import Literal, Node

_STATED_TIME = re.compile(
    r"(\d{4}-\d\d-\d\d)\+(\d\d:\d\d:\d\d\.\d{3})([+-](?:0\d|1[0-3]))([0-5]\d)", re.ASCII
)
_XSD_TIME = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)(?:\.(\d+))?(?:Z|([+-]\d\d):(\d\d))")


@dataclass(frozen=True)
class _Time:
    """Java's ``yyyy-MM-dd+HH:mm:ss.SSSZ`` is an xsd:dateTime; any other spelling stays text."""

    name: str
    pattern: str = "[^|]*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        node.set(self.name, _date_time(stated.strip()) or stated.strip() or None)

    def write(self, speller: Speller, node: Node) -> str:
        value = node.get(self.name)
        if isinstance(value, Literal) and (found := _XSD_TIME.fullmatch(value.lexical)):
            day, clock, fraction, hours, minutes = found.groups("")
            return f"{day}+{clock}.{fraction:0<3}{hours or '+00'}{minutes or '00'}"
        return node.string(self.name) or ""


def _date_time(stated: str) -> Literal | None:
    if not (found := _STATED_TIME.fullmatch(stated)):
        return None
    lexical = "{}T{}{}:{}".format(*found.groups())
    try:
        datetime.fromisoformat(lexical)
    except ValueError:
        return None
    return Literal(lexical, "xsd:dateTime")


class _Sources:
    pattern = ".*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        for name in stated.split(",") if stated else ():
            linker.add_member(node, "", {"ag:value": name})

    def write(self, speller: Speller, node: Node) -> str:
        return ",".join(member.string("ag:value") or "" for member in speller.parts(node, "ag:member"))


class Kind(NamedTuple):
    class_name: str
    record: Record


OTHER = Kind("ag:Metadata", Record("", Verbatim("ag:text")))
_MERGE = Kind("ag:MergeTag", Record("", _Sources()))
KINDS = {
    "check": Kind("ag:Check", Record("", Verbatim("ag:value"))),
    "mark": Kind("ag:Mark", OTHER.record),
    "merge": _MERGE,
    "mergetag": _MERGE,
    "note": Kind("ag:Note", Record("", Verbatim("ag:comment"))),
    "origin": Kind("ag:Origin", Record("", Verbatim("ag:madeBy"))),
    "timing": Kind("ag:Timing", Record("|", _Time("ag:editStart"), _Time("ag:editEnd"), Plain("ag:madeBy"))),
}
_BY_CLASS = {kind.class_name: kind for kind in (OTHER, *KINDS.values())}


def kind_of_layer(layer_id: str) -> Kind:
    name = layer_id.strip().lower()
    last = name.rpartition(".")[2].removesuffix("s")
    return KINDS.get(last, OTHER) if name.startswith("edu.mit.") else OTHER


def kind_of(node: Node) -> Kind | None:
    return next((_BY_CLASS[name] for name in node.types if name in _BY_CLASS), None)


def read_target(linker: Linker, node: Node, desc_id: str | None, rep_id: str | None) -> None:
    """An id that is gone is no fault here, so it makes no `ag:MissingAnnotation`."""
    target = linker.find((desc_id or "").strip(), (rep_id or "").rpartition(".")[2])
    if target:
        node.set("ag:annotates", target)
    else:
        node.set("ag:deletedId", desc_id)
    if not target or rep_id != _layer_name(target):
        node.set("ag:targetLayer", rep_id or "")


def write_target(speller: Speller, node: Node) -> dict[str, str]:
    target, stated_layer = node.link("ag:annotates"), node.string("ag:targetLayer")
    attributes = {
        "descID": speller.id_of(target) or node.string("ag:deletedId"),
        "repID": _layer_name(target) if target and stated_layer is None else stated_layer,
    }
    return {name: value for name, value in attributes.items() if value}


def _layer_name(node: Node) -> str | None:
    return node.layer.string("ag:name") if node.layer else None
