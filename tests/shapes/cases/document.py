from tests.shapes.harness import Case, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        outer=("Structure", None, {"feature": "#f"}),
        inner=("Structure", None, {"partOf": "#outer"}),
        f=("Feature", None, {"name": "colour", "value": "grey"}),
    )


CASES = [
    Case("creation time points at an id", lambda d: d.root.set("ag:creationTime", d.missing("t0"))),
    Case("not a time expression", lambda d: d.root.set("ag:creationTime", d.nodes["outer"])),
    Case("belongs to no document", change("layer=1", "ag:document", None)),
    Case("part of points at an id", dangle("inner", "ag:partOf")),
    Case("contains itself", point("outer", "ag:partOf", "inner")),
    Case("several names", change("f", "ag:name", ["colour", "hue"])),
]
