"""Writing XCES: a file's own form for a document that came from one, and else the skeleton as a pivot."""

from __future__ import annotations

from lxml import etree

from annograph.formats.options import WriteContext
from annograph.formats.xces.markup import XCES_NAMESPACE
from annograph.formats.xces.parsing import RUN
from annograph.formats.xces.pivot_writer import PivotWriter
from annograph.formats.xces.source_writer import FORMS, SourceWriter
from annograph.formats.xml import Element, require_xml_characters, to_string
from annograph.model import Document


def write(document: Document, context: WriteContext) -> str:
    form = (context.variant or document.dialect) if document.format == "xces" else None
    if context.dialect is not None:
        return _write_dialect(document, context, form)
    if form not in FORMS:
        require_xml_characters(document.text, "xces")
        return _to_file(PivotWriter(document, context).run(), XCES_NAMESPACE)
    if document.root.get("ag:projectDialect"):
        message = "this is written as the plain skeleton; pass --dialect for the project's own XML"
        context.findings.report("info", "dialect-not-given", message)
    return _to_file(SourceWriter(document, context, form).run(), document.root.string("ag:defaultNamespace"))


def _write_dialect(document: Document, context: WriteContext, form: str | None) -> str:
    from annograph.scheme.dialect import load_dialect
    from annograph.scheme.dialect_xml import from_skeleton

    assert context.dialect is not None
    dialect = load_dialect(context.dialect)
    namespace = None
    if form not in ("skeleton", "flat"):
        require_xml_characters(document.text, "xces")
        skeleton = PivotWriter(document, context, dialect.vocabulary.translate).run()
    elif document.root.get("ag:projectDialect"):
        skeleton = SourceWriter(document, context, form).run()
        namespace = document.root.string("ag:defaultNamespace")
    else:
        skeleton = SourceWriter(document, context, form, dialect.vocabulary).run()
    return _to_file(from_skeleton(skeleton, dialect), namespace)


def _to_file(root: Element, namespace: str | None) -> str:
    """Elements are built without the root's namespace, which is declared last, as the default."""
    etree.cleanup_namespaces(root, top_nsmap=root.nsmap)
    elements = list(root) if root.tag == RUN else [root]
    for element in elements if namespace else ():
        element.set("xmlns", namespace or "")
    if root.tag != RUN:
        return to_string(root)
    return "".join(etree.tostring(element, encoding="unicode", pretty_print=True) for element in elements)
