"""The second line of defence: a worker cannot open a socket, and does not outlive the service."""

import ctypes
import errno
import platform
import signal
import struct
import sys

_SET_PARENT_DEATH_SIGNAL, _SET_SECCOMP, _SET_NO_NEW_PRIVILEGES = 1, 22, 38
_FILTER_MODE = 2
_LOAD, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_ALLOW, _FAIL_WITH = 0x7FFF0000, 0x00050000
# The kernel's audit code for each architecture, and the number of its socket() call.
_ARCHITECTURES = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}
_NETWORK_EVENTS = frozenset(
    {"socket.__new__", "socket.getaddrinfo", "socket.gethostbyname", "urllib.Request"}
)


def _prctl(*arguments: int) -> bool:
    if sys.platform != "linux":
        return False
    padded = (*arguments, 0, 0, 0)[:5]
    return bool(ctypes.CDLL(None).prctl(*map(ctypes.c_ulong, padded)) == 0)


def die_with_parent() -> None:
    _prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)


def forbid_network() -> None:
    """For Python code everywhere; for native code where Linux has seccomp. It cannot be undone."""
    sys.addaudithook(_refuse_network)
    if platform.machine() not in _ARCHITECTURES:
        return
    architecture, socket_call = _ARCHITECTURES[platform.machine()]
    steps = [
        (_LOAD, 0, 0, 4),
        (_JUMP_IF_EQUAL, 0, 3, architecture),
        (_LOAD, 0, 0, 0),
        (_JUMP_IF_EQUAL, 0, 1, socket_call),
        (_RETURN, 0, 0, _FAIL_WITH | errno.EACCES),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    if _prctl(_SET_NO_NEW_PRIVILEGES, 1):
        _prctl(_SET_SECCOMP, _FILTER_MODE, ctypes.addressof(program))


def _refuse_network(event: str, _: object) -> None:
    if event in _NETWORK_EVENTS:
        raise PermissionError(errno.EACCES, "annograph makes no outbound request")
