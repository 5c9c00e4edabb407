"""Laying one document's text over another's, for merging and comparing."""

from collections.abc import Iterator, Sequence

from annograph.diagnostics import InputError
from annograph.model import Document, Span
from annograph.model.words import sentences
from annograph.text.collation import Collation, Readings
from annograph.text.offsets import boundary_score

_CONTEXT = 30
_MISFITS = ("text-mismatch", "spans-miss-text", "span-outside-text", "quote-differs")


def lend_texts(documents: Sequence[Document]) -> list[Document]:
    """The documents, with each one that lacks its text read again on another's, if its offsets fit that."""
    return [_on_lent_text(document, documents) for document in documents]


def _on_lent_text(document: Document, lenders: Sequence[Document]) -> Document:
    if document.with_text is None:
        return document
    for lender in sorted(lenders, key=is_rebuilt):
        for text in _spellings(lender):
            if _fits(anchored := document.with_text(text), document):
                origin = "its trees" if lender is document else lender.name or "another input"
                message = f"its text was not given, so it was read on that of {origin}"
                anchored.findings.report("info", "text-borrowed", message)
                return anchored
    return document


def _spellings(document: Document) -> Iterator[str]:
    """The text as it is, and with a space after every word, as corpora often give it to annotators."""
    if document.text:
        yield document.text
        words = (word for sentence in sentences(document) for word in sentence.words if word.token)
        if spaced := " ".join(part.form for word in words for part in word.parts()):
            yield spaced


def _fits(anchored: Document, bare: Document) -> bool:
    """Whether nearly all that is newly anchored begins and ends with a word. Shifted offsets do not."""
    if any(finding.code in _MISFITS for finding in anchored.findings):
        return False
    if len([*anchored.findings.violations()]) > len([*bare.findings.violations()]):
        return False
    had = {node.id for node in bare.nodes.values() if node.spans}
    spans = [span for node in anchored.nodes.values() if node.id not in had for span in node.spans]
    return bool(spans) and boundary_score(anchored.text, spans) >= 0.98 * 2 * len(spans)


def is_rebuilt(document: Document) -> bool:
    # CoNLL-U and GR quote each sentence, but not what lay between them.
    return document.root.get("ag:textRebuilt") is True or document.format in ("conllu", "gr")


def collate(document: Document, base: Document) -> Collation:
    """The way from the document's spans to the base's text. Texts that are not the same are refused."""
    collation = Collation(document.text, base.text)
    if (parting := collation.parting) is None:
        return collation
    for own, other in zip(_readings(document, base), _readings(base, document), strict=True):
        if own or other:
            collation = Collation(document.text, base.text, own, other)
            if collation.parting is None:
                return collation
            parting = max(parting, collation.parting)
    places = f"{_place(base, parting.base, 'the one')} but {_place(document, parting.own, 'the other')}"
    raise InputError(f"the texts are not the same: {places}", code="different-texts")


def _readings(document: Document, other: Document) -> Iterator[Readings]:
    """Ever freer ways to read the text. One that was rebuilt from words can have nothing but those."""
    yield dict.fromkeys(apparatus(document), "")
    skipped = dict.fromkeys((is_rebuilt(other) and _between_tokens(document)) or apparatus(document), "")
    yield skipped
    yield skipped | _contractions(document)


def _between_tokens(document: Document) -> list[Span]:
    """The stretches that the document's tokeniser left out, such as a heading or markup."""
    gaps, position = [], 0
    spans = sorted(span for token in document.of_type("ag:Token") for span in token.spans)
    for begin, end in (*spans, (len(document.text), 0)) if spans else ():
        if document.text[position:begin].strip():
            gaps.append((position, begin))
        position = max(position, end)
    return gaps


def _contractions(document: Document) -> dict[Span, str]:
    """Each token that holds several words, with those: *de le* for *du*."""
    words = (word for sentence in sentences(document) for word in sentence.words if len(word.terms) > 1)
    return {word.span: " ".join(part.form for part in word.parts()) for word in words if word.span}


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
