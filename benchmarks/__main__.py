"""``python -m benchmarks``: progress on standard error, and the report as Markdown on standard output."""

from __future__ import annotations

import argparse
import gc
import sys
import time
import traceback
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.report import Ratio, Table, machine, markdown
from benchmarks.rows import ROWS
from benchmarks.workbench import QUICK, Sizes, Workbench


def measure(bench: Workbench, name: str) -> list[Ratio | Table]:
    """A row that fails says so in the table, and does not cost the others their results."""
    start = time.perf_counter()
    try:
        results = list(ROWS[name](bench))
    except Exception as error:
        traceback.print_exc()
        results = [Ratio(f"`--only {name}`", "", f"failed: {type(error).__name__}", "", "", "", holds=False)]
    # Timing freezes whatever is alive, and the row's own objects can go now.
    gc.unfreeze()
    ratios = "; ".join(result.ratio for result in results if isinstance(result, Ratio))
    print(f"{name}, in {time.perf_counter() - start:.0f} s: {ratios or 'no ratio'}", file=sys.stderr)
    return results


def report(bench: Workbench, names: Iterable[str]) -> str:
    results = [result for name in names for result in measure(bench, name)]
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
