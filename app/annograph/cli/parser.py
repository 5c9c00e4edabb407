"""An argparse parser made from a command's annotated signature.

Typer would do this, but importing it takes longer than converting a small file.
"""

from __future__ import annotations

import argparse
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_origin


class Argument(NamedTuple):
    metavar: str
    help: str


class Option:
    """`flags` default to the parameter's name. ``--validate/--no-validate`` is a switch with two forms."""

    def __init__(
        self, *flags: str, help: str, metavar: str | None = None, min: int = 0, max: int | None = None
    ) -> None:
        self.flags, self.help, self.metavar, self.min, self.max = flags, help, metavar, min, max

    def number(self, stated: str) -> int:
        if not stated.isdecimal() or int(stated) < self.min or int(stated) > (self.max or int(stated)):
            bounds = f"from {self.min}" + (f" to {self.max}" if self.max else " up")
            raise argparse.ArgumentTypeError(f"{stated!r} is not a whole number {bounds}")
        return int(stated)


def command_parser(command: Callable[..., None], name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(f"annograph {name}", description=command.__doc__, allow_abbrev=False)
    positionals = []
    for parameter in inspect.signature(command, eval_str=True).parameters.values():
        declared, description = get_args(parameter.annotation)
        types = [get_origin(type) or type for type in (declared, *get_args(declared))]
        if isinstance(description, Option):
            _add_option(parser, parameter, description, types)
            continue
        required = parameter.default is parameter.empty
        settings: dict[str, Any] = description._asdict() | {"type": Path if Path in types else str}
        if list in types:
            settings |= {"nargs": "+"} if required else {"nargs": "*", "default": []}
        elif not required:
            settings |= {"nargs": "?", "default": parameter.default}
        parser.add_argument(parameter.name, **settings)
        shown = description.metavar + "..." * (list in types)
        positionals.append(shown if required else f"[{shown}]")
    parser.usage = " ".join(["%(prog)s", *positionals, "[options]"])
    return parser


def _add_option(
    parser: argparse.ArgumentParser, parameter: inspect.Parameter, option: Option, types: list[Any]
) -> None:
    flags = option.flags or ("--" + parameter.name.replace("_", "-"),)
    settings: dict[str, Any] = {"dest": parameter.name, "default": parameter.default, "help": option.help}
    if bool in types:
        settings["action"] = argparse.BooleanOptionalAction if "/" in flags[0] else "store_true"
    else:
        settings["metavar"] = option.metavar
        settings["type"] = Path if Path in types else option.number if int in types else str
    parser.add_argument(*(flag.partition("/")[0] for flag in flags), **settings)


def run_command(command: Callable[..., None], name: str, arguments: list[str]) -> None:
    parser = command_parser(command, name)
    parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
    command(**vars(parse(arguments)))
