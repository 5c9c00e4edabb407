"""A request's body. The service only copies it to a file; a worker unpacks it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from annograph import limits
from annograph.diagnostics import InputError
from annograph.formats.options import COMPANIONS
from annograph.text.source import Source, decode, gunzip

MAX_PARTS = 1000
SIDES = ("gold", "test")
SIDE_COMPANIONS = tuple(f"{side}_{role}" for side in SIDES for role in COMPANIONS)
_FILE_FIELDS = frozenset({"file", "shapes", "evalb_params", *COMPANIONS, *SIDES, *SIDE_COMPANIONS})
_MAX_OPTION_BYTES = 2048


def is_multipart(content_type: str) -> bool:
    return parse_options_header(content_type)[0].lower() == b"multipart/form-data"


@dataclass
class Part:
    field_name: str
    file_name: str | None = None
    content_type: str = ""
    data: bytes = b""

    @property
    def is_option(self) -> bool:
        """One short line that is no file. So a file in a misspelt field is never passed over."""
        short = len(self.data) <= _MAX_OPTION_BYTES and b"\n" not in self.data.rstrip()
        return short and not self.file_name and self.field_name not in _FILE_FIELDS

    def source(self) -> Source:
        """Decoded. It has no path, so nothing is looked for on the service's disk."""
        name = self.file_name or (None if self.field_name == "file" else self.field_name)
        charset = parse_options_header(self.content_type)[1].get(b"charset", b"")
        return decode(self.data, name, charset.decode("latin-1"))


@dataclass(frozen=True)
class Upload:
    path: Path
    content_type: str = ""
    gzipped: bool = False
    name: str | None = None
    """The file name of a raw body."""

    def options(self) -> list[tuple[str, bytes]]:
        return [(part.field_name, part.data.strip()) for part in self.all_parts() if part.is_option]

    def parts(self) -> list[Part]:
        """The files, without the options."""
        return [part for part in self.all_parts() if not part.is_option]

    def all_parts(self) -> list[Part]:
        """The fields of a multipart body. Any other body, whatever its type, is the one field ``file``."""
        data = self.path.read_bytes()
        if self.gzipped:
            data = gunzip(data, self.name)
        if not is_multipart(self.content_type):
            return [Part("file", self.name, self.content_type, data)]
        # A browser sends a file field that was left empty as a part with no name and no content.
        parts = _Splitter().split(data, parse_options_header(self.content_type)[1].get(b"boundary", b""))
        _unpack(parts)
        return [part for part in parts if part.data or part.file_name or part.field_name == "file"]

    def sources(self, required: Collection[str], optional: Collection[str] = ()) -> dict[str, Source]:
        """The decoded files by field, for a route that takes each field once."""
        known = (*required, *optional)
        sources = {}
        for part in self.parts():
            if part.field_name not in known:
                cause = f"the fields for files are {', '.join(known)}"
                raise _malformed(f"it has the unknown field {part.field_name[:80]!r}; {cause}")
            if part.field_name in sources:
                raise _malformed(f"it has the field {part.field_name} more than once")
            sources[part.field_name] = part.source()
        if missing := [name for name in required if name not in sources]:
            raise _malformed(f"it lacks the field {missing[0]}")
        return sources


def _unpack(parts: list[Part]) -> None:
    """The limit holds for all the unpacked parts together."""
    room = limits.max_upload_bytes()
    for part in parts:
        if part.data.startswith(b"\x1f\x8b"):
            part.data = gunzip(part.data, part.file_name)
        room -= len(part.data)
        if room < 0:
            raise limits.too_large(part.file_name)


def _malformed(cause: str) -> InputError:
    return InputError(f"the multipart body cannot be used: {cause}", code="bad-request")


@dataclass
class _Splitter:
    parts: list[Part] = field(default_factory=list)
    headers: list[list[bytes]] = field(default_factory=list)
    pieces: list[bytes] = field(default_factory=list)
    ended: bool = False

    def split(self, body: bytes, boundary: bytes) -> list[Part]:
        if not boundary:
            raise _malformed("its Content-Type names no boundary")
        try:
            parser = MultipartParser(
                boundary,
                {
                    "on_header_begin": lambda: self.headers.append([b"", b""]),
                    "on_header_field": lambda data, start, end: self._header(0, data[start:end]),
                    "on_header_value": lambda data, start, end: self._header(1, data[start:end]),
                    "on_part_data": lambda data, start, end: self.pieces.append(data[start:end]),
                    "on_part_end": self._end_part,
                    "on_end": lambda: setattr(self, "ended", True),
                },
            )
            parser.write(body)
        except FormParserError as error:
            raise _malformed(str(error)) from None
        if not self.ended:
            raise _malformed("it ends before its closing boundary")
        return self.parts

    def _header(self, index: int, piece: bytes) -> None:
        self.headers[-1][index] += piece

    def _end_part(self) -> None:
        if len(self.parts) >= MAX_PARTS:
            raise _malformed(f"it has more than {MAX_PARTS} parts")
        headers = {name.lower(): value for name, value in self.headers}
        _, options = parse_options_header(headers.get(b"content-disposition", b""))
        field_name, file_name = (
            options.get(key, b"").decode(errors="replace") for key in (b"name", b"filename")
        )
        content_type = headers.get(b"content-type", b"").decode("latin-1")
        self.parts.append(Part(field_name, file_name[:255] or None, content_type, b"".join(self.pieces)))
        self.headers, self.pieces = [], []
