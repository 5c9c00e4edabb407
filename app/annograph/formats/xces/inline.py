"""The forms that hold their own words: chunkList, CCL, and cesDoc with tokens or with running text."""

from __future__ import annotations

import re

from annograph import registry
from annograph.formats.xces import kinds, standoff
from annograph.formats.xces.elements import ElementReader, has_ink
from annograph.formats.xces.markup import INLINE_TOKEN, NAME, PLAIN, READING, READING_PARTS
from annograph.formats.xces.tokens import give_forms
from annograph.formats.xml import Element
from annograph.model import Document, Iri, Node
from annograph.text.align import align_tokens, rebuild_text
from annograph.text.runs import Runs
from annograph.text.source import Source

_TOKENS = ("tok", "t", "w")
_NAMES = ("name", "rs")
_ENTITY_CHANNEL = re.compile(r"nam_.*|.*_nam", re.IGNORECASE)
_CHUNK_CHANNEL = re.compile(r"chunk_(?!head_)(.*)|(NP|VP|AdjP|AgP)")


def read_inline(root: Element, document: Document, text: Source | None) -> None:
    _InlineReader(document, "cesdoc" if root.tag in ("cesDoc", "cesCorpus") else "chunklist").run(root, text)


def _unit_class(element: Element) -> str | None:
    if element.tag == "chunk":
        is_ccl_paragraph = element.find("sentence") is not None
        return "ag:Paragraph" if is_ccl_paragraph else kinds.unit_class(element.get("type"))
    return kinds.unit_class(str(element.tag))


