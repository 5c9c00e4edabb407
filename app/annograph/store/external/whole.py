"""Whole results from a server that may cut them off at a number of rows, and need not say so."""

from __future__ import annotations

from typing import Any

from annograph.diagnostics import AnnographError
from annograph.store.external.client import Client

Row = dict[str, Any]
_DIGITS = "{ 0 1 2 3 4 5 6 7 8 9 }"


def cut_off(cause: str) -> AnnographError:
    message = (
        f"{cause}; narrow the query, page it with LIMIT and OFFSET, "
        "or raise the store's row limit (ResultSetMaxRows in Virtuoso)"
    )
    return AnnographError(message, code="result-cut-off")


def can_exceed(client: Client, size: int) -> bool:
    """Whether the server would have given more than `size` rows, had there been more."""
    values = " ".join(f"VALUES ?d{place} {_DIGITS}" for place in range(len(str(size))))
    return len(client.rows(f"SELECT ?d0 {{ {values} }} LIMIT {size + 1}")) > size


def all_rows(client: Client, variables: str, dataset: str, pattern: str) -> list[Row]:
    """Every distinct row, in as many pages as it takes, and checked against the server's own count."""
    selection = f"SELECT DISTINCT {variables} {{ {pattern} }}"
    # A graph is a set already, and DISTINCT would take the integer 1 and the decimal 1 for one value.
    if pattern == variables:
        selection = selection.replace("DISTINCT ", "")
    total = client.count(f"{dataset} {{ {{ {selection} }} }}")
    # Sorting is slow, and seldom needed for pages to fit together. Virtuoso sorts much only in a subquery.
    for order in ("", f"ORDER BY {variables}"):
        rows: dict[str, Row] = {}
        offset = 0
        while offset < total:
            paging = f"OFFSET {offset} LIMIT {total - offset}"
            page = client.rows(f"SELECT {variables} {dataset} {{ {{ {selection} {order} }} }} {paging}")
            if not page:
                break
            rows.update((repr(row), row) for row in page)
            offset += len(page)
        # Two doubles can be printed alike, so under an order it is enough that all rows came.
        if len(rows) == total or (order and offset == total):
            return list(rows.values())
    raise cut_off(f"the store gave {len(rows)} of {total} rows")
