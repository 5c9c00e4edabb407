"""The ``annograph`` command. Only the module of the command that was asked for is imported."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from annograph.diagnostics import AnnographError, LossError
from annograph.version import __version__

# Each command is the function of its own name, in this module of the package.
COMMANDS = {
    "convert": "convert",
    "validate": "validate",
    "serve": "serve",
    "load": "load",
    "query": "query",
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


def _run(arguments: list[str]) -> None:
    import typer

    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )

    @app.callback()
    def annograph() -> None:
        """Convert linguistic annotation to RDF; validate, store and query it. See also --version."""

    for name in arguments[:1] if arguments[:1] and arguments[0] in COMMANDS else COMMANDS:
        app.command(name)(getattr(import_module(f"annograph.cli.{COMMANDS[name]}"), name))
    app(arguments, prog_name="annograph")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0 done, 1 a violation, 2 unreadable input or wrong usage."""
    from annograph.cli.console import say

    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments == ["--version"]:
        print(f"annograph {__version__}")
        return 0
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
