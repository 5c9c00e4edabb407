"""The files that the rows work on: from the user's corpus where it has them, else generated."""

from __future__ import annotations

import shutil
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, cycle, islice, zip_longest
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

import annograph
from annograph import formats
from annograph.batch.inputs import folder_items
from annograph.store import open_store, prepare
from annograph.text.source import open_source
from benchmarks.generated import FORMATS, generate
from benchmarks.measuring import annograph_command, run

# A corpus of any size is sampled in bounded time.
_FILES_A_READER = 50


@dataclass(frozen=True)
class Sizes:
    """The defaults are those of a full run."""

    repeats: int = 5
    document_tokens: int = 2_000
    large_tokens: int = 5_000
    large_triples: int = 1_500_000
    reader_triples: int = 80_000
    validated_triples: int = 25_000
    folder_tokens: int = 100_000
    load_tokens: int = 50_000
    http_tokens: int = 1_000_000
    rdflib_tokens: int = 50_000
    usual_tokens: int = 2_500
    batch_files: int = 200
    busy_seconds: float = 15


QUICK = Sizes(
    repeats=2,
    document_tokens=600,
    large_tokens=2_000,
    large_triples=130_000,
    reader_triples=15_000,
    validated_triples=5_000,
    folder_tokens=30_000,
    load_tokens=10_000,
    http_tokens=5_000,
    rdflib_tokens=5_000,
    usual_tokens=600,
    batch_files=40,
    busy_seconds=4,
)


class Sample(NamedTuple):
    path: Path
    companions: list[Path]
    reader: str
    tokens: int
    triples: int


class Stored(NamedTuple):
    data: Path
    tokens: int
    triples: int


def examine(path: Path) -> Sample:
    document = annograph.read(path)
    entry = prepare(document).entry
    reader = formats.lookup(document.format or "").package or ""
    return Sample(path, document.companions, reader, entry.counts.get("ag:Token", 0), entry.triples)


def up_to(triples: int, samples: list[Sample]) -> list[Sample]:
    """The samples that fit in so many triples, in their order; the smallest if none does."""
    chosen = []
    for sample in samples:
        if sample.triples <= triples:
            chosen.append(sample)
            triples -= sample.triples
    return chosen or [min(samples, key=lambda sample: sample.triples)]


@dataclass
class Workbench:
    scratch: Path
    sizes: Sizes
    corpus: Path | None = None
    readers: tuple[str, ...] = tuple(FORMATS)
    _stores: dict[int, Stored] = field(default_factory=dict)

    def new_folder(self) -> Path:
        return Path(mkdtemp(dir=self.scratch))

    def generated(self, reader: str, tokens: int, seed: int = 0) -> Path:
        return generate(self.scratch / "generated", reader, tokens, seed)

    @cached_property
    def real(self) -> dict[str, list[Sample]]:
        """The annotation files of the corpus that annograph can read, by reader."""
        found: dict[str, list[Sample]] = defaultdict(list)
        for item in folder_items(self.corpus, "") if self.corpus else []:
            path = Path(str(item.content))
            try:
                reader = formats.detect(open_source(path)).package
                if reader in self.readers and len(found[reader]) < _FILES_A_READER:
                    found[reader].append(examine(path))
            except annograph.InputError:
                continue
        return {reader: samples for reader, samples in found.items() if samples}

    def samples(self, reader: str, triples: int) -> list[Sample]:
        """Files for one reader, of about so many triples together."""
        if reader in self.real:
            return up_to(triples, self.real[reader])
        probe = examine(self.generated(reader, 200))
        return [examine(self.generated(reader, 200 * triples // probe.triples))]

    @cached_property
    def large_naf(self) -> list[Sample]:
        """The corpus's NAF and KAF files of over a megabyte, or else a generated one."""
        large = [sample for sample in self.real.get("naf", []) if sample.path.stat().st_size > 1_000_000]
        large = large or [examine(self.generated("naf", self.sizes.large_tokens))]
        return up_to(self.sizes.large_triples, large)

    def mixed_folder(self, tokens: int) -> Path:
        """A new folder with so many tokens, the readers taking turns. A short corpus is repeated."""
        folder = self.new_folder()
        real = [sample for turn in zip_longest(*self.real.values()) for sample in turn if sample]
        if any(sample.tokens for sample in real):
            for number, sample in enumerate(cycle(real)):
                (own := folder / str(number)).mkdir()
                for path in (sample.path, *sample.companions):
                    shutil.copyfile(path, own / path.name)
                if (tokens := tokens - sample.tokens) <= 0:
                    return folder
        for seed, reader in zip(count(), cycle(self.readers)):
            generate(folder, reader, self.sizes.document_tokens, seed)
            # TimeML marks no tokens.
            if reader != "timeml" and (tokens := tokens - self.sizes.document_tokens) <= 0:
                break
        return folder

    def small_files(self, files: int) -> Path:
        """A new folder of generated documents of about a hundred tokens."""
        folder = self.new_folder()
        for seed, reader in enumerate(islice(cycle(self.readers), files)):
            generate(folder, reader, 100, seed)
        return folder

    def stored(self, tokens: int) -> Stored:
        """A data folder that ``annograph load --compact`` has filled. Rows of the same size share it."""
        if tokens not in self._stores:
            data = self.new_folder()
            run([*load_command(self.mixed_folder(tokens), data), "--compact"])
            with open_store(data, read_only=True) as store:
                entries = list(store.catalogue)
            held = sum(entry.counts.get("ag:Token", 0) for entry in entries)
            self._stores[tokens] = Stored(data, held, sum(entry.triples for entry in entries))
        return self._stores[tokens]


# Copies of one file are different documents only under IRIs of their own.
BASE = "https://example.org/corpus/"


def load_command(folder: Path, data: Path) -> list[str]:
    return annograph_command("load", folder, "--data", data, "--base", BASE, "--no-validate", "--quiet")
