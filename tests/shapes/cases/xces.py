import annograph
from tests.shapes.harness import Case, change, dangle

GRAPH = b"""<graph><region xml:id="r" anchors="0 5"/><node xml:id="n"><link targets="r"/></node>
<node xml:id="m"/><edge xml:id="e" from="m" to="n"/></graph>"""


def good():
    return annograph.read(GRAPH, text=b"Gulls cry.")


CASES = [
    Case("starts at no node", change("e", "ag:source", None)),
    Case("leads to no node", change("e", "ag:target", None)),
    Case("not a region", dangle("n", "ag:region")),
]
