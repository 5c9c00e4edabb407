"""Writing files so that a failure leaves the old file, or none, and never half of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from annograph.diagnostics import InputError


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` when the block ends without an error. A ``.gz`` is packed."""
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe, such as /dev/stdout, must be written to and not replaced.
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                if path.suffix == ".gz":
                    import gzip

                    with gzip.GzipFile("", "wb", fileobj=file, mtime=0) as packed:
                        yield cast(IO[bytes], packed)
                else:
                    yield file
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        message = f"cannot write the file: {error.strerror}"
        raise InputError(message, code="unwritable-file", file=str(path)) from None
