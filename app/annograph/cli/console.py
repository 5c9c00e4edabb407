"""Data goes to standard output, and everything said about it to standard error."""

import json
import re
import sys
from pathlib import Path
from typing import Any

from annograph.files import replacing

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: object) -> str:
    """Text from a file must not reach the terminal as a control sequence."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), str(text))


def say(*lines: object) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def show(*lines: object) -> None:
    write_output("".join(printable(line) + "\n" for line in lines).encode())


def show_json(value: Any) -> None:
    write_output(json.dumps(value, indent=2, ensure_ascii=False).encode(errors="backslashreplace") + b"\n")


def write_output(data: bytes, path: Path | None = None) -> None:
    """Write to `path` whole or not at all; with no path, or ``-``, to standard output."""
    if path is None or str(path) == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        with replacing(path) as file:
            file.write(data)


def show_table(heading: list[str], rows: list[list[str]]) -> None:
    widths = [max(len(row[column]) for row in (heading, *rows)) for column in range(len(heading))]
    show(*("  ".join(map(str.ljust, row, widths)).rstrip() for row in (heading, *rows)))
