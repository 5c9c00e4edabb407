"""XCES as XML, including the bare runs of structs that the skeleton is usually shown as."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from annograph.diagnostics import InputError
from annograph.formats.xces.markup import XLINK_NAMESPACE
from annograph.formats.xml import Element, parse_xml
from annograph.text.source import Source

RUN = "run-of-structs"
"""The root that holds a file's top-level structs where it has none of its own."""


class Parsed(NamedTuple):
    root: Element
    """Its elements no longer carry the root's `namespace`."""
    namespace: str | None


def parse(source: Source) -> Parsed:
    try:
        root = parse_xml(source)
    except InputError as error:
        if not re.search("Extra content|Namespace prefix xlink", error.message):
            raise
        root = _parse_run(source)
    namespace = None
    if (tag := str(root.tag)).startswith("{"):
        namespace = tag[1 : tag.index("}")]
        for element in root.iter(f"{{{namespace}}}*"):
            element.tag = str(element.tag)[len(namespace) + 2 :]
    return Parsed(root, namespace)


def _parse_run(source: Source) -> Element:
    text = source.text
    start = source.prolog_end
    wrapped = f'{text[:start]}<{RUN} xmlns:xlink="{XLINK_NAMESPACE}">{text[start:]}</{RUN}>'
    run = parse_xml(replace(source, text=wrapped))
    if len(run) == 1 and not (run[0].tail or "").strip():
        return run[0]
    if source.xml_root in ("cesAna", "cesDoc", "chunkList", "graph"):
        line = run[1].sourceline if len(run) > 1 else None
        raise source.error(
            f"malformed XML: content follows the end of <{source.xml_root}>", line, "malformed-xml"
        )
    if (tag := str(run[0].tag)).startswith("{"):
        run.tag = tag[: tag.index("}") + 1] + RUN
    return run


def under_run(root: Element) -> Element:
    """A struct that is the root of its file, as the only member of a run."""
    if root.tag != "struct":
        return root
    run = root.makeelement(RUN)
    run.append(root)
    return run
