"""Valid documents of any size in every format. They are written without annograph's own writers."""

from __future__ import annotations

from pathlib import Path

from benchmarks.generated import line_formats, xml_formats
from benchmarks.generated.prose import compose

# One entry for each reader: the extension and what writes the file.
FORMATS = {
    "naf": (".naf", xml_formats.naf),
    "story": (".sty", xml_formats.story),
    "timeml": (".tml", xml_formats.timeml),
    "pdtb": (".pipe", line_formats.pdtb),
    "ptb": (".ptb", line_formats.ptb),
    "xces": (".xml", xml_formats.xces),
    "gr": (".gr", line_formats.gr),
    "conllu": (".conllu", line_formats.conllu),
}


def generate(folder: Path, format: str, tokens: int, seed: int = 0) -> Path:
    """Write a document with its companions. The same size and seed give the same text in every format."""
    prose = compose(tokens, seed)
    extension, write = FORMATS[format]
    path = folder / f"{format}-{tokens}-{seed}{extension}"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(write(prose), encoding="utf-8")
    if format == "pdtb":
        path.with_suffix(".txt").write_text(prose.text, encoding="utf-8")
        path.with_suffix(".mrg").write_text(line_formats.ptb(prose), encoding="utf-8")
    return path
