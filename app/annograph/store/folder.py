"""The data folder: its format version, and the lock that keeps a second writer out."""

from __future__ import annotations

import fcntl
import json
import os
from pathlib import Path
from typing import IO

from annograph.store.errors import StoreError

FORMAT_VERSION = 1
MARKER = "format.json"
CATALOGUE, CHECKPOINTS, WORK, SPOOL = "catalogue.sqlite", "checkpoints", "work", "spool"


def sync(path: Path) -> None:
    """Put a file's content, or a folder's list of names, on the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def check_format(folder: Path) -> None:
    try:
        version = int(json.loads((folder / MARKER).read_bytes())["format"])
    except (FileNotFoundError, NotADirectoryError):
        message = f"{folder} is not an annograph data folder; `annograph load` or `annograph serve` makes one"
        raise StoreError(message, code="no-data-folder") from None
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise StoreError(f"cannot read {folder / MARKER}: {error}", code="damaged-data-folder") from None
    if version > FORMAT_VERSION:
        message = (
            f"the data folder {folder} has format version {version}, which is newer than "
            f"version {FORMAT_VERSION} that this annograph reads; upgrade annograph"
        )
        raise StoreError(message, code="newer-format")


def claim(folder: Path) -> IO[str]:
    """Create the folder if need be, and lock it until the returned file is closed or the process ends."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / "lock").open("a+")
        try:
            _lock(lock, folder)
            if not (folder / MARKER).exists():
                _mark(folder)
            check_format(folder)
        except BaseException:
            lock.close()
            raise
    except OSError as error:
        message = f"cannot use {folder} as the data folder: {error.strerror}"
        raise StoreError(message, code="unusable-data-folder") from None
    return lock


def _lock(lock: IO[str], folder: Path) -> None:
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.seek(0)
        message = (
            f"the data folder {folder} is in use by another annograph process (pid {lock.read(20) or '?'}); "
            "stop it, or send the files to it with `annograph load --server URL`"
        )
        raise StoreError(message, code="data-folder-in-use") from None
    lock.truncate(0)
    lock.write(str(os.getpid()))
    lock.flush()


def _mark(folder: Path) -> None:
    # The store empties some of these, so it must never take over a user's.
    if taken := [name for name in (CATALOGUE, CHECKPOINTS, WORK, SPOOL) if (folder / name).exists()]:
        message = (
            f"{folder} holds {taken[0]} but no {MARKER}, so it is not annograph's; choose another folder"
        )
        raise StoreError(message, code="no-data-folder")
    draft = folder / f"{MARKER}.new"
    draft.write_text(json.dumps({"format": FORMAT_VERSION}) + "\n")
    sync(draft)
    draft.replace(folder / MARKER)
    sync(folder)
    sync(folder.resolve().parent)
