from tests.shapes.harness import Case, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        t1=("Term", "gulls", {}),
        t2=("Term", "began", {}),
        t3=("Token", "diving", {}),
        root=("RootRelation", None, {"dependent": "#t2"}),
        d1=("Dependency", None, {"head": "#t2", "dependent": "#t1", "label": "nsubj"}),
        second_head=("Dependency", None, {"head": "#t3", "dependent": "#t1", "label": "nsubj"}),
    )


CASES = [
    Case("has no head", change("d1", "ag:head", None)),
    Case("has no dependent", change("d1", "ag:dependent", None)),
    Case("head is not a word", point("d1", "ag:head", "root")),
    Case("dependent is not a word", point("d1", "ag:dependent", "root")),
    Case("depends on itself", point("d1", "ag:head", "t1")),
    Case("introducer points at an id", dangle("d1", "ag:introducer")),
    Case("has no label", change("d1", "ag:label", None)),
    Case("names no word", change("root", "ag:dependent", None)),
    Case("root of a sentence has a head", point("root", "ag:head", "t1")),
]
