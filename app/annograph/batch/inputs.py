"""From files, folders and archives to the list of files to work on."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from annograph import limits
from annograph.batch.archives import HEAD_SIZE, is_archive, unpack
from annograph.diagnostics import InputError
from annograph.text.source import Source

STDIN_NAME = "<stdin>"


@dataclass(slots=True)
class Item:
    name: str
    """What messages call the file."""
    key: str
    """Its path within the batch without the extension, unique. It names the output and the IRI."""
    content: str | bytes | Source | InputError
    """A path, the content itself, or the reason why there is none."""
    named: bool = True
    """Whether the user named this very file. Files that were only found may turn out not to be annotation."""
    companions: dict[str, Source] | None = None


@dataclass(slots=True)
class Batch:
    items: list[Item]
    is_corpus: bool
    """False for exactly one file, named directly."""


@contextmanager
def collect(arguments: Iterable[str], *, leave_out: Path | None = None) -> Iterator[Batch]:
    """The batch that the arguments name. Archives stay unpacked until the block ends.

    `leave_out` is a file or folder not to look into, such as the one that output goes to.
    """
    with ExitStack() as cleanup:
        collector = _Collector(cleanup, leave_out.resolve() if leave_out else None)
        for argument in dict.fromkeys(arguments):
            collector.add(argument)
        items = collector.items
        _make_keys_unique(items)
        yield Batch(items, len(items) != 1 or not items[0].named)


def folder_items(folder: Path, name: str) -> list[Item]:
    """The files of a folder that `name` stands for, with archives inside it left closed."""
    items = [Item(f"{name}/{inner}", inner, path, False) for path, inner in _walk(folder, None)]
    _make_keys_unique(items)
    return items


class _Collector:
    def __init__(self, cleanup: ExitStack, leave_out: Path | None) -> None:
        self.cleanup = cleanup
        self.leave_out = leave_out
        self.items: list[Item] = []

    def add(self, argument: str) -> None:
        if argument == "-":
            self._add_standard_input()
        elif os.path.isdir(argument):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
            for path, inner in _walk(Path(argument), self.leave_out):
                if _is_archive_file(path):
                    self._add_archive(Path(path), path, inner.partition(".")[0] + "/")
                else:
                    self.items.append(Item(path, inner, path, False))
        elif _is_archive_file(argument):
            self._add_archive(Path(argument), argument, "")
        else:
            self.items.append(Item(argument, Path(argument).name or "document", argument))

    def _add_standard_input(self) -> None:
        data = sys.stdin.buffer.read(limits.max_upload_bytes() + 1)
        if is_archive(data[:HEAD_SIZE]) and len(data) <= limits.max_upload_bytes():
            archive = self._scratch() / "archive"
            archive.write_bytes(data)
            self._add_archive(archive, STDIN_NAME, "")
        else:
            self.items.append(Item(STDIN_NAME, "stdin", data))

    def _add_archive(self, archive: Path, name: str, key_prefix: str) -> None:
        folder = self._scratch()
        failures = unpack(archive, folder, name)
        self.items += [
            Item(f"{name}/{inner}", key_prefix + inner, path, False) for path, inner in _walk(folder, None)
        ]
        self.items += [
            Item(error.file or name, f"{key_prefix}unreadable", error, False) for error in failures
        ]

    def _scratch(self) -> Path:
        from tempfile import TemporaryDirectory

        return Path(self.cleanup.enter_context(TemporaryDirectory(prefix="annograph-")))


def _is_archive_file(path: str) -> bool:
    try:
        # Reading the head of a pipe would take it away from the reader.
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            return is_archive(file.read(HEAD_SIZE))
    except OSError:
        return False


def _walk(folder: Path, leave_out: Path | None) -> Iterator[tuple[str, str]]:
    """Each file's path, and its path within the folder, without hidden files and companions."""
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        folders[:] = sorted(name for name in folders if _is_wanted(here / name, leave_out))
        names = sorted(
            name for name in names if _is_wanted(here / name, leave_out) and (here / name).is_file()
        )
        prefix = "" if here == folder else here.relative_to(folder).as_posix() + "/"
        for name in _without_companions(names):
            yield str(here / name), prefix + name


def _is_wanted(path: Path, leave_out: Path | None) -> bool:
    if path.name.startswith(".") or path.name == "__MACOSX":
        return False
    return leave_out is None or path.name != leave_out.name or path.resolve() != leave_out


def _split(name: str) -> tuple[str, str]:
    path = PurePosixPath(name.removesuffix(".gz") or name)
    return str(path.with_name(path.stem)), path.suffix.lower()


def _without_companions(names: list[str]) -> list[str]:
    """Leave out what is read with another file: its text, PDTB's trees, GrAF's regions and header."""
    endings: dict[str, set[str]] = {}
    for stem, ending in map(_split, names):
        endings.setdefault(stem, set()).add(ending)

    def is_companion(stem: str, ending: str) -> bool:
        if ending == ".mrg":
            return not endings[stem].isdisjoint((".pipe", ".pdtb"))
        if ending == ".xml":
            return stem.endswith("-seg") and stem.removesuffix("-seg") in endings
        return ending in (".txt", ".hdr") and len(endings[stem]) > 1

    return [name for name in names if not is_companion(*_split(name))]


def _make_keys_unique(items: list[Item]) -> None:
    """Drop the extension, but not from files that differ only in it; number what still clashes."""
    names_by_stem = Counter(_split(name)[0].casefold() for name in {item.key for item in items})
    taken: set[str] = set()
    for item in items:
        stem = _split(item.key)[0]
        key = wanted = stem if names_by_stem[stem.casefold()] == 1 else item.key
        copy = 1
        while key.casefold() in taken:
            copy += 1
            key = f"{wanted}-{copy}"
        taken.add(key.casefold())
        item.key = key
