"""TimeML: Draft 2 and STAG, 1.1, 1.2.1 and the TempEval dialects."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = (
    "ag:Event",
    "ag:State",
    "ag:EventInstance",
    "ag:TimeExpression",
    "ag:Signal",
    "ag:TemporalLink",
    "ag:SubordinationLink",
    "ag:AspectualLink",
)
ROOTS = ("timeml", "tempeval")

# The names alone would not do: NAF and many other schemes have an event or a timex3 too.
_TIMEML_TAG = re.compile(
    r"<(?:doa[\s>]|doccreationtime>|(?:event|state|timex3?|duration|signal|makeinstance|[tsa]?link|confidence"
    r"|coerceto|predecessor|successor|getnamedelementof)(?=\s)[^<>]{0,1000}?\s"
    r"(?:eid|stid|tid|did|sid|eiid|tfid|tagid|caldate|eventinstanceid|relatedto(?:time|event))\s*=)",
    re.IGNORECASE,
)
_CONLLU_ROW = re.compile(r"^1\t(?:[^\t\n]*\t){8}", re.MULTILINE)


def detect(source: Source) -> str | None:
    if (source.xml_root or "").lower() in ROOTS:
        return "timeml"
    return "timeml" if _TIMEML_TAG.search(source.text) and not _CONLLU_ROW.search(source.text) else None
