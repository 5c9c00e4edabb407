"""Limits on input. They are read from the environment directly, so that the library starts fast."""

import errno
import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from annograph.diagnostics import InputError, LimitError

DEFAULT_MAX_UPLOAD_BYTES = 256 * 1024 * 1024
DEFAULT_MAX_DEPTH = 200
# Readers and writers recurse once or twice a level, within Python's 1,000 frames.
HIGHEST_MAX_DEPTH = 400

running_users_shapes: Callable[[], AbstractContextManager[None]] = nullcontext
"""Shapes can hold any query, so a worker of the service puts the time limit of queries here."""


def _setting(name: str, default: int) -> int:
    stated = os.environ.get(name, "").strip()
    if not stated:
        return default
    if not stated.isdecimal() or int(stated) < 1:
        raise InputError(f"{name} must be a positive whole number, not {stated!r}", code="bad-setting")
    return int(stated)


def max_upload_bytes() -> int:
    return _setting("ANNOGRAPH_MAX_UPLOAD_BYTES", DEFAULT_MAX_UPLOAD_BYTES)


def max_depth() -> int:
    return min(_setting("ANNOGRAPH_MAX_DEPTH", DEFAULT_MAX_DEPTH), HIGHEST_MAX_DEPTH)


def too_large(file: str | None) -> LimitError:
    message = f"the input is larger than the limit of {max_upload_bytes()} bytes (ANNOGRAPH_MAX_UPLOAD_BYTES)"
    return LimitError(message, code="too-large", file=file)


def is_out_of_room(error: BaseException) -> bool:
    """A full disk, or a quota. RocksDB and SQLite tell it only in words."""
    causes = [*map(os.strerror, (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)), "disk is full"]
    return any(cause in str(error) for cause in causes)


def too_deep(file: str | None, line: int | None = None) -> LimitError:
    message = f"the input is nested deeper than the limit of {max_depth()} levels (ANNOGRAPH_MAX_DEPTH)"
    return LimitError(message, code="too-deep", file=file, line=line)
