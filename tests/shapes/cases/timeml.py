from tests.shapes.harness import Case, change, dangle, point
from tests.shapes.sample import build


def good():
    return build(
        e1=("Event", "diving", {}),
        e2=("Event", "on", {"phase": "INITIATION", "argumentEvent": "#e1"}),
        ei1=("EventInstance", None, {"instanceOf": "#e1"}),
        t1=("TimeExpression", "monday", {"label": "DATE"}),
        link=(
            "TemporalLink",
            None,
            {"source": "#e1", "target": "#t1", "label": "BEFORE", "magnitude": -1, "distance": "#t1"},
        ),
        f1=("TemporalFunction", None, {"name": "coerceTo", "functionArgument": "#t1"}),
        f2=("TemporalFunction", None, {"name": "successor", "functionArgument": "#f1"}),
        sure=("ConfidenceStatement", None, {"rates": "#e1", "confidence": 0.5}),
    )


CASES = [
    Case("instance names no event", change("ei1", "ag:instanceOf", None)),
    Case("instance's event is an id", dangle("ei1", "ag:instanceOf")),
    Case("something that is not an event", point("ei1", "ag:instanceOf", "t1")),
    Case("argEvent points at an id", dangle("e2", "ag:argumentEvent")),
    Case("phase is not", change("e2", "ag:phase", "MIDDLE")),
    Case("magnitude is not", change("link", "ag:magnitude", "a few")),
    Case("link's duration is an id", dangle("link", "ag:distance")),
    Case("function has no argument", change("f1", "ag:functionArgument", None)),
    Case("function's argument is an id", dangle("f1", "ag:functionArgument")),
    Case("depends on its own result", point("f1", "ag:functionArgument", "f2")),
    Case("about nothing", change("sure", "ag:rates", None)),
    Case("confidence is about an id", dangle("sure", "ag:rates")),
    Case("confidence has no value", change("sure", "ag:confidence", None)),
]
