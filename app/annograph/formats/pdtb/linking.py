"""Tying a file's selections to its companions: spans to the raw text, and Gorn addresses to the trees."""

from __future__ import annotations

import re
from dataclasses import replace

from annograph.diagnostics import Findings, InputError, LimitError
from annograph.formats import FORMATS, ReadOptions
from annograph.formats.pdtb.addresses import Treebank, split_addresses
from annograph.formats.pdtb.record import GORN, QUOTE, SENTENCE, SPANS, Record
from annograph.formats.pdtb.spans import RawText, parse_spans
from annograph.model import Document, Node, Span
from annograph.text.align import unescape
from annograph.text.offsets import Convention, boundary_score, detect_convention

_QUOTING_VARIANTS = ("block2", "pipe2")
_NOT_A_LETTER = re.compile(r"[\W_]+")


class Linker:
    """Reads the companions into the document, then links one selection at a time."""

    def __init__(self, document: Document, options: ReadOptions, records: list[Record], variant: str) -> None:
        self.document = document
        self.variant = variant
        self.raw = self._read_text(options, records)
        self.treebank = self._read_trees(options, records)

    def _read_text(self, options: ReadOptions, records: list[Record]) -> RawText | None:
        report = self.document.findings.report
        if options.text is None or not options.text.text.strip():
            cause = f"is not under {options.raw_root}" if options.raw_root else "was not found"
            message = (
                f"the raw text {'is empty' if options.text else cause}, so spans are kept as stated and have "
                "no anchors; give it with --text, or put it beside this file under the same stem"
            )
            report("warning", "missing-text", message)
            return None
        self.document.text = text = options.text.text
        lists = (value for r in records for (_, name), value in r.values.items() if name == SPANS)
        stated = [span for value in lists for span in parse_spans(value)[0]]
        offsets = detect_convention(text, stated)
        if offsets.convention != Convention():
            self.document.root.set("ag:offsetConvention", offsets.convention.name)
        missed = 2 * len(stated) - boundary_score(text, (offsets.span(*span) for span in stated))
        if missed > len(stated) // 2 and not self._is_unspaced(text):
            message = (
                f"{missed} of {2 * len(stated)} ends of spans do not fall on the edge of a word in "
                f"{options.text.name or 'the raw text'}; check that this is the text that was annotated"
            )
            report("warning", "spans-miss-text", message)
        return RawText(text, offsets)

    @staticmethod
    def _is_unspaced(text: str) -> bool:
        """Chinese and Japanese do not show where words end."""
        return text.count(" ") * 25 < len(text) and not text.isascii()

    def _read_trees(self, options: ReadOptions, records: list[Record]) -> Treebank | None:
        document = self.document
        if options.trees is None:
            if options.ptb_root or any(name == GORN for record in records for _, name in record.values):
                cause = f"are not under {options.ptb_root}" if options.ptb_root else "were not found"
                message = (
                    f"the trees {cause}, so Gorn addresses are kept as stated and lead to no constituents; "
                    "give them with --trees, or put them beside this file under the same stem"
                )
                document.findings.report("warning", "missing-trees", message)
            return None
        own, document.findings = document.findings, Findings(options.trees.name or "trees")
        try:
            tree_options = replace(options, format="ptb", text=options.text if self.raw else None)
            FORMATS["ptb"].reader(options.trees, document, tree_options)
        except LimitError:
            raise
        except InputError as error:
            message = f"the trees cannot be read, so Gorn addresses lead to no constituents: {error}"
            own.report("warning", "missing-trees", message)
            return None
        finally:
            own.extend(document.findings)
            document.findings = own
            for layer in document.of_type("ag:Layer"):
                document.layer_files[layer] = options.trees.name or "trees"
        return Treebank(document)

    def link(self, node: Node) -> None:
        """Anchor a node that holds its stated values, and drop those that the anchors give again."""
        located = self._anchor(node)
        if self.raw and located:
            quoted, expected = node.string(QUOTE) or "", self.raw.quote(located, self.variant)
            if quoted and quoted != expected and _letters(quoted) != _letters(expected):
                message = f"the file quotes {quoted[:60]!r} where its spans give {expected[:60]!r}"
                self._warn(node, "quote-differs", message)
            if self.variant in _QUOTING_VARIANTS:
                node.set(QUOTE, None if quoted == expected else quoted)
        if self.treebank:
            self._resolve(node, self.treebank)

    def _anchor(self, node: Node) -> list[Span]:
        stated = node.string(SPANS)
        if stated is None:
            return []
        spans, malformed = parse_spans(stated)
        report = self.document.findings.report
        for piece in malformed:
            message = f"{piece[:40]!r} is not a span: it must be two offsets in order, as in 4..9"
            report("violation", "malformed-span", message, line=node.line, node=node.id)
        if self.raw is None:
            return []
        located = self.raw.locate(spans)
        if len(located) < len(spans):
            message = f"the spans {stated[:60]} run past the text, which has {len(self.raw.text)} characters"
            report("violation", "span-outside-text", message, line=node.line, node=node.id)
        node.spans = self.raw.anchors(located)
        if self.raw.spell(node.spans) == stated:
            node.set(SPANS, None)
        return located

    def _resolve(self, node: Node, treebank: Treebank) -> None:
        covered: list[Span] = []
        for address in dict.fromkeys(split_addresses(node.string(GORN) or "")):
            target = treebank.resolve(address)
            if target is None:
                count = len(treebank.sentences)
                message = f"the Gorn address {address[:60]} leads to no node in the {count} trees"
                self._warn(node, "unresolved-gorn-address", message)
                target = self.document.missing(address, line=node.line)
            node.add("ag:covers", target)
            covered += target.spans
        if (
            covered
            and (extent := node.extent)
            and not any(b < extent[1] and extent[0] < e for b, e in covered)
        ):
            message = (
                f"the nodes at {(node.string(GORN) or '')[:60]} lie outside the spans of their selection; "
                "check that these are the trees that were annotated"
            )
            self._warn(node, "gorn-misses-spans", message)
        if (number := node.integer(SENTENCE)) is not None and 0 <= number < len(treebank.sentences):
            root = treebank.sentences[number].node
            node.set("ag:inferenceSentence", (root.link("ag:parent") or root).link("ag:sentence"))

    def _warn(self, node: Node, code: str, message: str) -> None:
        self.document.findings.report("warning", code, message, line=node.line, node=node.id)


def _letters(text: str) -> str:
    """Parsers quote their own tokens, with other spaces, quotation marks and brackets."""
    return _NOT_A_LETTER.sub("", unescape(text))
