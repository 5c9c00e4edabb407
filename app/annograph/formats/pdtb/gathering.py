"""From the nodes of a relation back to the values of a file."""

from __future__ import annotations

from annograph.formats import WriteContext
from annograph.formats.pdtb import senses
from annograph.formats.pdtb.addresses import Treebank, spell_addresses, split_addresses
from annograph.formats.pdtb.record import (
    GORN,
    OFFSET,
    PARTS,
    QUOTE,
    RELATION,
    SENSES,
    SENTENCE,
    SORT_SPANS,
    SPANS,
    TYPE,
    Record,
)
from annograph.formats.pdtb.spans import RawText, parse_spans
from annograph.model import Document, Node, Span
from annograph.text.offsets import Convention, OffsetMap

# These are written through other values, or follow from them.
_RESTATED = {"ag:category", "ag:covers", "ag:feature", "ag:columnCount", "ag:inferenceSentence"}


class Gatherer:
    def __init__(self, document: Document, context: WriteContext, variant: str) -> None:
        self.context = context
        self.document = document
        self.variant = variant
        # A merged document has a text of its own, in which the source's offsets do not count.
        self.has_own_offsets = document.format == "pdtb"
        convention = document.root.string("ag:offsetConvention") if self.has_own_offsets else None
        self.raw = RawText(document.text, OffsetMap(document.text, Convention.named(convention)))
        self.derived = {
            source: node
            for node in document.of_type("ag:GornSelection")
            for source in node.links("prov:wasDerivedFrom")
        }
        self._treebanks: dict[Node | None, Treebank] = {}

    def gather(self, relation: Node) -> tuple[Record, dict[str, Node]]:
        """The relation's values, and the node of each of its parts."""
        nodes = {RELATION: relation}
        for name, part in PARTS.items():
            if part.owner in nodes and (node := nodes[part.owner].link(part.link)):
                nodes[name] = node
        record = Record()
        for name, node in nodes.items():
            links = {part.link for part in PARTS.values() if part.owner == name}
            for property_name in node.properties.keys() - _RESTATED - links:
                record.put(name, property_name, node.string(property_name) or "")
            for property_name in node.properties.keys() - _RESTATED:
                if (surplus := len(node.values(property_name)) - 1) > 0:
                    self.context.lose(property_name, surplus)
            record.extras += [(name, *feature) for feature in node.features()]
            self._add_spans(record, name, node)
            self._add_addresses(record, name, node)
        self._add_labels(record, relation)
        if not self.has_own_offsets and "arg2" in nodes and nodes["arg2"].spans:
            self._move_site(record, nodes)
        return record, nodes

    def _add_spans(self, record: Record, part: str, node: Node) -> None:
        """The stated list is written for as long as it gives the node's anchors."""
        located: list[Span] = self.raw.locate(parse_spans(node.string(SPANS) or "")[0])
        if not node.spans:
            return
        if self.raw.anchors(located) != node.spans:
            located = list(node.spans)
            record.put(part, SPANS, self.raw.spell(located))
        if node.get(QUOTE) != "" or self.variant != self.document.dialect:
            record.implied[part, QUOTE] = self.raw.quote(located, self.variant)

    def _add_addresses(self, record: Record, part: str, node: Node) -> None:
        """The stated list is written for as long as it leads to what the node covers."""
        if covered := {
            target for target in node.links("ag:covers") if not target.is_a("ag:MissingAnnotation")
        }:
            layer = min(covered, key=lambda target: target.position).layer
            if layer not in self._treebanks:
                self._treebanks[layer] = Treebank(self.document, layer)
            treebank = self._treebanks[layer]
            stated = {treebank.resolve(address) for address in split_addresses(node.string(GORN) or "")}
            if stated - {None} != covered:
                addresses = [treebank.addresses[target] for target in covered if target in treebank.addresses]
                record.put(part, GORN, spell_addresses(addresses))
        if derived := self.derived.get(node):
            record.implied[part, GORN] = derived.string(GORN) or ""

    def _add_labels(self, record: Record, relation: Node) -> None:
        """A relation that was made in RDF may have categories and no labels."""
        categories = relation.categories()
        if not record.has(RELATION, TYPE):
            record.put(RELATION, TYPE, senses.type_label(categories) or "")
        if not record.has(RELATION, *SENSES):
            for name, category in zip(SENSES, filter(senses.is_sense, categories), strict=False):
                record.put(RELATION, name, senses.sense_label(category, self.variant) or "")

    def _move_site(self, record: Record, nodes: dict[str, Node]) -> None:
        if record.has(RELATION, OFFSET):
            record.put(RELATION, OFFSET, str(nodes["arg2"].spans[0][0]))
        if record.has(RELATION, SORT_SPANS):
            record.put(RELATION, SORT_SPANS, self.raw.spell(nodes[RELATION].spans))


def imply_site(record: Record, variant: str) -> None:
    """Where a relation stands follows from its connective, or else from the start of Arg2."""
    if record.is_lexical:
        if variant == "pipe3" and (spans := record.values.get((RELATION, SPANS))):
            record.implied[RELATION, SORT_SPANS] = spans
        return
    if located := parse_spans(record.values.get(("arg2", SPANS), ""))[0]:
        record.implied[RELATION, OFFSET] = str(min(located)[0])
    stated = record.values.get(("arg2", GORN)) or record.implied.get(("arg2", GORN), "")
    if addresses := split_addresses(stated):
        record.implied[RELATION, SENTENCE] = addresses[0].partition(",")[0].strip()
