from tests.shapes.harness import Case, anchor, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        s=("Constituent", "gulls", {"label": "S"}),
        np=("Constituent", "gulls", {"label": "NP", "parent": "#s", "index": 0}),
        n=("Constituent", "gulls", {"label": "NNS", "parent": "#np", "index": 0}),
        leaf=("Terminal", "gulls", {"parent": "#n", "index": 0}),
        trace=("EmptyElement", None, {"parent": "#s", "index": 1, "antecedent": "#np"}),
        chunk=("Chunk", "gulls", {"label": "NP"}),
    )


CASES = [
    Case("several parents", point("n", "ag:parent", "np", "s")),
    Case("parent is not a constituent", dangle("np", "ag:parent")),
    Case("parent is not a constituent", point("trace", "ag:parent", "leaf")),
    Case("its own ancestor", point("s", "ag:parent", "n")),
    Case("its own ancestor", point("np", "ag:parent", "np")),
    Case("under no constituent", change("leaf", "ag:parent", None)),
    Case("antecedent points at an id", dangle("trace", "ag:antecedent")),
    Case("chunk covers no text", anchor("chunk")),
]
