"""Story Workbench."""

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "story" if source.xml_root == "story" else None
