"""Zip and tar archives, unpacked with no trust in their names or sizes."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from annograph import limits
from annograph.diagnostics import InputError, LimitError

HEAD_SIZE = 4096
Member = tuple[str, Callable[[], IO[bytes] | None]]


def is_archive(head: bytes) -> bool:
    """Judge by the first `HEAD_SIZE` bytes."""
    if (
        head.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xfd7zXZ\x00"))
        or head[:3] + head[4:10] == b"BZh1AY&SY"
    ):
        return True
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(31).decompress(head, 512)
        except zlib.error:
            return False
    return head[257:262] == b"ustar" and b"\0" in head[:257]


def _members(archive: Path) -> Iterator[Member]:
    """Regular files only: links and devices are passed over."""
    import stat
    import tarfile
    import zipfile

    with archive.open("rb") as file:
        is_zip = file.read(2) == b"PK"
    if is_zip:
        with zipfile.ZipFile(archive) as zipped:
            for entry in zipped.infolist():
                if not entry.is_dir() and not stat.S_ISLNK(entry.external_attr >> 16):
                    yield entry.filename, partial(zipped.open, entry)
    else:
        with tarfile.open(archive) as tar:
            for member in tar:
                if member.isfile():
                    yield member.name, partial(tar.extractfile, member)


def _place(folder: Path, name: str) -> Path:
    """A free path for the member that cannot lie outside `folder`."""
    parts = [
        part.replace(":", "_") for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")
    ]
    path = first = folder.joinpath(*parts or ["unnamed"])
    copy = 1
    while path.exists():
        copy += 1
        path = first.with_stem(f"{first.stem}-{copy}")
    return path


def unpack(
    archive: Path,
    folder: Path,
    name: str,
    *,
    max_total_bytes: int | None = None,
    max_members: int | None = None,
) -> list[InputError]:
    """Unpack into `folder`, and return what could not be. Passing either maximum raises `LimitError`."""
    import lzma
    import tarfile
    import zipfile

    damage = (OSError, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError)
    damaged = (*damage, tarfile.TarError, zipfile.BadZipFile)
    folder.mkdir(parents=True, exist_ok=True)
    failures: list[InputError] = []
    total = 0
    try:
        for count, (member, opener) in enumerate(_members(archive), 1):
            if max_members is not None and count > max_members:
                raise LimitError(
                    f"the archive holds more than {max_members} files", code="too-large", file=name
                )
            try:
                size = _copy(opener, _place(folder, member))
            except damaged as error:
                message = f"cannot be unpacked: {error}"
                failures.append(InputError(message, code="damaged-archive", file=f"{name}/{member}"))
                continue
            total += size
            if max_total_bytes is not None and total > max_total_bytes:
                raise limits.too_large(name)
            if size > limits.max_upload_bytes():
                failures.append(limits.too_large(f"{name}/{member}"))
    except LimitError:
        raise
    except damaged as error:
        failures.append(InputError(f"the archive is damaged: {error}", code="damaged-archive", file=name))
    return failures


def _copy(opener: Callable[[], IO[bytes] | None], path: Path) -> int:
    """The size copied. A member that is too large or damaged leaves no file."""
    size, limit, whole = 0, limits.max_upload_bytes(), False
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("wb") as file:
            member = opener()
            while member and size <= limit and (chunk := member.read(1 << 20)):
                size += file.write(chunk)
        whole = size <= limit
    finally:
        if not whole:
            path.unlink(missing_ok=True)
    return size
