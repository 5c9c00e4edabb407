"""Finding what an id points at, and the anchors that follow from it."""

from __future__ import annotations

from collections import defaultdict

from annograph.model import Document, Node
from annograph.text.runs import Runs

_LEVELS = {
    "wf": ("term", "component", "subtoken", "wf"),
    "term": ("subtoken", "wf", "component", "term"),
}


class References:
    """Ids by element, because real files use one id in several layers."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.ids: dict[str, dict[str, Node]] = defaultdict(dict)
        self.words: dict[str, dict[str, Node]] = {}
        """All that a span can point at, by the level that it is expected to point at."""
        self.runs = Runs(document.text)
        self._pending: list[tuple[Node, str, str, tuple[str, ...]]] = []
        self._late_anchors: list[tuple[Node, str]] = []
        self._heirs: list[tuple[Node, list[Node]]] = []

    def index_words(self) -> None:
        for level, tags in _LEVELS.items():
            self.words[level] = {}
            for tag in tags:
                self.words[level] |= self.ids[tag]

    def link(self, node: Node, name: str, stated_id: str, expected: tuple[str, ...]) -> None:
        """Link at once if the id is known where it is expected most, and else when all has been read."""
        if (target := self.ids[expected[0]].get(stated_id)) and name != "ag:covers":
            node.properties[name] = target
        else:
            self.defer(node, name, stated_id, expected)

    def defer(self, node: Node, name: str, stated_id: str, expected: tuple[str, ...]) -> None:
        self._pending.append((node, name, stated_id, expected))
        if name == "ag:covers":
            self.anchor_later(node)

    def anchor_later(self, node: Node, through: str = "ag:covers") -> None:
        if not self._late_anchors or self._late_anchors[-1] != (node, through):
            self._late_anchors.append((node, through))

    def inherit(self, owner: Node, spans: list[Node]) -> None:
        """Have the owner cover what its spans do, once that is known."""
        self._heirs.append((owner, spans))
        self.anchor_later(owner)

    def resolve(self, *, final: bool = True) -> None:
        """Make the links that had to wait. Until the `final` call, an unknown id goes on waiting."""
        anywhere: dict[str, Node] = {}
        for table in reversed(self.ids.values()) if final and self._pending else ():
            anywhere |= table
        pending, self._pending = self._pending, []
        for reference in pending:
            node, name, stated_id, expected = reference
            target = None
            for tag in expected:
                if target := self.ids[tag].get(stated_id):
                    break
            if target is None and not final:
                self._pending.append(reference)
            else:
                node.add(
                    name,
                    target or anywhere.get(stated_id) or self.document.missing(stated_id, line=node.line),
                )
        for owner, spans in self._heirs:
            for span in spans:
                for name in ("ag:covers", "ag:head"):
                    for target in span.links(name):
                        owner.add(name, target)
        for node, through in self._late_anchors:
            if lower := list(dict.fromkeys(node.links(through))):
                node.properties[through] = [*sorted(lower, key=lambda target: target.position)]
                node.spans = self.runs.cover(lower)
