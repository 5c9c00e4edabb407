"""A worker: it reads a pickled call from standard input, makes it, and writes the pickled answer."""

import os
import pickle
import signal
import struct
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from annograph import limits
from annograph.diagnostics import AnnographError
from annograph.service.workers import confine

LENGTH = struct.Struct("!Q")
BEGAN, SHAPES_BEGAN, SHAPES_ENDED = "began", "shapes began", "shapes ended"
"""Notices that come before the answer. The service sets its deadlines by them."""
_GRACE_SECONDS = 5


def frame(value: object) -> tuple[bytes, bytes]:
    data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)), data


def _answer(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, Any, str]:
    """The value, or the error, or the traceback of a fault."""
    try:
        return function(*arguments), None, ""
    except AnnographError as error:
        return None, error, ""
    except BaseException as error:  # a panic in native code is no Exception
        if isinstance(error, OSError) and limits.is_out_of_room(error):
            return None, AnnographError(f"the service has no room: {error}", code="no-room"), ""
        return None, None, traceback.format_exc()


def main(module: str, niceness: str, network: str) -> None:
    # A signal for the whole process group is the service's to act on: it lets running work finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    confine.die_with_parent()
    if network != "network":
        confine.forbid_network()
    os.nice(int(niceness))
    calls, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def tell(value: object) -> None:
        answers.writelines(frame(value))
        answers.flush()

    @contextmanager
    def running_users_shapes() -> Iterator[None]:
        tell(SHAPES_BEGAN)
        try:
            yield
        finally:
            tell(SHAPES_ENDED)

    limits.running_users_shapes = running_users_shapes
    import_module(module)
    while header := calls.read(LENGTH.size):
        function, arguments, timeout = pickle.loads(calls.read(LENGTH.unpack(header)[0]))
        tell(BEGAN)
        # The service kills a late worker. Should the service be gone, this signal does.
        signal.alarm(int(timeout) + _GRACE_SECONDS)
        answer = _answer(function, arguments)
        signal.alarm(0)
        tell(answer)
        del answer, arguments


if __name__ == "__main__":
    main(*sys.argv[1:])
