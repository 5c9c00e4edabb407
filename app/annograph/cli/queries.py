"""``annograph queries``."""

from dataclasses import asdict
from typing import Annotated

from annograph.cli.console import show_json, show_table, write_output
from annograph.cli.options import AsJson
from annograph.cli.parser import Argument
from annograph.queries import lookup, shipped


def queries(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="The query to print.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the shipped queries, or print one to edit. `annograph query NAME` runs it."""
    if as_json:
        show_json([asdict(query) for query in shipped()] if name is None else asdict(lookup(name)))
    elif name is not None:
        write_output(lookup(name).text.encode())
    else:
        show_table(["name", "finds", "needs"], [[q.name, q.title, " ".join(q.needs)] for q in shipped()])
