"""Grammatical relations."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "gr" if re.match(r"\s*\w+ ?\(.*,.*\)", source.text) else None
