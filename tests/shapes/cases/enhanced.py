from tests.shapes.harness import Case, change, point
from tests.shapes.sample import build


def good():
    return build(
        t1=("Term", "gulls", {}),
        t2=("Term", "began", {}),
        from_root=("EnhancedDependency", None, {"dependent": "#t2", "label": "root"}),
        e1=("EnhancedDependency", None, {"head": "#t2", "dependent": "#t1", "label": "nsubj"}),
    )


CASES = [
    Case("has no dependent", change("e1", "ag:dependent", None)),
    Case("its own enhanced head", point("e1", "ag:head", "t1")),
    Case("has no label", change("e1", "ag:label", None)),
]
