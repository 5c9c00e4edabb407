"""What the conversion workers do for an archive."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from annograph import limits
from annograph.batch.archives import HEAD_SIZE, is_archive, unpack
from annograph.batch.inputs import Item, folder_items
from annograph.batch.work import Outcome, Recipe, process
from annograph.diagnostics import InputError
from annograph.formats.options import COMPANIONS
from annograph.service.uploads import Upload, is_multipart
from annograph.service.workers.converting import prepare_upload
from annograph.store.prepared import Prepared, produce_prepared


@dataclass
class Archive:
    """An upload that turned out to be one. Its content now lies at the upload's path, bare."""

    name: str
    recipe: Recipe


def as_archive(upload: Upload, recipe: Recipe) -> Archive | None:
    """Other fields of a multipart body, such as shapes, hold for every file in the archive."""
    if not (upload.gzipped or is_multipart(upload.content_type)):
        with upload.path.open("rb") as file:
            return Archive(upload.name or "archive", recipe) if is_archive(file.read(HEAD_SIZE)) else None
    parts = upload.parts()
    main = next((part for part in parts if part.field_name == "file"), None)
    if main is None or not is_archive(main.data[:HEAD_SIZE]):
        return None
    others = [part for part in parts if part is not main]
    sources = {part.field_name: part.source() for part in others}
    if len(sources) < len(others) or sources.keys() - {*COMPANIONS, "shapes"}:
        message = f"beside one archive, a body can have each of {', '.join(COMPANIONS)} and shapes once"
        raise InputError(message, code="bad-request")
    upload.path.write_bytes(main.data)
    shapes = sources.pop("shapes", None)
    return Archive(
        main.file_name or "archive", replace(recipe, reading=recipe.reading | sources, shapes=shapes)
    )


def prepare_or_archive(upload: Upload, recipe: Recipe) -> Prepared | Archive:
    return as_archive(upload, recipe) or prepare_upload(upload, recipe)


def unpack_items(path: Path, folder: Path, name: str, max_files: int) -> list[Item]:
    """The files to work on, followed by those that could not be unpacked."""
    failures = unpack(path, folder, name, max_total_bytes=limits.max_upload_bytes(), max_members=max_files)
    items = folder_items(folder, name)
    if not items:
        raise (
            failures[0]
            if failures
            else InputError("the archive holds no file", code="empty-input", file=name)
        )
    return items + [Item(error.file or name, "unreadable", error, False) for error in failures]


def prepare_item(item: Item, recipe: Recipe, done_as: str | None) -> Outcome:
    return process(item, recipe, produce_prepared, done_as)
