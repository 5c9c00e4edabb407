"""Small TimeML documents made from lists of links, and what the links mean on a number line."""

from hypothesis import strategies as st

import annograph

MEANINGS = {
    "BEFORE": lambda a, b: a[1] < b[0],
    "AFTER": lambda a, b: b[1] < a[0],
    "IBEFORE": lambda a, b: a[1] == b[0],
    "IAFTER": lambda a, b: b[1] == a[0],
    "INCLUDES": lambda a, b: a[0] < b[0] and b[1] < a[1],
    "IS_INCLUDED": lambda a, b: b[0] < a[0] and a[1] < b[1],
    "BEGINS": lambda a, b: a[0] == b[0] and a[1] < b[1],
    "BEGUN_BY": lambda a, b: a[0] == b[0] and b[1] < a[1],
    "ENDS": lambda a, b: a[1] == b[1] and b[0] < a[0],
    "ENDED_BY": lambda a, b: a[1] == b[1] and a[0] < b[0],
    "SIMULTANEOUS": lambda a, b: a == b,
}


def any_links(events, most):
    ends = st.integers(0, events - 1)
    return st.lists(st.tuples(ends, st.sampled_from(sorted(MEANINGS)), ends), min_size=1, max_size=most)


def true_links(random, events, count):
    """Links that all hold of some randomly placed intervals."""
    places = [tuple(sorted(random.sample(range(8), 2))) for _ in range(events)]
    links = [
        (one, relation, other)
        for one in range(events)
        for other in range(events)
        for relation, holds in MEANINGS.items()
        if one != other and holds(places[one], places[other])
    ]
    return random.sample(links, min(count, len(links)))


def timeml(links, events=None):
    events = events or max(max(source, target) for source, _, target in links) + 1
    words = " ".join(f'<EVENT eid="e{n}" class="OCCURRENCE">event{n}</EVENT>' for n in range(events))
    lines = [
        f'<TLINK lid="l{n}" eventID="e{source}" relType="{relation}" relatedToEvent="e{target}"/>'
        for n, (source, relation, target) in enumerate(links)
    ]
    return "\n".join([f"<TimeML>{words}", *lines, "</TimeML>"]).encode()


def linked(links, events=None):
    return annograph.read(timeml(links, events))
