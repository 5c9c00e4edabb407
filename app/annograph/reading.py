"""From a file to a `Document`: decoding, detection, companions and the document's IRI."""

from __future__ import annotations

import gc
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from annograph import formats
from annograph.diagnostics import InputError
from annograph.formats import Format, ReadOptions
from annograph.formats.options import COMPANIONS
from annograph.model import Document
from annograph.model.completion import complete
from annograph.model.values import absolute_iri
from annograph.text.source import XML_DECLARATION, Input, Source, open_source

HASH_IRI_PREFIX = "urn:annograph:"
COMPANION_SUFFIXES = {"text": (".txt",), "trees": (".mrg", ".ptb")}


def read(
    source: Input,
    *,
    format: str | None = None,
    iri: str | None = None,
    text: Input | None = None,
    trees: Input | None = None,
    tagset: Input | None = None,
    segments: Input | None = None,
    scheme: Input | None = None,
    dialect: Input | None = None,
    name: str | None = None,
    dependency_from: str = "auto",
    raw_root: str | os.PathLike[str] | None = None,
    ptb_root: str | os.PathLike[str] | None = None,
    pdtb_root: str | os.PathLike[str] | None = None,
) -> Document:
    """Read an annotation file, or annograph's own RDF, from a path, bytes or a binary file.

    The format is detected from the content. The companions (`text`, `trees`, `tagset`, `segments`,
    `scheme`, `dialect`) are given in the same ways; beside a path, text and trees are found by stem.
    `name` is what messages call the file. Input that cannot be read raises `InputError`.
    """
    main = open_source(source, name)
    if not main.text or main.text.isspace():
        raise main.error("the file is empty", code="empty-input")
    if dependency_from not in ("auto", "head", "dependent"):
        raise InputError(f"dependency_from must be auto, head or dependent, not {dependency_from!r}")
    given_iri = document_iri(iri) if iri is not None else None
    chosen = choose_format(main, format, dialect is not None)
    options = ReadOptions(chosen.name, dependency_from=dependency_from)
    options.raw_root, options.ptb_root, options.pdtb_root = (
        Path(root) if root else None for root in (raw_root, ptb_root, pdtb_root)
    )
    for role, companion in zip(COMPANIONS, (text, trees, tagset, segments, scheme, dialect), strict=True):
        if companion is not None:
            setattr(options, role, open_source(companion))
    with collector_paused():
        if chosen.is_rdf:
            from annograph.rdf.load import load_source

            document = load_source(main, chosen.name, given_iri)
        else:
            document = _read_annotation(main, chosen, options)
        if options.scheme is not None:
            from annograph.scheme import apply_scheme

            apply_scheme(document, options.scheme)
    document.iri = given_iri or document.iri
    if any(finding.code == "missing-text" for finding in document.findings):
        document.with_text = partial(_read_on_text, main, options, document.iri)
    return document


def _read_on_text(main: Source, options: ReadOptions, iri: str, text: str) -> Document:
    companions: dict[str, Any] = {role: getattr(options, role) for role in COMPANIONS}
    companions["text"] = Source(text, as_saved=text)
    return read(main, format=options.format, iri=iri, **companions)


def choose_format(main: Source, name: str | None, has_dialect: bool) -> Format:
    if name:
        stated = formats.lookup(name)
        # The lenient readers would make some document of any text.
        if stated.package in ("timeml", "ptb", "gr", "xces") and not has_dialect:
            _refuse_other_format(main, stated)
        return stated
    try:
        return formats.detect(main)
    except InputError:
        if has_dialect:
            return formats.FORMATS["xces"]
        raise


def _refuse_other_format(main: Source, stated: Format) -> None:
    from annograph.formats import naf, story

    if main.xml_root and (found := naf.detect(main) or story.detect(main)):
        message = (
            f"the file was given as {stated.name}, but its root element <{main.xml_root}> makes it {found}"
        )
        raise main.error(message, 1, "wrong-format")


def _read_annotation(main: Source, format: Format, options: ReadOptions) -> Document:
    for role, path in find_companions(main, format, options).items():
        if getattr(options, role) is None:
            setattr(options, role, open_source(path))
    companions = [source for role in COMPANIONS if (source := getattr(options, role))]
    document = Document(name=main.name)
    document.companions = [source.path for source in companions if source.path]
    document.root.set("ag:sourceFormat", format.name)
    for source in (main, *companions):
        document.findings.extend(source.findings)
    format.reader(main, document, options)
    complete(document)
    document.iri = document.iri or HASH_IRI_PREFIX + content_hash(main, *companions)
    return document


def find_companions(main: Source, format: Format, options: ReadOptions) -> dict[str, Path]:
    """The files beside a path that belong to it, by role."""
    if main.path is None:
        return {}
    stem = Path(main.path.name.removesuffix(".gz")).stem
    found = {}
    for role in format.companions:
        names = [stem + ending + packed for ending in COMPANION_SUFFIXES[role] for packed in ("", ".gz")]
        names += [stem + ending.upper() for ending in COMPANION_SUFFIXES[role]]
        paths = (main.path.with_name(name) for name in names if name != main.path.name)
        if path := next((path for path in paths if path.is_file()), None):
            found[role] = path
    return found | format.find_companions(main, options)


def content_hash(*sources: Source) -> str:
    """The same for a file however it is encoded, packed or padded."""
    digest = hashlib.sha256()
    for source in sources:
        digest.update(XML_DECLARATION.sub("", source.text, 1).strip().encode() + b"\0")
    return digest.hexdigest()[:32]


def document_iri(stated: str) -> str:
    """The user's IRI for a document, checked. Annotations are its fragments, so it can have none."""
    iri = absolute_iri(stated.removesuffix("#"))
    if iri is None or "#" in iri:
        message = f"{stated!r} cannot name a document: it must be an absolute IRI with no fragment"
        raise InputError(message, code="bad-iri")
    return iri


@contextmanager
def collector_paused() -> Iterator[None]:
    """Building a document frees almost nothing, and the cycle collector would scan it again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
