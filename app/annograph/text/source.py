"""Input as people save it, decoded in one place."""

from __future__ import annotations

import codecs
import io
import os
import re
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, TypeAlias

from annograph import limits
from annograph.diagnostics import Finding, InputError

Input: TypeAlias = "str | os.PathLike[str] | bytes | IO[bytes] | Source"

XML_DECLARATION = re.compile(r"\A\s*<\?xml\s.*?\?>", re.DOTALL)

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_PROLOG = re.compile(r"\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>", re.DOTALL | re.IGNORECASE)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([^\W\d][\w.-]*)(?=[\s/>]|$)")
# Windows-1252 leaves five bytes undefined; like browsers, read them as Latin-1 does.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_ESCAPED_BYTES = {0xDC00 + byte: _WINDOWS_1252[byte] for byte in range(128, 256)}


@dataclass
class Source:
    """A decoded file. `text` has no byte order mark, and its lines end in LF."""

    text: str
    name: str | None = None
    path: Path | None = None
    """Set only for a file on the user's own disk, beside which companions may be looked for."""
    encoding: str = "utf-8"
    had_bom: bool = False
    as_saved: str = ""
    """The text with its line ends as they were saved, for offsets that count them."""
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def prolog_end(self) -> int:
        """Where the first element would begin: after any declaration, comments and DOCTYPE."""
        position = 0
        while found := _PROLOG.match(self.text, position):
            position = found.end()
        return position

    @cached_property
    def xml_root(self) -> str | None:
        """The local name of the first element, if the text opens like XML."""
        tag = _START_TAG.match(self.text, self.prolog_end)
        return tag[1] if tag else None

    def error(self, message: str, line: int | None = None, code: str | None = None) -> InputError:
        return InputError(message, code=code, file=self.name, line=line)


def open_source(given: Input, name: str | None = None) -> Source:
    """Read and decode a path, bytes or a binary file."""
    if isinstance(given, Source):
        return given
    if isinstance(given, bytes | bytearray | memoryview):
        return decode(bytes(given), name)
    if isinstance(given, str | os.PathLike):
        path = Path(given)
        try:
            with path.open("rb") as file:
                source = decode(_read_limited(file, name or str(path)), name or str(path))
        except OSError as error:
            message = f"cannot read the file: {error.strerror}"
            raise InputError(message, code="unreadable-file", file=name or str(path)[:300]) from None
        source.path = path
        return source
    own_name = getattr(given, "name", None)
    name = name or (own_name if isinstance(own_name, str) else None)
    return decode(_read_limited(given, name), name)


def _read_limited(file: IO[bytes] | io.BufferedIOBase, name: str | None) -> bytes:
    remaining = limits.max_upload_bytes()
    chunks = []
    while chunk := file.read(1 << 20):
        if isinstance(chunk, str):
            raise InputError("the file must be opened in binary mode", file=name)
        remaining -= len(chunk)
        if remaining < 0:
            raise limits.too_large(name)
        chunks.append(chunk)
    return b"".join(chunks)


def gunzip(data: bytes, name: str | None) -> bytes:
    import gzip

    try:
        return _read_limited(gzip.GzipFile(fileobj=io.BytesIO(data)), name)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}", code="damaged-gzip", file=name) from None


def decode(data: bytes, name: str | None = None, charset: str = "") -> Source:
    """`charset` is what a Content-Type says. The file's own mark or declaration comes before it."""
    if len(data) > limits.max_upload_bytes():
        raise limits.too_large(name)
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data, name)
    bom, encoding = next(((bom, encoding) for bom, encoding in _BOMS if data.startswith(bom)), (b"", ""))
    data = data[len(bom) :]
    source = Source("", name, had_bom=bool(bom), encoding=encoding or _unmarked_encoding(data, charset))
    try:
        saved = data.decode(source.encoding)
    except UnicodeDecodeError as error:
        saved = _decode_damaged(data, source, error)
    if (nul := saved.find("\0")) >= 0:
        line = saved.count("\n", 0, nul) + 1
        raise source.error("this is binary data, not text: it holds a NUL byte", line, "binary-input")
    source.as_saved = saved
    source.text = normalize_line_ends(saved)
    return source


def encodable(text: str) -> str:
    """A file name or argument that is not UTF-8 arrives with lone surrogates, which no output can hold."""
    return text.encode(errors="replace").decode()


def normalize_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_encoding(data: bytes, charset: str) -> str:
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 > min(even, odd) * 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(head)
    try:
        encoding = codecs.lookup(declared[1].decode() if declared else charset or "utf-8").name
        sample = declared[0] if declared else b'<?xml version="1.0"?>'
        readable = sample.decode(encoding) == sample.decode("ascii")
    except (LookupError, ValueError):
        return "utf-8"
    if not readable or encoding in ("ascii", "utf-7", "unicode-escape", "raw-unicode-escape", "idna"):
        return "utf-8"
    # Editors change the encoding and leave the declaration, and text is rarely valid UTF-8 by chance.
    if encoding != "utf-8" and not data.isascii() and _is_utf8(data):
        return "utf-8"
    return "cp1252" if encoding == "iso8859-1" else encoding


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _decode_damaged(data: bytes, source: Source, error: UnicodeDecodeError) -> str:
    line = data.count(b"\n", 0, error.start) + 1
    if source.encoding == "cp1252":
        return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]
    if source.encoding != "utf-8":
        raise source.error(f"the file is not valid {source.encoding}: {error.reason}", line, "bad-encoding")
    escaped = data.decode("utf-8", "surrogateescape")
    readable = data.decode("utf-8", "ignore")
    valid = len(readable) - len(readable.encode("ascii", "ignore"))
    if valid * 4 > len(escaped) - len(readable):
        outcome, text = "such bytes were", escaped.translate(_ESCAPED_BYTES)
    else:
        outcome, text = "the file was", codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]
        source.encoding = "cp1252"
    message = f"byte 0x{data[error.start]:02X} is not UTF-8, so {outcome} read as Windows-1252"
    source.findings.append(Finding("encoding-guessed", "warning", message, source.name, line))
    return text
