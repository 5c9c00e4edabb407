"""XCES: the struct and feat skeleton, flat stand-off, GrAF, chunkList and cesDoc."""

import re
from pathlib import Path

from annograph.formats.options import ReadOptions
from annograph.text.source import Source

HOLDS: tuple[str, ...] = (
    "ag:Token",
    "ag:Term",
    "ag:Sentence",
    "ag:Paragraph",
    "ag:Multiword",
    "ag:Sense",
    "ag:Constituent",
    "ag:Terminal",
    "ag:EmptyElement",
    "ag:Dependency",
    "ag:RootRelation",
    "ag:Chunk",
    "ag:Entity",
    "ag:Mention",
    "ag:Coreference",
    "ag:Opinion",
    "ag:Predicate",
    "ag:Role",
    "ag:Event",
    "ag:TimeExpression",
    "ag:Signal",
    "ag:TemporalLink",
    "ag:SubordinationLink",
    "ag:AspectualLink",
    "ag:DiscourseRelation",
    "ag:Structure",
    "ag:Feature",
)
HEADER_ROOTS = ("documentHeader", "cesHeader", "resourceHeader")
_ROOTS = ("cesAna", "cesDoc", "cesCorpus", "chunkList", "struct", *HEADER_ROOTS)
_GRAF_SIGN = re.compile(r"xces\.org/ns/GrAF|<(?:graphHeader|region|link\s+targets|a\s[^<>]{0,200}ref=)")
_STRUCT = re.compile(r"<struct\s[^<>]{0,300}?(?:type|rel|href|target|from)\s*=")
_OTHER_ROOTS = ("timeml", "tempeval", "naf", "kaf", "story")


def detect(source: Source) -> str | None:
    root = source.xml_root
    if root is None or root.lower() in _OTHER_ROOTS:
        return None
    if root in _ROOTS or (root == "graph" and _GRAF_SIGN.search(source.text)):
        return "xces"
    # The skeleton prescribes no root element, so projects choose their own.
    return "xces" if _STRUCT.search(source.text, 0, 20_000) else None


def sibling(source: Source, ending: str) -> Path | None:
    """The ANC names its files ``NAME.txt``, ``NAME-seg.xml`` and ``NAME-LAYER.xml``."""
    if source.path is None:
        return None
    stem = Path(source.path.name.removesuffix(".gz")).stem
    for name in filter(None, (stem, stem.rpartition("-")[0])):
        for packed in ("", ".gz"):
            path = source.path.with_name(name + ending + packed)
            if path != source.path and path.is_file():
                return path
    return None


def find_companions(source: Source, options: ReadOptions) -> dict[str, Path]:
    found = {"text": sibling(source, ".txt")}
    if source.xml_root == "graph":
        found["segments"] = sibling(source, "-seg.xml")
    return {role: path for role, path in found.items() if path}
