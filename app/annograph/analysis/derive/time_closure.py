"""The closure of the temporal links, as OWL-Time relations between intervals of a derived layer."""

from collections.abc import Iterator

from annograph.analysis.temporal.conflicts import consistent_order, find_conflicts
from annograph.analysis.temporal.network import Network, build_network
from annograph.analysis.temporal.points import PointOrder
from annograph.model import Document, Node

# The closure of n links can hold n * n relations.
MAX_RELATIONS = 1_000_000
_INVERSES = {
    "time:intervalBefore": "time:intervalAfter",
    "time:intervalMeets": "time:intervalMetBy",
    "time:intervalOverlaps": "time:intervalOverlappedBy",
    "time:intervalContains": "time:intervalDuring",
    "time:intervalStarts": "time:intervalStartedBy",
    "time:intervalFinishedBy": "time:intervalFinishes",
}


def derive_time_closure(document: Document) -> None:
    """Give each linked event and time an `ag:TemporalInterval`, related to all that the links decide."""
    if document.of_type("ag:TemporalInterval"):
        return
    network = build_network(document)
    if not network.links:
        document.findings.report("warning", "nothing-to-derive", "there are no temporal links to close")
        return
    conflicts = find_conflicts(network)
    doubtful = {link for links in conflicts.sets for link in links}
    if doubtful:
        # Which link of a contradiction is wrong is for a person to say, so nothing is inferred from any.
        conflicts.set_aside |= doubtful
        message = (
            f"the closure leaves out {len(conflicts.set_aside)} temporal links that contradict each other"
        )
        document.findings.report("warning", "closure-without-conflicts", message)
    related = list(_related(len(network.intervals), consistent_order(network, conflicts)))
    size = 2 * sum(others.bit_count() for relations in related for others in relations.values())
    if size > MAX_RELATIONS:
        related = _between_linked(network, related)
        message = (
            f"the closure would hold {size} relations, more than the limit of {MAX_RELATIONS}; only linked "
            "pairs are related, so follow them with a path such as time:intervalBefore+"
        )
        document.findings.report("warning", "closure-too-large", message)
    intervals = _add_intervals(document, network)
    for interval, relations in zip(intervals, related, strict=True):
        for name, others in relations.items():
            for number in _members(others):
                interval.add(name, intervals[number])
                if name in _INVERSES:
                    intervals[number].add(_INVERSES[name], interval)


def _add_intervals(document: Document, network: Network) -> list[Node]:
    sources = dict.fromkeys(link.node.layer for link in network.links if link.node.layer)
    layer = document.add_derived_layer("temporal closure", "point algebra", list(sources))
    intervals = []
    for node, instance in network.intervals:
        interval = document.add(("ag:TemporalInterval", "time:ProperInterval"), layer, kind="interval")
        interval.spans = node.spans
        interval.add("prov:wasDerivedFrom", node)
        interval.add("prov:wasDerivedFrom", instance)
        intervals.append(interval)
    return intervals


def _related(count: int, order: PointOrder) -> Iterator[dict[str, int]]:
    """For each interval and relation, the bit set of the intervals to which it stands so."""
    starts = [sum(1 << point // 2 for point in points if point % 2 == 0) for points in order.moments]
    ends = [sum(1 << point // 2 for point in points if point % 2 == 1) for points in order.moments]
    starts_after, ends_after = order.later(starts), order.later(ends)
    starts_before, ends_before = order.earlier(starts), order.earlier(ends)
    for number in range(count):
        start, end = order.moment_of[2 * number], order.moment_of[2 * number + 1]
        yield {
            "time:intervalBefore": starts_after[end],
            "time:intervalMeets": starts[end],
            "time:intervalOverlaps": starts_after[start] & starts_before[end] & ends_after[end],
            "time:intervalContains": starts_after[start] & ends_before[end],
            "time:intervalStarts": starts[start] & ends_after[end],
            "time:intervalFinishedBy": starts_after[start] & ends[end],
            "time:intervalEquals": starts[start] & ends[end] & ~(1 << number),
        }


def _between_linked(network: Network, related: list[dict[str, int]]) -> list[dict[str, int]]:
    linked = [0] * len(related)
    for link in network.links:
        linked[link.source] |= 1 << link.target
        linked[link.target] |= 1 << link.source
    return [
        {name: others & neighbours for name, others in relations.items()}
        for relations, neighbours in zip(related, linked, strict=True)
    ]


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
