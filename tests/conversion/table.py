"""The table of what survives in docs/conversion.md. ``python -m tests.conversion.table`` rewrites it."""

import re

from annograph.formats.table import ANNOTATION_FORMATS
from tests.support import REPOSITORY

PAGE = REPOSITORY / "docs" / "conversion.md"
# Classes that a format can only write as something more general, and what they are when read back.
RECAST = {("story", "ag:Entity"): "ag:TaggedSpan", ("story", "ag:Chunk"): "ag:TaggedSpan"}
_TABLE = re.compile(r"^\| Class \|.*\n(?:\|.*\n)*", re.MULTILINE)


def _cell(format, name):
    if recast := RECAST.get((format.name, name)):
        return f"as `{recast}`"
    return "yes" if name in format.holds else ""


def table():
    classes = {name for format in ANNOTATION_FORMATS for name in format.holds}
    rows = [
        ["Class", *(f"`{format.name}`" for format in ANNOTATION_FORMATS)],
        ["---"] * (len(ANNOTATION_FORMATS) + 1),
        *([f"`{name}`", *(_cell(format, name) for format in ANNOTATION_FORMATS)] for name in sorted(classes)),
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def refreshed_page():
    page, count = _TABLE.subn(table(), PAGE.read_text(encoding="utf-8"))
    assert count == 1
    return page


if __name__ == "__main__":
    PAGE.write_text(refreshed_page(), encoding="utf-8")
