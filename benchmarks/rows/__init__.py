"""Every row of the report, by the name that ``--only`` takes."""

from collections.abc import Callable, Iterable

from benchmarks.report import Ratio, Table
from benchmarks.rows import commands, conversion, latency, queries, scaling
from benchmarks.workbench import Workbench

ROWS: dict[str, Callable[[Workbench], Iterable[Ratio | Table]]] = {
    "naf": conversion.naf_against_rdflib,
    "lxml": conversion.naf_against_lxml,
    "readers": conversion.other_readers,
    "validate": conversion.validation,
    "start": commands.start_up,
    "jobs": commands.two_jobs,
    "load": commands.loading,
    "http": queries.over_http,
    "queries": queries.against_rdflib,
    "scale": scaling.ten_times_the_size,
    "batch": commands.batch_memory,
    "size": queries.size_on_disk,
    "latency": latency.under_load,
}
