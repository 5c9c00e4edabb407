"""Penn Discourse Treebank."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "pdtb" if re.match(r"\s*(_{20}|\w+(\|.*){20})", source.text) else None
