from tests.shapes.harness import Case, change, dangle, point
from tests.shapes.sample import broken_links, build


def good():
    return build(
        p1=("Predicate", "diving", {}),
        on=("Signal", "on", {}),
        t1=("TimeExpression", "monday", {"label": "DATE", "modifier": "START", "isTemporalFunction": True}),
        link=(
            "TemporalLink",
            None,
            {"source": "#p1", "target": "#t1", "label": "is_included", "signal": "#on"},
        ),
    )


CASES = [
    Case("type of the time expression", change("t1", "ag:label", "DAY")),
    Case("modifier is not", change("t1", "ag:modifier", "EARLY")),
    Case("function in the document", change("t1", "ag:documentFunction", "DCT")),
    Case("neither true nor false", change("t1", "ag:isTemporalFunction", "yes")),
    Case("anchor time points at an id", dangle("t1", "ag:anchorTime")),
    Case("begin point points at an id", dangle("t1", "ag:beginPoint")),
    Case("end point points at an id", dangle("t1", "ag:endPoint")),
    Case("function for its value", dangle("t1", "ag:valueFromFunction")),
    Case("begin point is not a time", point("t1", "ag:beginPoint", "p1")),
    Case("end point is not a time", point("t1", "ag:endPoint", "p1")),
    Case("to itself", point("link", "ag:source", "t1")),
    Case("temporal relation is not", change("link", "ag:label", "OVERLAP")),
    *broken_links("link", "temporal link"),
]
