"""TimeML."""

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "timeml" if source.xml_root in ("TimeML", "TempEval") else None
