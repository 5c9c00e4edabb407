"""The primary text, plain or marked up, and the pointers that select from it.

Paths are followed by a small walker, not by an XPath engine, so that a pointer costs no more than its length.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from annograph.diagnostics import InputError
from annograph.formats.xces.markup import XML_ID
from annograph.formats.xml import Element, parse_xml
from annograph.model import Span
from annograph.text.source import Source

_WRAPPED = re.compile(r"(?:xptr|xpointer)\((.*)\)", re.DOTALL)
_SLICE = re.compile(r"""(?:substring|string-range)\((.*?),(?:(?:''|""),)?(\d{1,12})(?:,(\d{1,12}))?\)""")
_CHARACTERS = re.compile(r"char=(\d{1,12}),(\d{1,12})")
_BY_ID = re.compile(r"""id\(['"]?([^'"()]+)['"]?\)|//?[\w:*.-]+\[@(?:xml:)?id=['"]([^'"]+)['"]\]""")
_STEP = re.compile(r"(//?)(?:[\w.-]+:)?(text\(\)|\*|[\w.-]+)(?:\[(\d{1,9})\])?")
_NAME = re.compile(r"[^\W\d][\w.-]*")
_NUMBERED_WORD = re.compile(r"w(\d{1,9})")
_WORD = re.compile(r"[\w\u0300-\u036f]+(?:['’.-]\w+)*|\S")
_LINE = re.compile(r"\S(?:.*\S)?")
_SENTENCE = re.compile(r"\S.*?(?:[.!?](?=\s)|\Z)", re.DOTALL)


@dataclass
class _Place:
    """An element of a marked-up text."""

    span: Span = (0, 0)
    children: dict[str, list[_Place]] = field(default_factory=dict)

    def adopt(self, child: _Place, *names: str) -> None:
        for name in names:
            self.children.setdefault(name, []).append(child)


def bare_id(pointer: str) -> str | None:
    """The id in a pointer that names a whole element, such as ``text.xml#w3``."""
    _, mark, fragment = pointer.strip().rpartition("#")
    return fragment if mark and _NAME.fullmatch(fragment) else None


class PrimaryText:
    def __init__(self, source: Source | None, *, may_be_xml: bool = True) -> None:
        self.text = source.text if source else ""
        self.is_xml = False
        self.is_rebuilt = False
        self._top = _Place()
        self._anywhere = _Place()
        self._ids: dict[str, _Place] = {}
        if source and may_be_xml and source.xml_root:
            try:
                root = parse_xml(source)
            except InputError as error:
                if error.code != "malformed-xml" or source.text.lstrip().startswith("<?xml"):
                    raise
            else:
                self._index(root)

    def _index(self, root: Element) -> None:
        parts: list[str] = []
        length = 0

        def take(place: _Place, text: str | None) -> None:
            nonlocal length
            if text:
                place.adopt(_Place((length, length + len(text))), "text()")
                parts.append(text)
                length += len(text)

        def walk(element: Element, parent: _Place) -> None:
            place, begin = _Place(), length
            name = str(element.tag).rpartition("}")[2]
            parent.adopt(place, name, "*")
            self._anywhere.adopt(place, name, "*")
            if stated_id := element.get("id") or element.get(XML_ID):
                self._ids.setdefault(stated_id, place)
            take(place, element.text)
            # Markup that leaves out all white space, as in <w>a</w><w>b</w>, still separates words.
            is_tight = not element.text and not any(child.tail for child in element)
            for number, child in enumerate(element):
                if is_tight and number:
                    take(_Place(), " ")
                    self.is_rebuilt = True
                walk(child, place)
                take(place, child.tail)
            place.span = (begin, length)

        walk(root, self._top)
        self.text, self.is_xml = "".join(parts), True

    def word(self, stated_id: str) -> Span | None:
        """The element with this id or name; in a plain text, ``w3`` is the third word."""
        if self.is_xml:
            named = self._anywhere.children.get(stated_id, [])
            place = self._ids.get(stated_id) or (named[0] if len(named) == 1 else None)
            return place.span if place else None
        number = int(found[1]) if (found := _NUMBERED_WORD.fullmatch(stated_id)) else 0
        return self._words[number - 1] if 0 < number <= len(self._words) else None

    @cached_property
    def _words(self) -> list[Span]:
        return [found.span() for found in _WORD.finditer(self.text)]

    @cached_property
    def _lines(self) -> list[Span]:
        lines = [found.span() for found in _LINE.finditer(self.text)]
        return lines if len(lines) > 1 else [found.span() for found in _SENTENCE.finditer(self.text)]

    def select(self, pointer: str) -> Span | None:
        """The stretch that a pointer selects. The file name before a ``#`` is never opened."""
        expression = "".join(pointer.rpartition("#")[2].split())
        if found := _WRAPPED.fullmatch(expression):
            expression = found[1]
        if found := _CHARACTERS.fullmatch(expression):
            return int(found[1]), int(found[2])
        if not (found := _SLICE.fullmatch(expression)):
            return self.word(expression) if _NAME.fullmatch(expression) else self._follow(expression)
        whole = self._follow(found[1])
        if whole is None:
            return None
        begin = whole[0] + int(found[2]) - 1
        end = begin + int(found[3]) if found[3] else whole[1]
        return (begin, end) if whole[0] <= begin and (end <= whole[1] or not self.is_xml) else None

    def _follow(self, path: str) -> Span | None:
        place, position = self._top, 0
        if found := _BY_ID.match(path):
            if not self.is_xml:
                return self.word(found[1] or found[2])
            if (found[1] or found[2]) not in self._ids:
                return None
            place, position = self._ids[found[1] or found[2]], found.end()
        steps = []
        while position < len(path):
            if not (found := _STEP.match(path, position)):
                return None
            steps.append((found[1], found[2], int(found[3] or 1)))
            position = found.end()
        if not self.is_xml:
            return self._unit([number for _, name, number in steps if name != "text()"])
        for axis, name, number in steps:
            if axis == "//" and place is self._top:
                place = self._anywhere
            candidates = place.children.get(name, [])
            if not 0 < number <= len(candidates):
                return None
            place = candidates[number - 1]
        return place.span if place is not self._top else None

    def _unit(self, numbers: list[int]) -> Span | None:
        """A plain text has no elements: ``s[2]`` is its second line, or in one line its second sentence."""
        if not numbers or any(number != 1 for number in numbers[:-1]):
            return None
        return self._lines[numbers[-1] - 1] if 0 < numbers[-1] <= len(self._lines) else None
