"""The ``annograph`` command. Only the module of the command that was asked for is imported."""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from annograph.diagnostics import AnnographError, InputError, LossError
from annograph.version import __version__

# Each command is the function of its own name, in this module of the package.
COMMANDS = {
    "convert": "convert",
    "validate": "validate",
    "serve": "serve",
    "load": "load",
    "query": "query",
    "queries": "queries",
    "backup": "backup",
    "restore": "backup",
    "grammar": "grammar",
    "merge": "merge",
    "compare": "compare",
    "timeline": "timeline",
    "formats": "formats",
}

EXIT_VIOLATION = 1
EXIT_UNREADABLE = 2


def command(name: str) -> Callable[..., None]:
    function: Callable[..., None] = getattr(import_module(f"annograph.cli.{COMMANDS[name]}"), name)
    return function


def _overview() -> str:
    lines = [
        "usage: annograph COMMAND ...",
        "",
        "Convert linguistic annotation to RDF; validate, store and query it.",
        "",
    ]
    lines += [
        f"  {name:<10}{(command(name).__doc__ or '').partition('. ')[0].rstrip('.')}" for name in COMMANDS
    ]
    return "\n".join(
        [*lines, "", "annograph COMMAND --help explains a command; --version prints the version."]
    )


def _run(arguments: list[str]) -> None:
    from annograph.cli.parser import run_command

    name = arguments[0] if arguments else ""
    if name in COMMANDS:
        run_command(command(name), name, arguments[1:])
    elif name in ("-h", "--help", "help"):
        print(_overview())
    elif name == "--version":
        print(f"annograph {__version__}")
    else:
        cause = f"unknown command {name!r}" if name else "a command is needed"
        raise InputError(f"{cause}; the commands are {', '.join(COMMANDS)}. See --help", code="wrong-usage")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0 done, 1 a violation, 2 unreadable input or wrong usage."""
    from annograph.cli.console import say

    if arguments is None:
        # The process ends with this command, and need not collect its modules' cycles first.
        atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        _run(arguments)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except AnnographError as error:
        say(*error.findings, f"error: {error} [{error.code}]")
        return EXIT_VIOLATION if isinstance(error, LossError) else EXIT_UNREADABLE
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if os.environ.get("ANNOGRAPH_TRACEBACK"):
            raise
        say(f"error: {type(error).__name__}: {error} (set ANNOGRAPH_TRACEBACK=1 for the traceback)")
        return EXIT_UNREADABLE
    return 0
