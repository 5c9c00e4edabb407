"""Whole processes of the command line."""

from __future__ import annotations

import compileall
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import annograph
from benchmarks.measuring import annograph_command, best_of, peak_memory, run
from benchmarks.report import Ratio, Table, at_most, duration, faster
from benchmarks.workbench import BASE, Workbench, load_command

_FLOOR = "import lxml.etree, pyoxigraph"
_SMALL_FILE_BYTES = 10_000
_BULK_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[2])
store.bulk_load(path=sys.argv[1], format=pyoxigraph.RdfFormat.N_QUADS)
store.flush()
"""


def _small_file(bench: Workbench, reader: str) -> Path:
    sizes = {sample.path: sample.path.stat().st_size for sample in bench.real.get(reader, [])}
    small = [path for path, size in sizes.items() if size <= _SMALL_FILE_BYTES]
    return max(small, key=sizes.__getitem__) if small else bench.generated(reader, 100)


def start_up(bench: Workbench) -> Iterator[Ratio | Table]:
    # An installer compiles the package, as it did for the baseline's; a checkout may not be compiled yet.
    compileall.compile_dir(Path(annograph.__file__).parent, quiet=2)
    commands = [annograph_command("convert", _small_file(bench, reader)) for reader in bench.readers]
    works = [partial(run, command) for command in ([sys.executable, "-c", _FLOOR], *commands)]
    floor, *times = best_of(bench.sizes.repeats, *works)
    slowest, reader = max(zip(times, bench.readers, strict=True))
    work = f"`annograph convert` on a small file, validated; the slowest reader ({reader})"
    yield at_most(work, f'`python -c "{_FLOOR}"`', slowest, floor, target=4)
    rows = [
        (name, duration(time), f"{time / floor:.1f}") for name, time in zip(bench.readers, times, strict=True)
    ]
    yield Table("Start-up", ("Reader", "Whole process", "Times the baseline"), rows)


def _convert_folder(bench: Workbench, folder: Path, *options: object) -> list[str]:
    return annograph_command("convert", folder, "--output", bench.new_folder(), "--quiet", *options)


def two_jobs(bench: Workbench) -> Iterator[Ratio]:
    def convert(folder: Path, jobs: int) -> None:
        run(_convert_folder(bench, folder, "--jobs", jobs))

    tokens, files = bench.sizes.folder_tokens, 2 * bench.sizes.batch_files
    folders = {
        f"{tokens:,} tokens": bench.mixed_folder(tokens),
        f"{files:,} small files": bench.small_files(files),
    }
    for name, folder in folders.items():
        two, one = best_of(1, partial(convert, folder, 2), partial(convert, folder, 1))
        yield faster(f"A folder of {name} with `--jobs 2`", "`--jobs 1`", two, one, target=1.7)


def loading(bench: Workbench) -> Iterator[Ratio]:
    folder, nquads = bench.mixed_folder(bench.sizes.load_tokens), bench.new_folder() / "corpus.nq"
    run(annograph_command("convert", folder, "--output", nquads, "--base", BASE, "--no-validate", "--quiet"))
    ours, baseline = best_of(
        1,
        lambda: run(load_command(folder, bench.new_folder())),
        lambda: run([sys.executable, "-c", _BULK_LOAD, str(nquads), str(bench.new_folder())]),
    )
    work = f"`annograph load` of {bench.sizes.load_tokens:,} tokens, unvalidated"
    yield at_most(work, "pyoxigraph `bulk_load` of the N-Quads", ours, baseline, target=1.5)


def batch_memory(bench: Workbench) -> Iterator[Ratio]:
    few, many = bench.sizes.batch_files, 10 * bench.sizes.batch_files
    ours, baseline = (peak_memory(_convert_folder(bench, bench.small_files(files))) for files in (many, few))
    yield at_most(
        f"Peak memory of a batch of {many:,} files", f"{few:,} files", ours, baseline, 1.2, memory=True
    )
