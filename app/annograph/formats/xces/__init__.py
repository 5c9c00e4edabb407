"""XCES."""

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "xces" if source.xml_root in ("cesAna", "cesDoc", "chunkList", "graph", "struct") else None
