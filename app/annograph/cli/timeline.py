"""``annograph timeline``."""

from typing import Annotated, Any

from annograph.analysis import timeline as analysis
from annograph.cli import options
from annograph.cli.console import say, show, show_json, show_table
from annograph.cli.parser import Option
from annograph.diagnostics import place


@options.with_reading_options
def timeline(
    reading: dict[str, Any],
    input: options.Input,
    during: Annotated[
        str, Option(metavar="READING", help="Read DURING as equals or as included.")
    ] = "equals",
    as_json: options.AsJson = False,
) -> None:
    """Order events and times by their temporal links, and show where the links contradict each other."""
    document = options.read_argument(input, **reading)
    say(*document.findings)
    result = analysis.timeline(document, during=during)
    if as_json:
        show_json(result.to_json())
        return
    if not result.order:
        show("No temporal link orders anything in this document.")
        return
    rows = [
        [str(o.start), str(o.end), o.kind, o.id, o.value or "", " ".join(o.text.split())]
        for o in result.order
    ]
    show_table(["start", "end", "kind", "id", "value", "text"], rows)
    if result.unordered:
        show("", f"No link places {len(result.unordered)} more events and times.")
    if result.consistent:
        show("", "The links are consistent.")
    for number, links in enumerate(result.conflicts, 1):
        show("", f"Contradiction {number}. Correcting one of these links mends it:")
        show(*(f"  {place(None, link.line)}{link.id}: {link}" for link in links))
    if not result.all_conflicts_listed:
        show("", "There are more contradictions. Mend these first, and run this again.")
