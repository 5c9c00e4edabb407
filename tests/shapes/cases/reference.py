from tests.shapes.harness import Case, anchor, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        e1=("Entity", "monday", {"label": "DATE"}),
        m1=("Mention", "gulls", {}),
        co1=("Coreference", None, {"mention": "#m1"}),
    )


CASES = [
    Case("entity covers no text", anchor("e1")),
    Case("mention covers no text", anchor("m1")),
    Case("has no mention", change("co1", "ag:mention", None)),
    Case("mentions points at an id", dangle("co1", "ag:mention")),
    Case("is not a mention", point("co1", "ag:mention", "layer=1")),
]
