"""CoNLL-U, with CoNLL-U Plus and the older CoNLL-X."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = (
    "ag:Sentence",
    "ag:Paragraph",
    "ag:Token",
    "ag:Term",
    "ag:Dependency",
    "ag:RootRelation",
)

_ID = r"\d+(?:[-.]\d+)?"
_ROW = re.compile(rf"{_ID}(?:\t[^\t]*){{5,}}|{_ID}(?: +\S+){{5}} +(?:\d+|_)(?: +\S+){{3}} *")
_COLUMNS = re.compile(r"\s*#\s*global\.columns\s*=.*\bFORM\b")
_CONTENT_LINE = re.compile(r"^[^#\n].*", re.MULTILINE)


def detect(source: Source) -> str | None:
    if _COLUMNS.match(source.text):
        return "conllu"
    rows = lines = 0
    for found in _CONTENT_LINE.finditer(source.text):
        rows += bool(_ROW.fullmatch(found[0]))
        lines += not found[0].isspace()
        if lines == 20:
            break
    return "conllu" if rows and rows * 2 >= lines else None
