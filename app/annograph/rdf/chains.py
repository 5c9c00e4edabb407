"""A limit on the chains of links that the shapes search for cycles, which costs the cube of their length."""

from annograph import limits
from annograph.model import Document, Node

FOLLOWED_PROPERTIES = ("ag:parent", "ag:partOf", "ag:covers", "ag:functionArgument")


def refuse_long_chains(document: Document) -> None:
    """Readers limit nesting, but a cycle has no root to count from, and RDF input has no nesting."""
    # Twice the limit, so that nothing which a reader let through as nesting is refused here.
    longest = 2 * limits.max_depth()
    for name in FOLLOWED_PROPERTIES:
        lengths: dict[Node, int] = {}
        for start in document.nodes.values():
            if name not in start.properties or start in lengths:
                continue
            target = start.properties[name]
            if type(target) is Node and (target in lengths or name not in target.properties):
                # The usual case needs no search: one link, to a node that is measured or ends the chain.
                lengths[start] = 1 + lengths.get(target, 1)
            else:
                _measure(start, name, lengths)
            if lengths[start] > longest:
                raise limits.too_deep(document.name, start.line)


def _measure(start: Node, name: str, lengths: dict[Node, int]) -> None:
    """Count the nodes on the longest chain from `start`. A link back into the chain ends it."""
    pending: list[tuple[Node, list[Node] | None]] = [(start, None)]
    while pending:
        node, targets = pending.pop()
        if targets is not None:
            lengths[node] = 1 + max([lengths[target] for target in targets], default=0)
        elif node not in lengths:
            lengths[node] = 0
            targets = node.links(name)
            pending.append((node, targets))
            pending += [(target, None) for target in targets if target not in lengths]
