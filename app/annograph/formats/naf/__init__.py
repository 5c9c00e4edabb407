"""NAF and KAF."""

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return root if (root := (source.xml_root or "").lower()) in ("naf", "kaf") else None
