"""Draft 2's markup: text with tags in it, attributes without quotes, and no root element.

No XML or HTML parser reads this as it is meant: they refuse it, fold the letter case of names, or take the
slash of ``relType=BEFORE/>`` for part of the value.
"""

from __future__ import annotations

import re
from collections import Counter

from annograph import limits
from annograph.diagnostics import Findings
from annograph.formats.timeml.markup import ENTITY, NAME, Markup, Tag
from annograph.formats.timeml.vocabulary import ELEMENTS, element_for
from annograph.text.source import Source

_OPENING = re.compile(rf"<(/?)({NAME})(?=[\s/>]|\Z)|<!--|<\?xml\s[^<>]*>|(<!(?i:DOCTYPE)\s[^<>]*>)")
_ATTRIBUTE = re.compile(
    rf"""\s*+({NAME})\s*+=(?:\s*+"([^"<]*+)"|\s*+'([^'<]*+)'"""
    rf"""|(?:\s++(?!{NAME}\s*=))?((?:[^\s<>/]|/(?!\s*>))*+))"""
)
_END = re.compile(r"\s*+(/?)\s*+>")
_ENDS_LATER = re.compile(r"[^<>]*+>")
_STRAY_WORD = re.compile(r"\s*+([^\s<>][^\s<>/]*+)")
_ENTITY = re.compile(ENTITY)
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def _character(found: re.Match[str]) -> str:
    name = found[0][1:-1]
    if name in _NAMED:
        return _NAMED[name]
    code = int(name[2:], 16) if name[1] == "x" else int(name[1:])
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else found[0]


def _unescape(text: str) -> str:
    return _ENTITY.sub(_character, text) if "&" in text else text


class _Scanner:
    def __init__(self, source: Source, findings: Findings) -> None:
        # Blank lines at the end are an accident of saving, and no part of the text.
        self.input = source.text.rstrip() + "\n"
        self.findings = findings
        self.markup = Markup("")
        self.pieces: list[str] = []
        self.length = 0
        self.line = 1
        self.open: list[Tag] = []
        self.open_names: Counter[str] = Counter()
        self.unclosed: set[Tag] = set()
        self.quotes: Counter[bool] = Counter()
        self.last_comment_end = self.input.rfind("-->")

    def run(self) -> Markup:
        done = searched = counted = 0
        while found := _OPENING.search(self.input, searched):
            self.line += self.input.count("\n", counted, found.start())
            counted = found.start()
            self._add_text(self.input[done : found.start()])
            after = self._read_markup(found)
            done, searched = (found.start(), found.end()) if after is None else (after, after)
        self._add_text(self.input[done:])
        while self.open:
            self._abandon()
        for tag in self.markup.tags:
            if tag.parent in self.unclosed and tag.parent:
                tag.parent = tag.parent.parent
        self.markup.text = "".join(self.pieces)
        self.markup.quoted = self.quotes[True] > self.quotes[False]
        return self.markup

    def _add_text(self, text: str) -> None:
        self.pieces.append(text := _unescape(text))
        self.length += len(text)

    def _warn(self, code: str, message: str, line: int | None = None) -> None:
        self.findings.report("warning", code, message, line=line or self.line)

    def _read_markup(self, found: re.Match[str]) -> int | None:
        """Where the markup that opens here ends; None if it is text after all."""
        if found[0] == "<!--":
            is_closed = found.end() <= self.last_comment_end
            return self.input.index("-->", found.end()) + 3 if is_closed else None
        if not found[2]:
            self.markup.doctype = self.markup.doctype or found[3]
            return found.end()
        if not found[1]:
            return self._read_start_tag(found[2], found.end())
        end = _END.match(self.input, found.end())
        if not end:
            if not self.open_names[found[2].lower()]:
                return None
            self._warn("malformed-tag", f"the tag </{found[2]} lacks its >")
        self._close(found[2])
        return (end or found).end()

    def _read_start_tag(self, name: str, at: int) -> int | None:
        attributes: list[tuple[str, str]] = []
        ends_later = _ENDS_LATER.match(self.input, at)
        while not (end := _END.match(self.input, at)):
            if found := _ATTRIBUTE.match(self.input, at):
                attributes.append((found[1], _unescape(found[2] or found[3] or found[4] or "")))
                self.quotes[found[4] is None] += 1
            elif name.lower() not in ELEMENTS or len(name) == 1:
                return None
            elif ends_later and at < ends_later.end() and (found := _STRAY_WORD.match(self.input, at)):
                attributes.append((found[1], ""))
                self._warn("malformed-tag", f"{found[1][:40]!r} in <{name}> is not of the form name=value")
            elif attributes:
                self._warn("malformed-tag", f"the tag <{name} lacks its >; it ends after its last attribute")
                break
            else:
                return None
            at = found.end()
        tag = Tag(name, attributes, self.length, self.length, self.open[-1] if self.open else None, self.line)
        self.markup.tags.append(tag)
        if not (end and end[1]) and not element_for(name, attributes).stands_off:
            self.open.append(tag)
            self.open_names[name.lower()] += 1
        return end.end() if end else at

    def _close(self, name: str) -> None:
        key = name.lower()
        if not self.open_names[key]:
            if not element_for(name, []).stands_off:
                self._warn("stray-end-tag", f"</{name}> closes nothing and was left out")
            return
        while self.open[-1].name.lower() != key:
            self._abandon()
        self.open.pop().end = self.length
        self.open_names[key] -= 1

    def _abandon(self) -> None:
        tag = self.open.pop()
        self.open_names[tag.name.lower()] -= 1
        self.unclosed.add(tag)
        self._warn("unclosed-tag", f"<{tag.name}> is never closed, so it covers no text", tag.line)


def from_sgml(source: Source, findings: Findings) -> Markup:
    markup = _Scanner(source, findings).run()
    depths: dict[Tag | None, int] = {None: 0}
    limit = limits.max_depth()
    for tag in markup.tags:
        depths[tag] = depths[tag.parent] + 1
        if depths[tag] > limit:
            raise limits.too_deep(source.name, tag.line)
    return markup
