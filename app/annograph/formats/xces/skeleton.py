"""Structs and feats: the nested skeleton with its pointers, and flat stand-off with offsets."""

from __future__ import annotations

import re

from annograph import tags
from annograph.formats.xces import kinds, standoff
from annograph.formats.xces.elements import ElementReader, has_ink
from annograph.formats.xces.markup import CHAIN, HREF, RELATION, STRUCT, UNIT, Markup
from annograph.formats.xces.pointers import PrimaryText, bare_id
from annograph.formats.xces.skeleton_links import complete_structs
from annograph.formats.xml import Element
from annograph.model import Document, Node, Span
from annograph.text.align import align_tokens, rebuild_text
from annograph.text.offsets import boundary_score
from annograph.text.source import Source

_INK = re.compile(r"\S+")


def read_skeleton(root: Element, document: Document, text: Source | None, word_tags: dict[str, bool]) -> None:
    """`word_tags` says for each of a project's own tags whether it is a part of speech."""
    structs = list(root.iter("struct"))
    is_flat = any(struct.get("from") is not None for struct in structs) and all(
        struct.getparent() is root and struct.get("target") is None and not _pointer(struct)
        for struct in structs
    )
    _SkeletonReader(document, "flat" if is_flat else "skeleton", structs, word_tags).run(root, text)


def _pointer(struct: Element) -> str | None:
    """The paper's prose calls the attribute ``xlink``, and early files have other XLink namespaces."""
    if pointer := struct.get(HREF):
        return pointer
    return next((v for name, v in struct.items() if name.endswith(("href", "xlink")) and "xptr(" in v), None)


