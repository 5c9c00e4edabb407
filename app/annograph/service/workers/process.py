"""A worker: it reads a pickled call from standard input, makes it, and writes the pickled answer."""

import errno
import os
import pickle
import signal
import struct
import sys
import traceback
from collections.abc import Callable
from importlib import import_module
from typing import Any

from annograph.diagnostics import AnnographError
from annograph.service.workers import confine

LENGTH = struct.Struct("!Q")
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
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
            return None, AnnographError(f"the service has no room: {error.strerror}", code="no-room"), ""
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
    import_module(module)
    answers.writelines(frame("ready"))
    answers.flush()
    while header := calls.read(LENGTH.size):
        function, arguments, timeout = pickle.loads(calls.read(LENGTH.unpack(header)[0]))
        # The service kills a late worker. Should the service be gone, this signal does.
        signal.alarm(int(timeout) + _GRACE_SECONDS)
        answer = frame(_answer(function, arguments))
        signal.alarm(0)
        answers.writelines(answer)
        answers.flush()
        del answer, arguments


if __name__ == "__main__":
    main(*sys.argv[1:])
