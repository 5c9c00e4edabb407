"""GrAF: regions of a text, a graph of nodes and edges over them, and labelled annotations on both."""

from __future__ import annotations

from collections.abc import Iterator

from annograph import tags
from annograph.formats.xces import kinds, sibling, standoff
from annograph.formats.xces.elements import ElementReader
from annograph.formats.xces.markup import EDGE, GRAPH_LABEL, GRAPH_NODE, GRAPH_UNIT, LINK, REGION, XML_ID
from annograph.formats.xces.parsing import parse
from annograph.formats.xces.tokens import give_forms
from annograph.formats.xml import Element
from annograph.model import Document, Node, Span
from annograph.text.runs import Runs
from annograph.text.source import Source, open_source

# The files in which the ANC keeps the tokens that its other layers build on.
_TOKEN_FILES = ("-penn.xml", "-ptbtok.xml", "-fntok.xml")


def read_graf(source: Source, root: Element, document: Document, segments: Source | None) -> None:
    _GrafReader(document, source, segments).run(root)


def _anchors(region: Element) -> Span | None:
    stated = (region.get("anchors") or "").split()
    return standoff.stated_span(*stated) if len(stated) == 2 else None


def _only_link(node: Element) -> str:
    """The targets of a node that holds one plain link and nothing else, as nearly all do."""
    is_plain = len(node) == 1 and node[0].tag == "link" and node[0].keys() == ["targets"] and not len(node[0])
    return node[0].get("targets", "").strip() if is_plain else ""


class _Companions:
    """The regions and nodes of other files, read only as far as references need them."""

    def __init__(self, source: Source, segments: Source | None) -> None:
        self.regions: dict[str, Span] = {}
        self.nodes: dict[str, list[str]] = {}
        self._unread = self._files(source, segments)

    @staticmethod
    def _files(source: Source, segments: Source | None) -> Iterator[Source]:
        if segments:
            yield segments
        yield from (open_source(path) for ending in _TOKEN_FILES if (path := sibling(source, ending)))

    def find(self, stated_id: str) -> bool:
        while stated_id not in self.regions and stated_id not in self.nodes:
            if (file := next(self._unread, None)) is None:
                return False
            for element in parse(file).root:
                name = element.get(XML_ID) or element.get("id") or ""
                if element.tag == "region" and (span := _anchors(element)):
                    self.regions.setdefault(name, span)
                elif element.tag == "node":
                    targets = [target for link in element for target in link.get("targets", "").split()]
                    self.nodes.setdefault(name, targets)
        return True


