"""Penn Discourse Treebank: the block formats of 1.0 and 2.0, and the pipe formats."""

import re
from pathlib import Path

from annograph.formats.options import ReadOptions
from annograph.text.source import Source

HOLDS = ("ag:DiscourseRelation", "ag:DiscourseArgument", "ag:DiscourseSupplement", "ag:AttributionPhrase")

TYPE_PATTERN = "Explicit|Implicit|AltLexC?|EntRel|NoRel|Hypophora"
_BLOCK_START = re.compile(
    rf"^[ \t]*_{{2,}}(?:{TYPE_PATTERN}|Arg[12])_{{2,}}[ \t]*(?:\(\w+\)[ \t]*)?$", re.MULTILINE | re.IGNORECASE
)
_PIPE_ROW = re.compile(
    rf"^[ \t]*(?:(?:{TYPE_PATTERN})[ \t]*(?:\|[^|\n]*){{14}}|(?=.*\|\d+\.\.\d)\w+(?:\|[^|\n]*){{20}})",
    re.MULTILINE | re.IGNORECASE,
)
_DETECTION_WINDOW = 1 << 16


def is_block(text: str) -> bool:
    return _BLOCK_START.search(text) is not None


def detect(source: Source) -> str | None:
    head = source.text[:_DETECTION_WINDOW]
    return "pdtb" if is_block(head) or _PIPE_ROW.search(head) else None


def find_companions(source: Source, options: ReadOptions) -> dict[str, Path]:
    """For ``PdtbRoot/00/wsj_0003.pdtb``, ``RawRoot/00/wsj_0003`` and ``PtbRoot/00/wsj_0003.mrg``."""
    if source.path is None:
        return {}
    path = source.path.resolve()
    name = source.path.name.removesuffix(".gz")
    stem = Path(name).stem
    folders = [Path(source.path.absolute().parent.name), Path(path.parent.name), Path()]
    if options.pdtb_root and path.is_relative_to(root := options.pdtb_root.resolve()):
        folders.insert(0, path.parent.relative_to(root))

    def first(places: list[Path], names: list[str]) -> Path | None:
        paths = (place / (name + packed) for place in places for name in names for packed in ("", ".gz"))
        return next((found for found in paths if found.is_file() and found.resolve() != path), None)

    found: dict[str, Path | None] = {}
    if options.raw_root:
        found["text"] = first([options.raw_root / f for f in folders], [stem, f"{stem}.txt", name])
    elif not source.path.with_name(f"{stem}.txt").is_file():
        # The Wall Street Journal's raw files have no extension.
        found["text"] = first([source.path.parent], [stem])
    if options.ptb_root:
        names = [f"{stem}.mrg", f"{stem}.ptb", f"{stem}.MRG", stem]
        found["trees"] = first([options.ptb_root / f for f in folders], names)
    return {role: companion for role, companion in found.items() if companion}
