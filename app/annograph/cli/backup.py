"""``annograph backup`` and ``annograph restore``."""

from pathlib import Path
from typing import Annotated

from annograph.cli import options
from annograph.cli.console import say
from annograph.cli.parser import Argument
from annograph.diagnostics import InputError

Archive = Annotated[Path, Argument(metavar="FILE", help="The backup: a zip of N-Quads and the catalogue.")]


def backup(
    file: Archive, data: options.Data = options.DEFAULT_DATA, url: options.StoreUrl = options.DEFAULT_STORE
) -> None:
    """Write the store to one file. A service may keep running meanwhile."""
    from annograph.store import open_store
    from annograph.store.backup import back_up

    if file.suffix == ".gz" or file.is_dir():
        raise InputError("a backup is one zip file; name it like corpus.zip", code="wrong-usage")
    with open_store(data, read_only=True, url=url) as store:
        counts = back_up(store, file)
    say(f"backed up {counts['documents']} documents and {counts['graphs']} other graphs to {file}")


def restore(
    file: Archive, data: options.Data = options.DEFAULT_DATA, url: options.StoreUrl = options.DEFAULT_STORE
) -> None:
    """Add a backup's content to a store, which is usually a new one. Nothing stored is replaced."""
    from annograph.store import backup, open_store

    with backup.open_backup(file) as archive, open_store(data, url=url) as store:
        counts = backup.restore(store, archive)
    say(f"restored {counts['documents']} documents and {counts['graphs']} other graphs to {data}")
