from tests.shapes.harness import Case, anchor, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        p1=("Predicate", "diving", {"role": "#r1"}),
        r1=("Role", "gulls", {"label": "A0"}),
    )


CASES = [
    Case("predicate covers no text", anchor("p1")),
    Case("roles points at an id", dangle("p1", "ag:role")),
    Case("is not a semantic role", point("p1", "ag:role", "p1")),
    Case("belongs to no predicate", change("p1", "ag:role", None)),
    Case("role has no name", change("r1", "ag:label", None)),
]