class _InlineReader(ElementReader):
    def __init__(self, document: Document, form: str) -> None:
        super().__init__(document, form)
        self.tokens: list[Node] = []
        self.gaps: list[str] = []
        self.groups: list[tuple[Node, int, int]] = []
        """Each sentence, paragraph or name, with the range of its tokens."""
        self.running: list[str] = []
        self.length = 0
        self.has_running_text = False

    def run(self, root: Element, text: Source | None) -> None:
        self.has_running_text = self.form == "cesdoc" and not any(
            token.get("word") is not None or token.find("orth") is not None for token in root.iter(*_TOKENS)
        )
        self.read_children(root, self.read_root(root))
        if self.has_running_text:
            self.document.text = "".join(self.running)
            give_forms(self.document)
        else:
            self._anchor_tokens(text)
        for node in (*self.tokens, *(group for group, _, _ in self.groups)):
            kinds.categorize(node)
        if self.form == "chunklist":
            self._categorize_positional_tags()
            self._read_channels()

    def read_child(self, element: Element, owner: Node) -> None:
        if self.has_running_text and element.tag in ("text", "body"):
            self.keeps_text = False
            self._read_running(element, owner).set("ag:holdsText", True)
            self.keeps_text = True
        elif element.tag in _TOKENS and not self.has_running_text:
            self._read_token(element, owner)
        elif element.tag in ("ann", "prop", "feat", "f"):
            self.read_other(element, owner)
        else:
            first = len(self.tokens)
            node = self._add_element(element, owner)
            self.read_children(element, node)
            if node.types != ("ag:Structure",):
                self.groups.append((node, first, len(self.tokens)))
            if self.gaps and element.tag == "ns":
                self.gaps[-1] = ""
            elif len(self.gaps) > first and node.types[0] in ("ag:Sentence", "ag:Paragraph"):
                self.gaps[-1] = "\n" if node.is_a("ag:Sentence") else "\n\n"

    def _add_element(self, element: Element, owner: Node) -> Node:
        """In a header, a paragraph or a name is no annotation of the text."""
        if not self.keeps_text or next(element.iter(*_TOKENS), None) is not None:
            if element.tag in _NAMES:
                return self.add(element, ("ag:Entity",), NAME, owner)
            if (unit := _unit_class(element)) and unit != "ag:Token":
                return self.add(element, (unit,), PLAIN, owner)
        return self.add(element, ("ag:Structure",), PLAIN, owner)

    def _read_running(self, element: Element, owner: Node) -> Node:
        if element.tag in _TOKENS:
            node = self.add(element, ("ag:Token",), INLINE_TOKEN, owner)
            self.tokens.append(node)
        else:
            node = self._add_element(element, owner)
            self.groups.append((node, 0, 0))
        begin, first = self.length, len(self.running)
        self._take(element.text)
        for child in element:
            self._read_running(child, node)
            self._take(child.tail)
        pieces = self.running[first:]
        left = next((n for n, piece in enumerate(pieces) if not piece.isspace()), None)
        if left is not None:
            right = next(n for n in range(len(pieces) - 1, -1, -1) if not pieces[n].isspace())
            before, after = "".join(pieces[: left + 1]), "".join(pieces[right:])
            node.spans = (
                (begin + len(before) - len(before.lstrip()), self.length - len(after) + len(after.rstrip())),
            )
        if node.extent != (begin, self.length):
            standoff.keep_stated(node, (begin, self.length))
        return node

    def _take(self, text: str | None) -> None:
        if text:
            self.running.append(text)
            self.length += len(text)

    def _read_token(self, element: Element, owner: Node) -> None:
        token = self.add(element, ("ag:Token",), INLINE_TOKEN, owner)
        self.tokens.append(token)
        self.gaps.append(" ")
        readings = [child for child in element if child.tag in ("lex", "disamb")]
        chosen = next((r for r in readings if r.tag == "disamb" or r.get("disamb") in ("1", "true")), None)
        if len(readings) == 1:
            chosen = readings[0]
        elif readings and chosen is None:
            message = "a token has several readings and none is marked as chosen, so it gets no lemma or tag"
            self.document.findings.report("info", "not-disambiguated", message, line=token.line)
        for child in element:
            if child.tag in ("lex", "disamb"):
                self._read_reading(child, token, token if child is chosen else None)
            else:
                self._read_value(child, token, token, {"orth": "ag:form", **READING_PARTS})
        if "ag:form" not in token.properties and has_ink(element.text) and not len(element):
            token.set("ag:text", None)
            token.set("ag:form", str(element.text).strip())
            token.set("ag:isContent", True)

    def _read_reading(self, element: Element, token: Node, holder: Node | None) -> None:
        reading = self.add(element, ("ag:Reading",), READING, token)
        if holder and not ("ag:lemma" in holder.properties or "ag:label" in holder.properties):
            reading.set("ag:isChosen", True)
        else:
            holder = reading
        if [child.tag for child in element] == ["base", "ctag"] and all(map(_is_bare, element)):
            for child in element:
                holder.set(READING_PARTS[str(child.tag)], child.text)
        else:
            for child in element:
                self._read_value(child, reading, holder, READING_PARTS)

    def _read_value(self, element: Element, owner: Node, holder: Node, names: dict[str, str]) -> None:
        tag = str(element.tag)
        if tag in names and names[tag] not in holder.properties and element.text and not len(element):
            holder.set(names[tag], element.text)
            slot = self.add_slot(element, owner, tag, names[tag])
            slot.set("ag:elementName", tag)
            for name, value in element.items():
                self.keep_attribute(slot, name, value)
        else:
            self.read_other(element, owner)

    def _anchor_tokens(self, text: Source | None) -> None:
        forms = [(token.string("ag:form") or "").strip() for token in self.tokens]
        if text:
            self.document.text, spans = text.text, align_tokens(text.text, forms)
            if sum(span is None for span in spans) * 2 > len(spans):
                self.warn(
                    "text-mismatch", "most tokens are not in the text that was given, so it was not used"
                )
                text = None
        if not text:
            self.document.text, spans = rebuild_text(forms, self.gaps)
            self.document.root.set("ag:textRebuilt", True)
        for token, form, span in zip(self.tokens, forms, spans, strict=True):
            token.spans = (span,) if span else ()
            if form and not span:
                self.warn("token-not-found", f"the token {form!r} is not in the text", token.line)
        for node, first, last in self.groups:
            if covered := [token.spans[0] for token in self.tokens[first:last] if token.spans]:
                node.spans = ((covered[0][0], covered[-1][1]),)

    def _categorize_positional_tags(self) -> None:
        """The Polish corpora write the word class before the first colon, as in ``subst:sg:nom:f``."""
        classes = registry.tagset("nkjp-pos")
        for token in self.tokens:
            if category := classes.category((token.string("ag:label") or "").partition(":")[0]):
                token.set("ag:category", category)

    def _read_channels(self) -> None:
        """In CCL, the tokens of a sentence that share a number in a channel are one annotation."""
        members: dict[tuple[Node | None, str, str], list[Node]] = {}
        heads = set()
        for token in self.tokens:
            for feature in token.links("ag:feature"):
                number = (feature.string("ag:value") or "").strip()
                if (
                    number.isdecimal()
                    and number != "0"
                    and not _SPELLED_OTHERWISE & feature.properties.keys()
                ):
                    key = (token.link("ag:partOf"), feature.string("ag:name") or "", number)
                    members.setdefault(key, []).append(token)
                    if ("head", "1") in feature.features():
                        heads.add((key, token))
        runs = Runs(self.document.text, self.tokens)
        for key, tokens in members.items():
            channel = key[1]
            chunk = _CHUNK_CHANNEL.fullmatch(channel)
            kind = "Entity" if _ENTITY_CHANNEL.fullmatch(channel) else "Chunk" if chunk else "Annotation"
            node = self.add_implied((f"ag:{kind}",), {"ag:label": channel}, kind.lower(), tokens[0].line)
            node.properties["ag:covers"] = list(tokens)
            node.spans = runs.cover(tokens)
            node.set("ag:head", next((token for token in tokens if (key, token) in heads), None))
            node.set("ag:category", _channel_category(channel) if kind != "Annotation" else None)


_SPELLED_OTHERWISE = {"ag:elementName", "ag:isAttribute"}


def _channel_category(channel: str) -> Iri | None:
    """Channels are named from general to specific, as in ``nam_loc_gpe_city``."""
    known, parts = registry.tagset("ccl-channel"), channel.split("_")
    prefixes = ("_".join(parts[:length]) for length in range(min(len(parts), 5), 0, -1))
    return next(filter(None, map(known.category, prefixes)), None)


def _is_bare(element: Element) -> bool:
    return bool(element.text) and not len(element) and not element.attrib and not has_ink(element.tail)
