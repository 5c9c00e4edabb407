"""Which syntax a TimeML file is written in, and which dialect."""

from __future__ import annotations

import re

from annograph.diagnostics import Findings, InputError
from annograph.formats.timeml import ROOTS
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.markup import Markup, from_xml
from annograph.formats.timeml.sgml import from_sgml
from annograph.text.source import Source

_DECLARATION = re.compile(r"\s*<\?xml\s")
_QUOTED_ID = re.compile(r"""\s(?:eid|tid|sid|stid|did|eiid|lid)\s*=\s*["']""", re.IGNORECASE)
_BARE_NUMBER_ID = re.compile(r"\s(?:eid|tid|sid|stid|did)=\d+[\s/>]", re.IGNORECASE)
_DRAFT_ELEMENTS = (v.TIMEX, v.DOA, v.DURATION, v.STATE, v.LINK, v.FUNCTION)
_LATER_ELEMENTS = (v.INSTANCE, v.TLINK, v.SLINK, v.ALINK)
_DRAFT_ATTRIBUTES = ("argevent", "phase", "caldate")
_TEMPEVAL_WRAPPERS = ("tempeval", "dct", "docid", "extrainfo")


def parse(source: Source, findings: Findings) -> Markup:
    """XML where the file has a root element, and else Draft 2's looser markup."""
    is_declared = bool(_DECLARATION.match(source.text))
    if not source.xml_root:
        return from_xml(source) if is_declared else from_sgml(source, findings)
    try:
        return from_xml(source)
    except InputError as error:
        if error.code != "malformed-xml" or is_declared:
            raise
        if not _has_root(source, source.xml_root.lower()):
            return from_sgml(source, findings)
        if _QUOTED_ID.search(source.text) or not _BARE_NUMBER_ID.search(source.text):
            raise
        message = f"the file has a root element but is not XML ({error.message}); it was read as Draft 2"
        findings.report("warning", "not-xml", message, line=error.line)
        return from_sgml(source, findings)


def _has_root(source: Source, name: str) -> bool:
    """Whether the first element is meant to enclose the file, and is not just its first tag."""
    if name in ROOTS:
        return True
    if name in v.ELEMENTS or name in v.DATE_WRAPPERS:
        return False
    closing = re.search(rf"</{re.escape(name)}\s*>", source.text, re.IGNORECASE)
    return not closing or not source.text[closing.end() :].strip()


def dialect_of(markup: Markup, elements: list[v.ElementType], has_inline_links: bool) -> str:
    present = set(elements)
    names = {name.lower() for tag in markup.tags for name, _ in tag.attributes}
    if present.isdisjoint(_LATER_ELEMENTS) and (
        has_inline_links
        or not markup.quoted
        or not names.isdisjoint(_DRAFT_ATTRIBUTES)
        or (not present.isdisjoint(_DRAFT_ELEMENTS) and "functionindocument" not in names)
    ):
        return ("stag" if has_inline_links else "draft2") + ("-quoted" if markup.quoted else "")
    if any(tag.name.lower() in _TEMPEVAL_WRAPPERS for tag in markup.tags):
        return "tempeval"
    schema = " ".join(value for _, value in markup.root.attributes) if markup.root else ""
    if re.search(r"TimeML_?1\.?1", schema, re.IGNORECASE) or "nf_morph" in names:
        return "1.1"
    if v.INSTANCE in present:
        return "1.1" if "relatedtoevent" in names else "1.2.1"
    return "tempeval" if v.EVENT in present else "1.2.1"
