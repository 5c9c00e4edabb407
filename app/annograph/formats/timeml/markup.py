"""Inline markup as a text with tags over it, and the way from there back to a file."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from annograph.formats.xml import Element, parse_xml
from annograph.model import Node
from annograph.text.source import Source

NAME = r"[^\W\d][\w.:-]*"
ENTITY = r"&(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[0-9A-Fa-f]{1,6});"
is_name = re.compile(NAME).fullmatch

_needs_no_quotes = re.compile(r"""[^\s<>"'=&]*[^\s<>"'=&/]""").fullmatch
_LOOKS_LIKE_MARKUP = re.compile(rf"(?={ENTITY})&|<(?=[\w/!?]|\Z)|\r")
_IN_XML_TEXT = re.compile("[&<>\r]")
_IN_ATTRIBUTE = re.compile('[&<>"\r\n\t]')
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
_XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"


@dataclass(eq=False, slots=True)
class Tag:
    """An element, with the stretch of the text that it encloses."""

    name: str
    attributes: list[tuple[str, str]]
    begin: int
    end: int
    parent: Tag | None = None
    line: int | None = None
    node: Node | None = None


@dataclass
class Markup:
    text: str
    tags: list[Tag] = field(default_factory=list)
    """In the order in which they open."""
    root: Tag | None = None
    doctype: str | None = None
    quoted: bool = True
    """Whether attribute values stand in quotes."""


def from_xml(source: Source) -> Markup:
    root = parse_xml(source)
    markup = Markup("", doctype=root.getroottree().docinfo.doctype or None)
    declares_namespaces = "xmlns" in source.text or "xml:" in source.text
    pieces: list[str] = []
    length = 0

    def visit(element: Element, parent: Tag | None) -> None:
        nonlocal length
        name, attributes = _as_written(element) if declares_namespaces else (element.tag, element.items())
        tag = Tag(str(name), attributes, length, length, parent, element.sourceline)
        markup.tags.append(tag)
        if text := element.text:
            pieces.append(text)
            length += len(text)
        for child in element:
            if isinstance(child.tag, str):
                visit(child, tag)
            if text := child.tail:
                pieces.append(text)
                length += len(text)
        tag.end = length

    visit(root, None)
    markup.text, markup.root = "".join(pieces), markup.tags[0]
    return markup


def _as_written(element: Element) -> tuple[str, list[tuple[str, str]]]:
    """The element's name and attributes with their prefixes, its namespace declarations among them."""
    parent = element.getparent()
    namespaces, inherited = element.nsmap, {} if parent is None else parent.nsmap
    attributes = [
        (f"xmlns:{prefix}" if prefix else "xmlns", iri)
        for prefix, iri in namespaces.items()
        if inherited.get(prefix) != iri
    ]
    for name, value in element.items():
        if name.startswith("{"):
            iri, _, local = name[1:].rpartition("}")
            prefixes = {_XML_NAMESPACE: "xml"} | {iri: prefix for prefix, iri in namespaces.items() if prefix}
            name = f"{prefixes[iri]}:{local}"
        attributes.append((name, value))
    local = str(element.tag).rpartition("}")[2]
    return f"{element.prefix}:{local}" if element.prefix else local, attributes


def _escape(found: re.Match[str]) -> str:
    return _ESCAPES[found[0]]


def _start(tag: Tag, quoted: bool) -> str:
    pieces = [f"<{tag.name}"]
    for name, value in tag.attributes:
        bare = not quoted and _needs_no_quotes(value)
        pieces.append(f"{name}={value}" if bare else f'{name}="{_IN_ATTRIBUTE.sub(_escape, value)}"')
    return " ".join(pieces)


def render(markup: Markup, on_clipped: Callable[[Tag], None]) -> str:
    """The text with its tags. One that would cross the end of another is cut short there."""
    special = _IN_XML_TEXT if markup.quoted else _LOOKS_LIKE_MARKUP
    text, out, done = markup.text, [], 0
    open_tags: list[Tag] = []
    parents = {tag.parent for tag in markup.tags}

    def advance(offset: int) -> None:
        nonlocal done
        out.append(special.sub(_escape, text[done:offset]))
        done = offset

    def close() -> None:
        closed = open_tags.pop()
        advance(closed.end)
        out.append(f"</{closed.name}>")

    for tag in sorted(markup.tags, key=lambda tag: (tag.begin, tag is not markup.root)):
        while open_tags and (top := open_tags[-1]) is not markup.root and top.end <= tag.begin:
            if top is tag.parent and top.end == tag.end:
                break
            close()
        if open_tags and tag.end > open_tags[-1].end:
            tag.end = open_tags[-1].end
            on_clipped(tag)
        advance(tag.begin)
        if tag.begin == tag.end and tag not in parents and tag is not markup.root:
            out.append(_start(tag, markup.quoted) + "/>")
        else:
            out.append(_start(tag, markup.quoted) + ">")
            open_tags.append(tag)
    while open_tags:
        close()
    advance(len(text))
    body = "".join(out)
    if not body.endswith("\n"):
        body += "\n"
    declaration = '<?xml version="1.0" encoding="UTF-8"?>\n' if markup.root and markup.quoted else ""
    return declaration + (f"{markup.doctype}\n" if markup.doctype else "") + body
