"""NAF and its predecessor KAF."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = (
    "ag:Token",
    "ag:Term",
    "ag:Sentence",
    "ag:Paragraph",
    "ag:Sense",
    "ag:Constituent",
    "ag:Dependency",
    "ag:Chunk",
    "ag:Entity",
    "ag:Coreference",
    "ag:Mention",
    "ag:Opinion",
    "ag:Predicate",
    "ag:Role",
    "ag:Event",
    "ag:TimeExpression",
    "ag:TemporalLink",
)

_ROOT_AFTER_DAMAGE = re.compile(r"<([NK]AF)(?:\s[^<>]*)?>\s*<(?:[nk]afHeader|raw|text)[\s/>]")


def detect(source: Source) -> str | None:
    if (root := (source.xml_root or "").lower()) in ("naf", "kaf"):
        return root
    # Pipelines let log lines slip in before the XML. The parser's error then names the line.
    found = None if root else _ROOT_AFTER_DAMAGE.search(source.text, 0, 4000)
    return found[1].lower() if found else None