class _SkeletonReader(ElementReader):
    def __init__(
        self, document: Document, form: str, structs: list[Element], word_tags: dict[str, bool]
    ) -> None:
        super().__init__(document, form)
        self.elements = structs
        self.word_tags = word_tags
        self.structs: list[Node] = []
        types = {struct.get("type", "") for struct in structs} - word_tags.keys()
        self.has_tokens = "ag:Token" in map(kinds.unit_class, types)
        self.embedded: Element | None = None
        self.primary = PrimaryText(None)
        self.own: dict[Element, list[Span]] = {}
        """What each struct itself points at or holds, without its children."""
        self.extents: dict[Element, Span] = {}
        self.flat_offsets: dict[Node, Span] = {}
        self.external: list[Node] = []

    def run(self, root: Element, text: Source | None) -> None:
        self._find_text(root, text)
        if self.form == "skeleton":
            self._locate_structs(root)
        self.read_children(root, self.read_root(root))
        standoff.anchor_all(self.document, self.flat_offsets)
        self.resolve(self._word_elsewhere)
        pointing = any(s.get("from") is not None or _pointer(s) for s in self.elements)
        if not self.document.text and self.external:
            standoff.report_missing_text(self.document, "words are known by their ids alone")
        elif not self.document.text and pointing:
            standoff.report_missing_text(self.document)
        complete_structs(self, self.structs)

    def _find_text(self, root: Element, text: Source | None) -> None:
        embedded = root.find("text")
        if embedded is not None and not len(embedded) and not embedded.attrib and embedded.text:
            self.embedded, text = embedded, Source(embedded.text)
        self.primary = PrimaryText(text, may_be_xml=self.form == "skeleton" and self.embedded is None)
        self.document.text = self.primary.text
        if self.primary.is_rebuilt:
            self.document.root.set("ag:textRebuilt", True)

    def _locate_structs(self, root: Element) -> None:
        self._locate_contents(root)
        stated = {
            s: span for s in self.elements if (span := standoff.stated_span(s.get("from"), s.get("to")))
        }
        located = standoff.locate(self.document, list(stated.values()), [s.sourceline for s in stated])
        self.own |= {struct: [span] for struct, span in zip(stated, located, strict=True) if span}
        for struct in self.elements if self.document.text else ():
            if (pointer := _pointer(struct)) and (span := self._follow(pointer, struct.sourceline)):
                self.own[struct] = [span]
        for struct in reversed(self.elements):
            spans = self.own.get(struct, []) + [self.extents[c] for c in struct if c in self.extents]
            if spans:
                self.extents[struct] = min(span[0] for span in spans), max(span[1] for span in spans)

    def _locate_contents(self, root: Element) -> None:
        """Words that stand inside the structs, as a dialect's usually do."""
        pieces: list[tuple[Element, str]] = []
        ends: set[int] = set()

        def collect(element: Element, is_outermost: bool) -> None:
            is_struct = element.tag == "struct"
            if is_struct and has_ink(element.text):
                pieces.append((element, str(element.text).strip()))
            for child in element:
                collect(child, is_outermost and not is_struct)
                if is_struct and has_ink(child.tail):
                    pieces.append((element, str(child.tail).strip()))
            if is_struct and is_outermost and len(element):
                ends.add(len(pieces) - 1)

        collect(root, True)
        forms = [form for _, form in pieces]
        if self.document.text or not pieces:
            spans = align_tokens(self.document.text, forms)
        else:
            gaps = ["\n" if number in ends else " " for number in range(len(forms))]
            self.document.text, spans = rebuild_text(forms, gaps)
            self.document.root.set("ag:textRebuilt", True)
        for (struct, form), span in zip(pieces, spans, strict=True):
            if span:
                self.own.setdefault(struct, []).append(span)
            else:
                self.warn("token-not-found", f"the word {form!r} is not in the text", struct.sourceline)

    def _follow(self, pointer: str, line: int | None) -> Span | None:
        text, span = self.document.text, self.primary.select(pointer)
        if span and not bare_id(pointer) and any(standoff.cuts_word(text, end) for end in span):
            moved = [(span[0] + shift, span[1] + shift) for shift in (1, -1)]
            if fitting := next((other for other in moved if boundary_score(text, [other]) == 2), None):
                message = (
                    f"a pointer is off by one: it selects {text[slice(*span)]!r} "
                    f"and was moved to {text[slice(*fitting)]!r}"
                )
                self.warn("offsets-realigned", message, line)
                span = fitting
        if span is None or not 0 <= span[0] <= span[1] <= len(text):
            hint = (
                "" if self.primary.is_xml else "; a plain text has only lines, so give the XML that it names"
            )
            message = f"the pointer {pointer[:100]!r} selects nothing in the text{hint}"
            self.document.findings.report("violation", "unresolved-pointer", message, line=line)
            return None
        return span if span[0] < span[1] else None

    def read_child(self, element: Element, owner: Node) -> None:
        if element is self.embedded:
            self.add_slot(element, owner, "text", "nif:isString").set("ag:elementName", "text")
        elif element.tag == "struct":
            self._read_struct(element, owner)
        else:
            self.read_other(element, owner)

    def _classify(self, element: Element, owner: Node) -> tuple[tuple[str, ...], Markup]:
        stated, get = element.get("type"), element.get
        is_leaf = not len(element) or element.find("struct") is None
        if get("dependent") is not None:
            is_root = get("head") is None and (get("rel") or "").lower() == "root"
            return ("ag:RootRelation" if is_root else "ag:Dependency",), RELATION
        points = get("target") or get("ref") or _pointer(element) or get("from") or element in self.own
        if stated is None and is_leaf and not points and get("head") is not None:
            return ("ag:Dependency",), RELATION
        if stated not in self.word_tags and (unit := kinds.unit_class(stated)):
            return (unit,), UNIT
        in_tree = owner.is_a("ag:Constituent")
        if not in_tree and (other := kinds.span_class(stated)):
            return (other,), CHAIN if other == "ag:Coreference" else STRUCT
        is_span = stated is None or (get("from") is not None and not tags.phrase(stated))
        if self.form == "flat" or (is_span and is_leaf and not in_tree):
            return ("ag:Structure",), STRUCT
        if is_leaf and get("ref") and not (get("target") or _pointer(element) or element in self.own):
            return ("ag:Constituent", "ag:EmptyElement"), STRUCT
        is_word = is_leaf and stated and not self.has_tokens and len(self._own_words(element)) == 1
        if is_word and stated and self._is_word_class(stated, has_ink(element.text)):
            return ("ag:Token", "ag:Term", "ag:Constituent"), STRUCT
        return ("ag:Constituent",), STRUCT

    def _is_word_class(self, stated: str, holds_word: bool) -> bool:
        """The project's tags go first. An unknown tag is a word's if the word stands inside it."""
        if stated in self.word_tags:
            return self.word_tags[stated]
        return not tags.phrase(stated) and (holds_word or tags.word_tag(stated) is not None)

    def _own_words(self, element: Element) -> list[Span]:
        text = self.document.text
        words = []
        inside = sorted(self.extents[child] for child in element if child in self.extents)
        for begin, end in self.own.get(element, ()):
            for left, right in inside if len(self.own[element]) == 1 else ():
                words += [found.span() for found in _INK.finditer(text, begin, min(left, end))]
                begin = max(begin, right)
            words += [found.span() for found in _INK.finditer(text, begin, end)]
        return words

    def _read_struct(self, element: Element, owner: Node) -> None:
        types, markup = self._classify(element, owner)
        stated = standoff.stated_span(element.get("from"), element.get("to"))
        in_tree = owner.is_a("ag:Constituent") and ("ag:Constituent" in types or "ag:Token" in types)
        node = self.add(element, types, markup, None if in_tree else owner, ("from", "to") if stated else ())
        self.structs.append(node)
        if in_tree:
            node.set("ag:parent", owner)
        if stated and self.form == "flat":
            self.flat_offsets[node] = stated
        elif stated:
            standoff.keep_stated(node, stated)
        elif element.get("from") is not None or element.get("to") is not None:
            message = f"from={element.get('from')!r} and to={element.get('to')!r} are not a pair of offsets"
            self.document.findings.report("violation", "bad-offsets", message, line=node.line)
        node.spans = tuple(self.own.get(element, ()))
        if "ag:Token" in types and has_ink(element.text) and element.find("struct") is None:
            node.set("ag:text", None)
            node.set("ag:form", str(element.text).strip())
            node.set("ag:isContent", True)
        makes_words = types == ("ag:Constituent",) and not self.has_tokens
        words = self._own_words(element)[::-1] if makes_words else []
        for child in element:
            if words and child.tag == "struct":
                self._add_words(words, node, self.extents[child][0] if child in self.extents else None)
            self.read_child(child, node)
        self._add_words(words, node, None)

    def _add_words(self, pending: list[Span], parent: Node, before: int | None) -> None:
        while pending and (before is None or pending[-1][0] < before):
            word = self.add_implied(("ag:Token",), {"ag:parent": parent}, "token", parent.line)
            word.spans = (pending.pop(),)

    def _word_elsewhere(self, node: Node, name: str, stated_id: str) -> Node | None:
        """Structs name the words of the primary text by id, and do not define them."""
        span = self.primary.word(stated_id)
        if span is None and (self.document.text or self.has_tokens or name == "ag:antecedent"):
            return None
        if span is None and name == "ag:governor" and not stated_id.startswith("w"):
            return None
        word = self.add_external(("ag:Token", "ag:Term"), stated_id, node.line)
        self.external.append(word)
        if span and span[0] < span[1]:
            word.spans = (span,)
        else:
            word.set("ag:form", stated_id)
        return word
