"""Several analyses of one text as one document."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from annograph.analysis.texts import apparatus, collate, is_rebuilt, lend_texts
from annograph.diagnostics import InputError
from annograph.model import Document, Iri, Node, Value
from annograph.model.document import encode_id
from annograph.reading import HASH_IRI_PREFIX, collector_paused, document_iri
from annograph.text.collation import Collation
from annograph.text.source import encodable

# What holds for the text whichever file says it. All else about an input stays on its ag:MergeInput.
_SHARED_PROPERTIES = ("dcterms:title", "dcterms:language", "ag:creationTime")


def merge(documents: Sequence[Document], *, iri: str | None = None) -> Document:
    """One document with the layers of all, on the most faithful of their texts. The inputs stay as they are.

    Ids get their input's format as a scope, as in ``#naf/t1``. Texts that differ in more than white space,
    tokenisation, escapes and quotes raise `InputError`.
    """
    if not documents:
        raise InputError("there is nothing to merge", code="no-input")
    documents = lend_texts(documents)
    base = min(documents, key=_distance_from_raw_text)
    collations = [collate(document, base) if document.text else Collation("", "") for document in documents]
    merged = Document(document_iri(iri) if iri is not None else _hash_iri(documents), base.text)
    merged.root.set("ag:textRebuilt", base.root.get("ag:textRebuilt"))
    uses: Counter[str] = Counter()
    with collector_paused():
        for document, collation in zip(documents, collations, strict=True):
            format = document.format or "merged"
            uses[format] += 1
            _Copier(
                document, merged, collation, encode_id(format) + (str(uses[format]) * (uses[format] > 1))
            ).run()
    return merged


def _distance_from_raw_text(document: Document) -> tuple[bool, bool, int]:
    """A text with a header loses least. A rebuilt one is better the fewer spaces and escapes it has."""
    return not document.text, not apparatus(document), len(document.text) if is_rebuilt(document) else 0


def _hash_iri(documents: Sequence[Document]) -> str:
    digest = hashlib.sha256()
    for document in documents:
        digest.update(f"{document.iri}\0{len(document.nodes)}\0{document.text}\0".encode())
    return HASH_IRI_PREFIX + digest.hexdigest()[:32]


class _Copier:
    def __init__(self, document: Document, merged: Document, collation: Collation, scope: str) -> None:
        self.document = document
        self.merged = merged
        self.collation = collation
        self.scope = scope
        self.origin = merged.add(("ag:MergeInput",), None, kind="input")
        self.copies = {document.root: self.origin}

    def run(self) -> None:
        for position, node in enumerate(self.document.nodes.values(), self.origin.position + 1):
            spans = self.collation.spans(node.spans)
            self.copies[node] = Node(
                f"{self.scope}/{node.id}", node.types, None, position, spans, {}, node.line
            )
            self.merged.adopt(self.copies[node])
        for node, copy in self.copies.items():
            copy.layer = node.layer and self.copies[node.layer]
            for name, held in node.properties.items():
                copy.properties[name] = (
                    [*map(self._value, held)] if isinstance(held, list) else self._value(held)
                )
            if "ag:textPosition" in node.properties:
                copy.set("ag:textPosition", self.collation.offset(node.integer("ag:textPosition") or 0))
            if node.is_a("ag:Layer"):
                self._credit(copy)
                self.merged.layer_files[copy] = self.document.layer_files.get(node, self.document.name)
        self._describe_origin()
        self._carry_findings()
        if adrift := [copy for node, copy in self.copies.items() if node.spans and not copy.spans]:
            message = f"{len(adrift)} annotations lie on white space or a header that the merged text lacks"
            self.merged.findings.report(
                "warning", "anchor-lost", message, node=adrift[0].id, file=self.document.name
            )

    def _value(self, value: Value) -> Value:
        return self.copies[value] if isinstance(value, Node) else value

    def _credit(self, layer: Node) -> None:
        layer.set("ag:document", self.merged.root)
        if layer.get("ag:fromInput") is None:
            layer.set("ag:fromInput", self.origin)
            if not layer.is_a("ag:DerivedLayer"):
                layer.set("ag:sourceFormat", layer.get("ag:sourceFormat") or self.document.format)

    def _describe_origin(self) -> None:
        self.origin.add("prov:wasDerivedFrom", Iri.parse(self.document.iri))
        if self.document.name:
            self.origin.set("ag:sourceFile", encodable(PurePath(self.document.name).name))
        for name in _SHARED_PROPERTIES:
            if self.merged.root.get(name) is None:
                self.merged.root.set(name, self.origin.get(name))

    def _carry_findings(self) -> None:
        findings = self.merged.findings
        findings.extend(replace(f, node=f.node and f"{self.scope}/{f.node}") for f in self.document.findings)
        if self.merged.text and not self.document.text:
            message = "the file has no text, so its annotations are not anchored in the merged one"
            findings.report("warning", "merged-without-text", message, file=self.document.name)
