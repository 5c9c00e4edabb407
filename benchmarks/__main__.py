"""``python -m benchmarks``: progress on standard error, and the report as Markdown on standard output."""

from __future__ import annotations

import argparse
import gc
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.report import Ratio, Table, machine, markdown
from benchmarks.rows import ROWS
from benchmarks.workbench import QUICK, Sizes, Workbench


def report(bench: Workbench, names: Iterable[str]) -> str:
    results: list[Ratio | Table] = []
    for name in names:
        start = time.perf_counter()
        for result in ROWS[name](bench):
            results.append(result)
            if isinstance(result, Ratio):
                print(f"{result.work}: {result.ratio}", file=sys.stderr)
        # Timing freezes whatever is alive, and the row's own objects can go now.
        gc.unfreeze()
        print(f"({name} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)
    real = sum(map(len, bench.real.values()))
    files = f"a corpus of {real} real files" if real else "generated documents"
    return markdown(f"Measured on {files}. {machine()}", results)


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description="Measure annograph against baselines."
    )
    parser.add_argument("--corpus", type=Path, metavar="DIR", help="real files, in place of generated ones")
    parser.add_argument("--only", nargs="+", choices=ROWS, default=ROWS, metavar="ROW", help=", ".join(ROWS))
    parser.add_argument("--quick", action="store_true", help="smaller inputs and fewer repeats")
    options = parser.parse_args()
    with TemporaryDirectory(prefix="annograph-benchmarks-") as scratch:
        bench = Workbench(Path(scratch), QUICK if options.quick else Sizes(), options.corpus)
        if options.corpus and not bench.real:
            parser.error(f"{options.corpus} is not a folder with annotation files")
        print(report(bench, options.only), end="")


if __name__ == "__main__":
    main()