class _GrafReader(ElementReader):
    def __init__(self, document: Document, source: Source, segments: Source | None) -> None:
        super().__init__(document, "graf")
        self.companions = _Companions(source, segments)
        self.has_segments = segments is not None
        self.declares_dependencies = False
        self.offsets: dict[Node, Span] = {}
        self.regions_of: dict[Node, list[Node]] = {}
        """For each graph node, itself and its link elements: whatever can have an `ag:region`."""
        self.edges: list[Node] = []
        self.annotations: list[Node] = []

    def run(self, root: Element) -> None:
        self.declares_dependencies = next(root.iter("dependsOn"), None) is not None
        self.read_children(root, self.read_root(root))
        has_own_regions = bool(self.offsets)
        self.resolve(lambda node, name, stated_id: self._elsewhere(node, name, stated_id, has_own_regions))
        if self.offsets and not self.document.text:
            standoff.report_missing_text(self.document)
        standoff.anchor_all(self.document, self.offsets)
        spans = self._graph_spans()
        for annotation in self.annotations:
            annotation.spans = spans.get(annotation.link("ag:annotates"), ())
        self._link_annotations()
        for annotation in self.annotations:
            kinds.categorize(annotation)
        give_forms(self.document)
        kinds.link_matches(self, self.annotations)
        self.finish()

    def read_child(self, element: Element, owner: Node) -> None:
        tag = element.tag
        if tag == "region":
            span = _anchors(element)
            node = self.add(element, ("ag:Region",), REGION, owner, ("anchors",) if span else ())
            if span:
                self.offsets[node] = span
            else:
                message = f"the anchors {element.get('anchors')!r} are not a pair of offsets"
                self.document.findings.report("violation", "bad-offsets", message, line=node.line)
        elif tag == "node":
            node = self.add(element, ("ag:GraphNode",), GRAPH_NODE, owner)
            self.regions_of[node] = [node]
            if targets := _only_link(element):
                self.refer(node, "ag:region", targets)
                return
        elif tag == "link" and owner in self.regions_of and element.get("targets", "").strip():
            node = self.add(element, ("ag:Structure",), LINK, owner)
            node.set("ag:name", "link")
            self.regions_of[owner].append(node)
        elif tag == "edge":
            node = self.add(element, ("ag:GraphEdge",), EDGE, owner)
            self.edges.append(node)
        elif tag == "a":
            label = element.get("label")
            unit = kinds.unit_class(label)
            class_name = unit or kinds.span_class(label) or "ag:Structure"
            node = self.add(element, (class_name,), GRAPH_UNIT if unit else GRAPH_LABEL, owner)
            self.annotations.append(node)
        else:
            self.read_other(element, owner)
            return
        self.read_children(element, node)

    def _elsewhere(self, node: Node, name: str, stated_id: str, has_own_regions: bool) -> Node | None:
        is_region = name == "ag:region"
        if self.companions.find(stated_id):
            if span := self.companions.regions.get(stated_id):
                region = self.add_external(("ag:Region",), stated_id, node.line)
                self.offsets[region] = span
                return region
            found = self.add_external(("ag:GraphNode",), stated_id, node.line)
            self.regions_of[found] = [found]
            for target in self.companions.nodes[stated_id]:
                if target in self.by_id or target not in self.companions.nodes:
                    found.add(
                        "ag:region",
                        self.by_id.get(target) or self._elsewhere(node, "ag:region", target, False),
                    )
            return found
        is_self_contained = has_own_regions and not self.declares_dependencies
        if is_self_contained or name == "ag:annotates" or (is_region and self.has_segments):
            return None
        what = "segments (NAME-seg.xml)" if is_region else "tokens (NAME-penn.xml)"
        message = (
            f"{stated_id!r} lies in a file of {what} that was not given, so what builds on it has no anchor; "
            "pass that file with --segments, or put it beside this one"
        )
        self.document.findings.report("warning", "missing-segments", message, line=node.line, kind=what)
        return self.add_external(("ag:Region" if is_region else "ag:GraphNode",), stated_id, node.line)

    def _graph_spans(self) -> dict[Node | None, tuple[Span, ...]]:
        """A node covers its regions, or else what its edges lead to. Edges may run in cycles."""
        runs = Runs(self.document.text)
        below: dict[Node | None, list[Node]] = {}
        for edge in self.edges:
            below.setdefault(edge.link("ag:source"), []).extend(edge.links("ag:target"))
        spans: dict[Node | None, tuple[Span, ...]] = {region: region.spans for region in self.offsets}
        for node, holders in self.regions_of.items():
            if regions := [region for holder in holders for region in holder.links("ag:region")]:
                spans[node] = runs.cover(regions)
        for start in self.regions_of:
            pending = [(start, False)]
            while pending:
                node, is_ready = pending.pop()
                if is_ready:
                    spans[node] = runs.join({span for lower in below.get(node, ()) for span in spans[lower]})
                elif node not in spans:
                    spans[node] = ()
                    pending += [(node, True), *((lower, False) for lower in below.get(node, ()))]
        return spans

    def _link_annotations(self) -> None:
        """Edges as trees, as dependencies, or as what an annotation is made of."""
        first: dict[Node | None, Node] = {}
        for annotation in self.annotations:
            first.setdefault(annotation.link("ag:annotates"), annotation)
        first.pop(None, None)
        for edge in self.edges:
            upper = first.get(edge.link("ag:source"))
            if upper and upper.types == ("ag:Structure",) and tags.phrase(upper.string("ag:label") or "?"):
                upper.types = ("ag:Constituent",)
        children: dict[Node, list[Node]] = {}
        for edge in self.edges:
            upper, lower = first.get(edge.link("ag:source")), first.get(edge.link("ag:target"))
            if not upper or not lower or upper is lower:
                continue
            if "ag:Token" in upper.types and "ag:Token" in lower.types:
                if (label := first.get(edge)) and "ag:structType" not in label.properties:
                    label.types = ("ag:Dependency",)
                    label.properties |= {"ag:head": upper, "ag:dependent": lower}
                    upper.types = lower.types = ("ag:Token", "ag:Term")
            elif "ag:Constituent" in upper.types and lower.types[0] in ("ag:Constituent", "ag:Token"):
                if "ag:parent" not in lower.properties:
                    lower.set("ag:parent", upper)
                    children.setdefault(upper, []).append(lower)
            elif "ag:Coreference" in upper.types:
                upper.add("ag:mention", kinds.as_mention(lower))
            else:
                upper.add("ag:covers", lower)
        for siblings in children.values():
            if all(child.spans for child in siblings):
                siblings.sort(key=lambda child: child.spans)
            for index, child in enumerate(siblings):
                child.set("ag:index", index)
