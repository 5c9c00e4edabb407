"""The example files that the page offers."""

from __future__ import annotations

from functools import cache
from typing import Any

from annograph import reading, resources
from annograph.formats.options import ReadOptions
from annograph.formats.table import by_extension
from annograph.text.source import open_source


@cache
def listed() -> list[dict[str, Any]]:
    """Each example with its format, and its files with their roles: ``file`` or that of a companion."""
    found = []
    for path in sorted(resources.EXAMPLES.iterdir()):
        if path.is_file() and by_extension(path.name):
            source = open_source(path)
            format = reading.choose_format(source, None, False)
            if not format.is_rdf:
                companions = reading.find_companions(source, format, ReadOptions(format.name))
                files = {path.name: "file"} | {beside.name: role for role, beside in companions.items()}
                found.append({"name": path.name, "format": format.title, "files": files})
    return found
