"""Laying one document's text over another's, for merging and comparing."""

from annograph.diagnostics import InputError
from annograph.model import Document, Span
from annograph.text.collation import Collation

_CONTEXT = 30


def collate(document: Document, base: Document) -> Collation:
    """The way from the document's spans to the base's text. Texts that are not the same are refused."""
    collation = Collation(document.text, base.text)
    if collation.parting and (apparatus(document) or apparatus(base)):
        collation = Collation(document.text, base.text, apparatus(document), apparatus(base))
    if parting := collation.parting:
        places = f"{_place(base, parting.base, 'the one')} but {_place(document, parting.own, 'the other')}"
        raise InputError(f"the texts are not the same: {places}", code="different-texts")
    return collation


def apparatus(document: Document) -> list[Span]:
    """What other formats of a text lack: Story Workbench's remarks, and all outside TimeML's TEXT."""
    regions = document.of_type("ag:TextRegion")
    spans = [span for region in regions if region.string("ag:label") != "TEXT" for span in region.spans]
    bodies = [n.extent for n in document.of_type("ag:Structure") if n.get("ag:name") == "TEXT" and n.extent]
    if bodies and document.format == "timeml":
        spans += [(0, min(bodies)[0]), (max(bodies)[1], len(document.text))]
    return [(begin, end) for begin, end in spans if document.text[begin:end].strip()]


def _place(document: Document, offset: int, unnamed: str) -> str:
    text = document.text
    before, after = text[max(offset - _CONTEXT, 0) : offset], text[offset : offset + _CONTEXT]
    goes_on = f"goes on with {after!r}" if after else "ends"
    line = text.count("\n", 0, offset) + 1
    return (
        f"at offset {offset} (line {line} of its text, after {before!r}) {document.name or unnamed} {goes_on}"
    )
