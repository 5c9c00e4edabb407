"""The Story Workbench document in the making, and the account of what went into it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable

from annograph.formats.options import WriteContext
from annograph.formats.story.layers import LAYERS
from annograph.model import Document, Node, words
from annograph.model.completion import IMPLIED_PROPERTIES
from annograph.model.node import Properties
from annograph.text.runs import Runs

# What only ties a source's nodes together or says how it was laid out. The Workbench's ids do the former.
_STRUCTURAL = IMPLIED_PROPERTIES | {
    f"ag:{name}"
    for names in (
        (
            "category",
            "covers",
            "feature",
            "form",
            "index",
            "parent",
            "partOf",
            "statedOffset",
            "statedLength",
        ),
        ("mention", "role", "sense", "source", "target", "signal", "multiword", "member", "stemOf"),
        ("instanceOf", "sourceInstance", "targetInstance", "sourceType", "targetType", "edgeId", "edgeIndex"),
        ("externalReference", "spanIndex"),
        ("name", "spelling", "isInline", "textPosition", "leadingSpace", "trailingSpace", "inReferences"),
    )
    for name in names
}


class Draft:
    def __init__(self, source: Document, context: WriteContext) -> None:
        self.source = source
        self.context = context
        self.story = Document(text=source.text)
        self.story.root.set("ag:sourceFormat", "story")
        self.sentences = words.sentences(source)
        self.tokens: dict[words.Word, Node] = {}
        self.tags: dict[Node, str] = {}
        """The part of speech that was written for each token."""
        self.made: dict[Node, Node] = {}
        """For each node of the source that was written, what stands for it."""
        self._index = words.WordIndex([word for sentence in self.sentences for word in sentence.words])
        self._runs = Runs(source.text)
        self._layers: dict[str, Node] = {}
        self._shared: dict[tuple[str, tuple[Node, ...]], Node] = {}
        self._kept: dict[Node, set[str]] = defaultdict(set)
        self._first: dict[Hashable, Node] = {}
        self._next_id = 0

    def layer(self, kind: str) -> Node:
        if kind not in self._layers:
            layer = self._layers[kind] = self.story.add_layer(LAYERS[kind].id)
            layer.set("ag:version", LAYERS[kind].version)
        return self._layers[kind]

    def desc(self, kind: str, properties: Properties | None = None, tokens: list[Node] | None = None) -> Node:
        node = self.story.add(LAYERS[kind].classes[:1], self.layer(kind), properties, id=str(self._next_id))
        self._next_id += 1
        return self.cover(node, tokens or [])

    def shared_desc(self, kind: str, tokens: list[Node]) -> Node:
        """The one desc of the kind on these tokens, however many annotations of the source lie there."""
        key = kind, tuple(tokens)
        if key not in self._shared:
            self._shared[key] = self.desc(kind, None, tokens)
        return self._shared[key]

    def part(self, owner: Node, name: str, class_name: str, covered: list[Node]) -> Node:
        part = self.cover(self.story.add((class_name,), owner.layer), covered)
        owner.add(name, part)
        return part

    def cover(self, node: Node, covered: list[Node]) -> Node:
        if covered:
            node.properties["ag:covers"] = list(covered)
            node.spans = self._runs.cover(covered)
        return node

    def under(self, node: Node) -> list[Node]:
        """The written tokens that lie under a node of the source."""
        return [self.tokens[word] for word in self._index.under(node.spans)]

    def claim(self, node: Node, made: Node, *kept: str) -> None:
        self.made.setdefault(node, made)
        self._kept[node].update(kept)

    def rival(self, node: Node, *place: Hashable) -> Node | None:
        """The node of an earlier layer at the same place. The Workbench has room for one analysis only."""
        first = self._first.setdefault(place, node)
        return None if first.layer is node.layer else first

    def claim_as(self, node: Node, rival: Node, made: Node) -> None:
        """Let what was made of the rival stand for the node, which loses the values that differ."""
        self.claim(node, made, *(name for name in self._kept[rival] if node.get(name) == rival.get(name)))

    def account(self) -> None:
        for node in self.made:
            self.context.wrote(node)
            for name in sorted(node.properties.keys() - _STRUCTURAL - self._kept[node]):
                self.context.lose(name, len(node.values(name)))
