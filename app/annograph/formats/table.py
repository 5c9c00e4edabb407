"""The one table of format names, media types and extensions.

An annotation format's package has `detect` and `HOLDS` in its ``__init__``, which stays light because
detection imports every one; `read` in ``reader``; and `write` in ``writer``.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, cast

from annograph.diagnostics import InputError
from annograph.formats.options import ReadOptions, WriteContext
from annograph.model import Document
from annograph.text.source import Source

Reader = Callable[[Source, Document, ReadOptions], None]
Writer = Callable[[Document, WriteContext], str]


class Format(NamedTuple):
    name: str
    title: str
    media_type: str
    extensions: tuple[str, ...]
    package: str | None = None
    """The sub-package of an annotation format. RDF syntaxes have none."""
    companions: tuple[str, ...] = ()
    """The companions that are looked for under the file's own stem."""
    variants: tuple[str, ...] = ()
    """Dialects that can be asked for as ``name:variant``."""

    @property
    def is_rdf(self) -> bool:
        return self.package is None

    def to_json(self) -> dict[str, str | list[str]]:
        return {
            "name": self.name,
            "title": self.title,
            "kind": "rdf" if self.is_rdf else "annotation",
            "media_type": self.media_type,
            "extensions": list(self.extensions),
            "variants": list(self.variants),
        }

    @property
    def reader(self) -> Reader:
        return cast(Reader, import_module(f"annograph.formats.{self.package}.reader").read)

    @property
    def writer(self) -> Writer:
        return cast(Writer, import_module(f"annograph.formats.{self.package}.writer").write)

    @property
    def holds(self) -> frozenset[str]:
        """The classes that the writer can take over from other formats."""
        return frozenset(import_module(f"annograph.formats.{self.package}").HOLDS)

    def find_companions(self, source: Source, options: ReadOptions) -> dict[str, Path]:
        """Companions that the format finds by rules of its own, beyond the shared stem."""
        finder = getattr(import_module(f"annograph.formats.{self.package}"), "find_companions", None)
        return cast(dict[str, Path], finder(source, options)) if finder else {}


RDF_FORMATS = (
    Format("turtle", "Turtle", "text/turtle", (".ttl",)),
    Format("ntriples", "N-Triples", "application/n-triples", (".nt",)),
    Format("nquads", "N-Quads", "application/n-quads", (".nq",)),
    Format("trig", "TriG", "application/trig", (".trig",)),
    Format("rdfxml", "RDF/XML", "application/rdf+xml", (".rdf",)),
    Format("jsonld", "JSON-LD", "application/ld+json", (".jsonld",)),
)
ANNOTATION_FORMATS = (
    Format("naf", "NLP Annotation Format", "application/x-naf+xml", (".naf",), "naf"),
    Format("kaf", "KYOTO Annotation Format", "application/x-kaf+xml", (".kaf",), "naf"),
    Format("story", "Story Workbench", "application/x-story+xml", (".sty",), "story"),
    Format("timeml", "TimeML", "application/x-timeml+xml", (".tml",), "timeml", (), ("1.2.1", "draft2")),
    Format(
        "pdtb",
        "Penn Discourse Treebank",
        "text/x-pdtb",
        (".pipe", ".pdtb"),
        "pdtb",
        ("text", "trees"),
        ("block1", "block2", "pipe2", "pipe3"),
    ),
    Format("ptb", "Penn Treebank brackets", "text/x-ptb", (".ptb", ".mrg", ".psd", ".prd"), "ptb", ("text",)),
    Format("xces", "XCES", "application/x-xces+xml", (".xml", ".xces"), "xces", ("text",)),
    Format("gr", "Grammatical relations", "text/x-gr", (".gr",), "gr", ("text",)),
    Format("conllu", "CoNLL-U", "text/x-conllu", (".conllu",), "conllu"),
)
FORMATS = {format.name: format for format in RDF_FORMATS + ANNOTATION_FORMATS}
_ALIASES = {extension[1:]: format for format in FORMATS.values() for extension in format.extensions}
del _ALIASES["xml"]


def lookup(name: str) -> Format:
    """The format with this name or usual extension, in any letter case."""
    key = name.strip().lower().replace("-", "")
    if format := FORMATS.get(key) or _ALIASES.get(key):
        return format
    raise InputError(f"unknown format {name!r}; the formats are {', '.join(FORMATS)}", code="unknown-format")


def by_extension(name: str | None) -> Format | None:
    suffix = Path((name or "").lower().removesuffix(".gz")).suffix
    return next((format for format in FORMATS.values() if suffix in format.extensions), None)


def detect(source: Source) -> Format:
    """The format of the content. Each package's `detect` returns its format's name or None."""
    from annograph.rdf.syntax import detect_syntax

    if name := detect_syntax(source):
        return FORMATS[name]
    for package in ("naf", "story", "xces", "timeml", "conllu", "pdtb", "ptb", "gr"):
        if name := import_module(f"annograph.formats.{package}").detect(source):
            return FORMATS[name]
    if source.xml_root:
        from annograph.formats.xml import parse_xml

        # Broken XML is the likelier cause, and its error has a line.
        parse_xml(source)
    cause = f"XML with the root element <{source.xml_root}>" if source.xml_root else "text with no annotation"
    names = ", ".join(format.name for format in ANNOTATION_FORMATS)
    message = f"unknown format: this looks like {cause}; annograph reads {names} and its own RDF"
    raise source.error(message, 1, "unknown-format")
