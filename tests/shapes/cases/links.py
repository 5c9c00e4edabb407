from tests.shapes.harness import Case, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        w1=("Token", "gulls", {"form": "Gulls", "confidence": 1}),
        t1=("Term", "gulls", {"covers": "#w1", "confidence": 0.00012}),
        link=("Structure", None, {"confidence": -7.5}),
        ref=("ExternalReference", None, {"resource": "WordNet", "confidence": 1.0}),
    )


CASES = [
    Case("span points at an id", dangle("t1", "ag:covers")),
    Case("leads back to itself", point("t1", "ag:covers", "t1")),
    Case("head points at an id", dangle("link", "ag:head")),
    Case("dependent points at an id", dangle("link", "ag:dependent")),
    Case("source points at an id", dangle("link", "ag:source")),
    Case("target points at an id", dangle("link", "ag:target")),
    Case("signal points at an id", dangle("link", "ag:signal")),
    Case("is not a signal", point("link", "ag:signal", "t1")),
    Case("not a number", change("t1", "ag:confidence", "100%")),
    Case("is negative", change("ref", "ag:confidence", -1e-20)),
    Case("above 1", change("ref", "ag:confidence", 7.5)),
]
