"""Contradictions among temporal links, each as a minimal set of links."""

from __future__ import annotations

from collections import Counter, deque
from dataclasses import dataclass, field

from annograph.analysis.temporal.network import Link, Network
from annograph.analysis.temporal.points import Edge, Graph, PointOrder, contradictory_parts, point_graph

# Points visited in the search for cycles, beyond which the links are too tangled to list every contradiction.
SEARCH_BUDGET = 1_500_000
# Spelling out one link of a contradiction takes about as long as visiting this many points.
_COST_OF_LISTING = 50


@dataclass
class Conflicts:
    sets: list[list[Link]] = field(default_factory=list)
    """Each set cannot hold, and can with any one link taken out."""
    set_aside: set[Link] = field(default_factory=set)
    """Links without which the others are consistent."""
    complete: bool = True


def find_conflicts(network: Network) -> Conflicts:
    """Find a contradiction, set one of its links aside, and go on until none is left."""
    search = _Search()
    parts = contradictory_parts(point_graph(len(network.intervals), network.links))
    while parts:
        part = parts.pop()
        if search.budget > 0:
            search.break_cycles(part)
            parts += contradictory_parts(search.remainder(part))
        else:
            search.conflicts.complete = False
            search.conflicts.set_aside.update(
                edge.link for edges in part.values() for edge in edges if edge.link
            )
    search.conflicts.sets.sort(key=lambda links: sorted(link.node.position for link in links))
    return search.conflicts


def consistent_order(network: Network, conflicts: Conflicts) -> PointOrder:
    kept = (link for link in network.links if link not in conflicts.set_aside)
    return PointOrder(point_graph(len(network.intervals), kept))


class _Search:
    def __init__(self) -> None:
        self.conflicts = Conflicts()
        self.budget = SEARCH_BUDGET
        self._blame: Counter[Link] = Counter()

    def remainder(self, part: Graph) -> Graph:
        self.budget -= 3 * len(part)
        gone = self.conflicts.set_aside
        return {point: [edge for edge in edges if edge.link not in gone] for point, edges in part.items()}

    def break_cycles(self, part: Graph) -> None:
        """Work through the strict edges until searches in vain cost more than splitting the part."""
        wasted = 0
        for edge in (edge for edges in part.values() for edge in edges if edge.strict):
            while edge.link not in self.conflicts.set_aside and self.budget > 0 and wasted < 3 * len(part):
                before = self.budget
                path = self._shortest_path(part, edge.to, edge.origin)
                if path is None:
                    wasted += before - self.budget
                    break
                self._record(_minimal_cycle(path, edge))

    def _record(self, cycle: list[Edge]) -> None:
        links = list(dict.fromkeys(edge.link for edge in cycle if edge.link))
        first = links.index(min(links, key=lambda link: link.node.position))
        self.budget -= _COST_OF_LISTING * len(links)
        self.conflicts.sets.append(links[first:] + links[:first])
        # A link that turns up in one contradiction after another is likely the wrong one.
        self._blame.update(links)
        self.conflicts.set_aside.add(max(links, key=lambda link: (self._blame[link], link.node.position)))

    def _shortest_path(self, part: Graph, origin: int, goal: int) -> list[Edge] | None:
        gone = self.conflicts.set_aside
        reached_by: dict[int, Edge | None] = {origin: None}
        queue = deque([origin])
        while queue and goal not in reached_by:
            for edge in part[queue.popleft()]:
                if edge.to not in reached_by and edge.link not in gone:
                    reached_by[edge.to] = edge
                    queue.append(edge.to)
        self.budget -= len(reached_by)
        if goal not in reached_by:
            return None
        path = []
        while step := reached_by[goal]:
            path.append(step)
            goal = step.origin
        return path[::-1]


def _minimal_cycle(path: list[Edge], closing: Edge) -> list[Edge]:
    """A cycle that meets each interval once, so that taking out any link leaves a chain, which can hold.

    A shortest path never leaves an interval's start to come back to its end. If it leaves an end and
    comes back to the start, that stretch is a contradiction by itself.
    """
    left_at = {closing.to: 0}
    for steps, edge in enumerate(path, 1):
        if edge.to % 2 == 0 and edge.to + 1 in left_at:
            return path[left_at[edge.to + 1] : steps]
        left_at[edge.to] = steps
    return [closing, *path]
