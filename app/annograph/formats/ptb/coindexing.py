"""The indices that tie traces to their antecedents, as the links in the graph call for."""

from __future__ import annotations

import re
from itertools import count

from annograph.formats.options import WriteContext
from annograph.model import Node
from annograph.model.trees import Tree, split_label, trace_index


class Coindexing:
    """An index that the source states is kept as long as the link agrees with it."""

    def __init__(self, roots: list[Tree], context: WriteContext) -> None:
        self._added: dict[Node, str] = {}
        self._of_trace: dict[Node, str] = {}
        nodes = {
            node: tree
            for root in roots
            for tree in root.walk()
            for node in (tree.node, tree.terminal)
            if node
        }
        traces = [node for node in nodes if "ag:antecedent" in node.properties]
        if not traces:
            return
        stated = " ".join(f"{tree.label} {tree.word}" for tree in nodes.values())
        taken = set(re.findall(r"[-=](\d+)", stated))
        fresh = (index for index in map(str, count(1)) if index not in taken)
        for trace in traces:
            antecedent = trace.link("ag:antecedent")
            if antecedent and antecedent in nodes and nodes[antecedent].label:
                bearer = nodes[antecedent]
                label = split_label(bearer.label or "")
                index = label.index_ or label.gap or self._added.get(bearer.node)
                self._of_trace[trace] = index or self._added.setdefault(bearer.node, next(fresh))
            elif not (antecedent and antecedent.is_a("ag:MissingAnnotation")):
                context.lose("ag:antecedent")

    def label(self, node: Node, label: str) -> str:
        return f"{label}-{self._added[node]}" if node in self._added else label

    def trace(self, node: Node) -> str:
        form = node.string("ag:form") or "*"
        if node not in self._of_trace:
            return form
        return f"{form.rpartition('-')[0] if trace_index(form) else form}-{self._of_trace[node]}"
