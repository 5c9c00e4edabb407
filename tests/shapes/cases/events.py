from tests.shapes.harness import Case, change
from tests.shapes.sample import broken_links, build


def good():
    return build(
        e1=("Event", "began", {"label": "ASPECTUAL", "tense": "past", "aspect": "NONE", "polarity": "POS"}),
        e2=(
            "Event",
            "diving",
            {"label": "UNSPECIFIED", "aspect": "BOTH", "polarity": True, "partOfSpeech": "VERB"},
        ),
        slink=("SubordinationLink", None, {"source": "#e1", "target": "#e2", "label": "FACTIVE"}),
        on=("Signal", "on", {}),
        by_signal=("SubordinationLink", None, {"signal": "#on", "target": "#e2", "label": "MODAL"}),
        alink=("AspectualLink", None, {"source": "#e1", "target": "#e2", "label": "INITIATES"}),
    )


CASES = [
    Case("event class is not", change("e1", "ag:label", "HAPPENING")),
    Case("tense is not", change("e1", "ag:tense", "PAST_PERFECT")),
    Case("aspect is not", change("e1", "ag:aspect", 3)),
    Case("polarity is not", change("e1", "ag:polarity", "MAYBE")),
    Case("part of speech of the event", change("e1", "ag:partOfSpeech", "PREP")),
    Case("subordination relation is not", change("slink", "ag:label", "BEFORE")),
    Case("aspectual relation is not", change("alink", "ag:label", "MODAL")),
    *broken_links("slink", "subordination link"),
    *broken_links("alink", "aspectual link"),
]
