"""A document as NAF or KAF."""

from __future__ import annotations

from annograph.formats.naf.elements import HEADER_TAGS
from annograph.formats.options import WriteContext
from annograph.formats.xml import require_xml_characters, to_string
from annograph.model import Document


def write(document: Document, context: WriteContext) -> str:
    require_xml_characters(document.text, context.format)
    if _has_its_own_layout(document, context.format):
        from annograph.formats.naf.restore import Restorer

        return to_string(Restorer(document, context).root())
    from annograph.formats.naf.convert import Converter

    return to_string(Converter(document, context).root())


def _has_its_own_layout(document: Document, target: str) -> bool:
    if document.format not in HEADER_TAGS:
        return False
    # KAF in use takes all of NAF's layers, but the NAF 3 DTD does not take all of KAF's. KAF never had a
    # version 3, so a file that says so was made from NAF, and goes back as it came.
    if (document.format, target) == ("kaf", "naf") and not (document.dialect or "").startswith(("3", "v3")):
        return False
    return not any(layer.is_a("ag:DerivedLayer") or layer.get("ag:sourceFormat") for layer in document.layers)
