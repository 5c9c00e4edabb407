"""The kinds of field that payloads are made of. Each reads into a node and is written from it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from annograph import registry
from annograph.formats.story.references import ID, ID_LIST, SEGMENT_SET, Linker, Speller
from annograph.model import Iri, Node
from annograph.model.values import whole_number


class Field(Protocol):
    @property
    def pattern(self) -> str:
        """What the field looks like, as a regular expression with no capturing group."""

    def read(self, linker: Linker, node: Node, stated: str) -> None: ...

    def write(self, speller: Speller, node: Node) -> str: ...


@dataclass(frozen=True)
class Plain:
    """A value, which makes no triple where it is the `default`."""

    name: str
    default: str = ""
    pattern: str = "[^|]*"
    numeric: bool = False

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        if (value := stated.strip()) != self.default:
            node.set(self.name, whole_number(value) if self.numeric else value)

    def write(self, speller: Speller, node: Node) -> str:
        value = node.string(self.name)
        return self.default if value is None else value


@dataclass(frozen=True)
class Verbatim:
    """Free text, in which white space counts."""

    name: str
    pattern: str = ".*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        node.set(self.name, stated or None)

    def write(self, speller: Speller, node: Node) -> str:
        return node.string(self.name) or ""


@dataclass(frozen=True)
class Label:
    categorize: Callable[[Node, str], Iri | None] | None = None
    pattern: str = "[^|]*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        if label := stated.strip():
            node.set("ag:label", label)
            node.set("ag:category", self.categorize(node, label) if self.categorize else None)

    def write(self, speller: Speller, node: Node) -> str:
        return node.string("ag:label") or ""


def label_in(tagset: str) -> Label:
    return Label(lambda node, label: registry.tagset(tagset).category(label))


@dataclass(frozen=True)
class Reference:
    """The id of a desc, which is expected in a layer of this `kind`."""

    name: str
    kind: str
    pattern: str = rf"(?:{ID}|\s*)"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        if stated_id := stated.strip():
            node.set(self.name, linker.resolve(stated_id, self.kind, node))

    def write(self, speller: Speller, node: Node) -> str:
        return speller.id_of(node.link(self.name))


@dataclass(frozen=True)
class References:
    name: str
    kind: str
    style: str
    pattern: str = ID_LIST

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        linker.link_list(node, self.name, stated, self.kind, self.style)

    def write(self, speller: Speller, node: Node) -> str:
        return speller.id_list(node, self.name, self.style)


@dataclass(frozen=True)
class Tokens:
    """The tokens that the annotation itself covers and is anchored on."""

    style: str = SEGMENT_SET
    pattern: str = ID_LIST

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        linker.cover(node, stated, self.style)

    def write(self, speller: Speller, node: Node) -> str:
        return speller.id_list(node, style=self.style)


@dataclass(frozen=True)
class Cue:
    """Tokens that express something of the annotation. Their words are also the value of `words_as`."""

    name: str
    words_as: str | None = None
    pattern: str = ID_LIST

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        if stated.strip():
            cue = linker.add_part(node, self.name, "ag:Cue")
            linker.cover(cue, stated)
            if self.words_as:
                node.set(self.words_as, " ".join(linker.document.text_of(cue).split()) or None)

    def write(self, speller: Speller, node: Node) -> str:
        return ",".join(speller.id_list(cue) for cue in speller.parts(node, self.name))


class Signal:
    """Links that name the same tokens share one `ag:Signal`, as they do in TimeML."""

    pattern = ID_LIST

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        if shared := linker.signals.get(stated.strip()):
            node.set("ag:signal", shared)
        elif stated.strip():
            signal = linker.signals[stated.strip()] = linker.add_part(node, "ag:signal", "ag:Signal")
            linker.cover(signal, stated)

    def write(self, speller: Speller, node: Node) -> str:
        return ",".join(speller.id_list(signal) for signal in speller.parts(node, "ag:signal"))


class HeadAndExtent:
    """An event is anchored on its head, as in TimeML. Its full extent is stated where that is more."""

    pattern = rf"{ID_LIST}\|{ID_LIST}"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        head, _, extent = stated.partition("|")
        linker.cover(node, head)
        if extent.strip() != head.strip():
            linker.cover(linker.add_part(node, "ag:extent", "ag:Extent"), extent)

    def write(self, speller: Speller, node: Node) -> str:
        extents = speller.parts(node, "ag:extent") or [node]
        return speller.id_list(node) + "|" + ",".join(speller.id_list(extent) for extent in extents)


class Record:
    """Fields with a separator between them. A record can itself be a field."""

    def __init__(self, separator: str, *fields: Field) -> None:
        self._separator = separator
        self._fields = fields
        between = r"\s" if separator == " " else re.escape(separator)
        self.pattern = between.join(f"(?:{field.pattern})" for field in fields)
        self._split = re.compile(between.join(f"({field.pattern})" for field in fields), re.DOTALL).fullmatch

    def split(self, stated: str) -> tuple[str, ...] | None:
        found = self._split(stated)
        return found.groups() if found else None

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        self.fill(linker, node, self.split(stated) or ())

    def fill(self, linker: Linker, node: Node, values: tuple[str, ...]) -> None:
        for field, value in zip(self._fields, values, strict=True):
            field.read(linker, node, value)

    def write(self, speller: Speller, node: Node) -> str:
        return self._separator.join([field.write(speller, node) for field in self._fields])


@dataclass(frozen=True)
class Repeated:
    """Pipe-delimited records, each a part of the annotation."""

    name: str
    class_name: str
    record: Record

    @property
    def pattern(self) -> str:
        return rf"(?:\|{self.record.pattern})*"

    def read(self, linker: Linker, node: Node, stated: str) -> None:
        for piece in stated.split("|")[1:]:
            self.record.read(linker, linker.add_part(node, self.name, self.class_name), piece)

    def write(self, speller: Speller, node: Node) -> str:
        return "".join("|" + self.record.write(speller, part) for part in speller.parts(node, self.name))
