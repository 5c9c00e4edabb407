"""Telling the XCES forms apart."""

from __future__ import annotations

from annograph.formats.options import ReadOptions
from annograph.formats.xces import HEADER_ROOTS
from annograph.formats.xces.graf import read_graf
from annograph.formats.xces.inline import read_inline
from annograph.formats.xces.parsing import parse, under_run
from annograph.formats.xces.pivot import is_pivot
from annograph.formats.xces.pivot_reader import read_pivot
from annograph.formats.xces.skeleton import read_skeleton
from annograph.formats.xml import Element
from annograph.model import Document
from annograph.text.source import Source


def read(source: Source, document: Document, options: ReadOptions) -> None:
    root, namespace = parse(source)
    document.root.set("ag:defaultNamespace", namespace)
    word_tags: dict[str, bool] = {}
    if options.scheme is not None:
        from annograph.scheme.specification import load_scheme

        word_tags = load_scheme(options.scheme).vocabulary.word_tags()
    if options.dialect is None:
        _read_form(source, root, document, options, word_tags)
        return
    from annograph.scheme.dialect import load_dialect
    from annograph.scheme.dialect_xml import to_skeleton
    from annograph.scheme.mapping import apply_tags

    dialect = load_dialect(options.dialect)
    if root.tag in HEADER_ROOTS or not dialect.applies_to(root):
        _read_form(source, root, document, options, word_tags)
        return
    document.root.set("ag:projectDialect", True)
    _read_form(
        source, to_skeleton(root, dialect), document, options, dialect.vocabulary.word_tags() | word_tags
    )
    apply_tags(document, dialect.vocabulary)


def _read_form(
    source: Source, root: Element, document: Document, options: ReadOptions, word_tags: dict[str, bool]
) -> None:
    if root.tag in HEADER_ROOTS:
        _read_header(root, document, options)
    elif root.tag == "graph":
        document.text = options.text.text if options.text else ""
        read_graf(source, root, document, options.segments)
    elif is_pivot(root):
        read_pivot(root, document)
    elif next(root.iter("struct"), None) is not None:
        read_skeleton(under_run(root), document, options.text, word_tags)
    elif root.tag in ("cesDoc", "cesCorpus", "chunkList") or next(root.iter("tok"), None) is not None:
        read_inline(root, document, options.text)
    elif root.tag == "cesAna":
        read_skeleton(root, document, options.text, {})
        document.findings.report("warning", "no-annotations", "the file holds no struct and no token")
    else:
        message = (
            f"<{root.tag!s}> is not XCES: it holds no struct, token or graph; "
            "XML in a project's own spelling needs --dialect"
        )
        raise source.error(message, root.sourceline, "not-xces")


def _read_header(root: Element, document: Document, options: ReadOptions) -> None:
    """A header is kept whole, as structure. The files that it lists are named, and never opened."""
    read_skeleton(root, document, options.text, {})
    titles = (title.text.strip() for title in root.iter("{*}title") if title.text and title.text.strip())
    document.root.set("dcterms:title", next(titles, None))
    listed = [name for entry in root.iter("annotation") if (name := entry.get("loc") or entry.get("ann.loc"))]
    files = ", ".join(listed[:20]) or "the XML files beside it"
    message = f"this is a header, which holds metadata and no annotation; the annotation is in {files}"
    document.findings.report("warning", "header-only", message, line=root.sourceline)
