"""The graph of time points. Links are consistent exactly when no cycle in it holds a strict edge."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from annograph.analysis.temporal.network import Link


class Edge(NamedTuple):
    origin: int
    to: int
    strict: bool
    link: Link | None
    """None for the edge from an interval's start to its own end."""


Graph = dict[int, list[Edge]]


def point_graph(interval_count: int, links: Iterable[Link]) -> Graph:
    graph: Graph = {}
    for start in range(0, 2 * interval_count, 2):
        graph[start], graph[start + 1] = [Edge(start, start + 1, True, None)], []
    for link in links:
        for first, second, strict in link.constraints:
            graph[first].append(Edge(first, second, strict, link))
            if not strict:
                graph[second].append(Edge(second, first, False, link))
    return graph


def components(graph: Graph) -> list[list[int]]:
    """The strongly connected components, each after all that it reaches (Tarjan's, without recursion)."""
    found: list[list[int]] = []
    order: dict[int, int] = {}
    low: dict[int, int] = {}
    open_points: list[int] = []
    closed: set[int] = set()
    for root in graph:
        if root in order:
            continue
        order[root] = low[root] = len(order)
        path = [(root, iter(graph[root]), len(open_points))]
        open_points.append(root)
        while path:
            point, edges, height = path[-1]
            for edge in edges:
                if edge.to not in order:
                    order[edge.to] = low[edge.to] = len(order)
                    path.append((edge.to, iter(graph[edge.to]), len(open_points)))
                    open_points.append(edge.to)
                    break
                if edge.to not in closed:
                    low[point] = min(low[point], order[edge.to])
            else:
                path.pop()
                if low[point] == order[point]:
                    found.append(open_points[height:])
                    closed.update(found[-1])
                    del open_points[height:]
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[point])
    return found


def contradictory_parts(graph: Graph) -> list[Graph]:
    """The components that hold a strict edge, each with its inner edges."""
    parts = []
    for component in components(graph):
        inside = set(component)
        part = {point: [edge for edge in graph[point] if edge.to in inside] for point in sorted(component)}
        if any(edge.strict for edges in part.values() for edge in edges):
            parts.append(part)
    return parts


class PointOrder:
    """What consistent links say about points. Equal points form one moment, and all else is strict order."""

    def __init__(self, graph: Graph) -> None:
        self.moments = components(graph)
        """The points of each moment, later moments first."""
        self.moment_of = {point: number for number, points in enumerate(self.moments) for point in points}
        self.successors = [
            {self.moment_of[edge.to] for point in points for edge in graph[point]} - {number}
            for number, points in enumerate(self.moments)
        ]

    def later(self, marks: Sequence[int]) -> list[int]:
        """For each moment, the union of the bit sets that mark all later moments."""
        reached = [0] * len(marks)
        for moment, successors in enumerate(self.successors):
            for successor in successors:
                reached[moment] |= marks[successor] | reached[successor]
        return reached

    def earlier(self, marks: Sequence[int]) -> list[int]:
        reached = [0] * len(marks)
        for moment in reversed(range(len(marks))):
            for successor in self.successors[moment]:
                reached[successor] |= marks[moment] | reached[moment]
        return reached

    @cached_property
    def _later_moments(self) -> list[int]:
        return self.later([1 << moment for moment in range(len(self.moments))])

    def entails(self, first: int, second: int, strict: bool) -> bool:
        one, other = self.moment_of[first], self.moment_of[second]
        return bool(self._later_moments[one] >> other & 1) if strict else one == other

    def ranks(self, priority: Callable[[int], int]) -> dict[int, int]:
        """Ranks that satisfy all links. Where those leave a choice, low priority goes first."""
        waiting = [0] * len(self.moments)
        for successors in self.successors:
            for successor in successors:
                waiting[successor] += 1
        keys = [min((priority(point), point) for point in points) for points in self.moments]
        ready = [(keys[moment], moment) for moment, count in enumerate(waiting) if not count]
        heapq.heapify(ready)
        ranks: dict[int, int] = {}
        for rank in range(len(self.moments)):
            _, moment = heapq.heappop(ready)
            ranks.update(dict.fromkeys(self.moments[moment], rank))
            for successor in self.successors[moment]:
                waiting[successor] -= 1
                if not waiting[successor]:
                    heapq.heappush(ready, (keys[successor], successor))
        return ranks
