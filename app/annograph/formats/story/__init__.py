"""Story Workbench."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = (
    "ag:Token",
    "ag:Term",
    "ag:Multiword",
    "ag:Sentence",
    "ag:Constituent",
    "ag:Sense",
    "ag:Predicate",
    "ag:Role",
    "ag:Mention",
    "ag:Coreference",
    "ag:Entity",
    "ag:Chunk",
    "ag:Event",
    "ag:TimeExpression",
    "ag:Signal",
    "ag:TemporalLink",
    "ag:SubordinationLink",
    "ag:AspectualLink",
)

_CHARACTER_LAYER = re.compile(r"""<rep\s[^<>]*["']edu\.mit\.story\.char["']""")


def detect(source: Source) -> str | None:
    """News corpora also have a ``<story>`` root, so it takes a layer inside."""
    if _CHARACTER_LAYER.search(source.text, 0, 2000) and source.xml_root in (None, "story", "rep"):
        return "story"
    has_layers = source.xml_root == "story" and re.search(r"<(?:rep|metaRep)[\s/>]", source.text)
    return "story" if has_layers else None
