from tests.shapes.harness import Case, change, dangle, point
from tests.story.samples import Story


def good():
    story = Story("Gulls cry.", "Gulls cry")
    story.layer("story.text", (3, 1, 2, "TEXT"))
    story.layer("parsing.pos", (4, 1, 1, "1 NNS")).layer("parsing.stem", (5, 1, 1, "4 gull"))
    story.layer("wordnet.sense", (6, 1, 1, "NO_SENSE,USER:,1,4,5"))
    story.layer("discourse.rep.refexp", (7, 1, 1, "1")).layer("discourse.rep.coref", (8, 1, 1, "gulls|7"))
    story.layer("discourse.rep.refprop", (9, 1, 1, "7|CLASS|1"))
    story.layer("semantics.rep.event", (10, 2, 2, "OCCURRENCE|2|2|VERB|PRESENT|NONE|true||1||"))
    story.layer("semantics.rep.archetype", (11, 1, 1, "HERO|8"))
    story.layer("semantics.rep.valence", (12, 2, 2, "10|NEUTRAL"))
    story.layer("semantics.rep.function", (13, 2, 2, "B|ACTUAL:2"))
    story.layer("semantics.rep.contextrelation", (14, 1, 2, "2|0,PROPBANK,cry.01-ARG0,7,0"))
    return story.metadata("timing", 99, "2019-06-01+09:30:00.000+0200||user").read()


CASES = [
    Case("What it is about points at an id", dangle("12", "ag:annotates")),
    Case("kind of text", change("3", "ag:label", "PROSE")),
    Case("The stem points at an id", dangle("5", "ag:stemOf")),
    Case("not a word", point("5", "ag:stemOf", "7")),
    Case("sense's stem points at an id", dangle("6", "ag:senseStem")),
    Case("type of evidence", change("6", "ag:evidenceType", "HUNCH")),
    Case("belongs to no referring expression", change("9", "ag:annotates", None)),
    Case("not a referring expression", point("9", "ag:annotates", "1")),
    Case("kind of referent property", change("9", "ag:label", "COLOUR")),
    Case("not a coreference group", point("11", "ag:annotates", "7")),
    Case("valence belongs to something that is not an event", point("12", "ag:annotates", "7")),
    Case("occurs nowhere", change("13", "ag:occurrence", None)),
    Case("has no participant", change("14", "ag:participant", None)),
    Case("start of the edit", change("metadata=1", "ag:editStart", "noon")),
    Case("end of the edit", change("metadata=1", "ag:editEnd", "dusk")),
]
