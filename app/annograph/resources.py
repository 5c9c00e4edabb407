"""Where the ontology, the shapes and the examples lie: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent

ONTOLOGY = _ROOT / "ontology"
SHAPES = _ROOT / "shapes"
EXAMPLES = _ROOT / "examples"


def _joined(folder: Path, *patterns: str) -> str:
    paths = [path for pattern in patterns for path in sorted(folder.glob(pattern))]
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def ontology_turtle() -> str:
    """The structural ontology, ``ag:``."""
    return _joined(ONTOLOGY, "ag-*.ttl")


def registry_turtle() -> str:
    """The data category registry, ``dcr:``, with the tagset mappings."""
    return _joined(ONTOLOGY, "dcr-*.ttl", "tagset-*.ttl")


def shapes_turtle() -> str:
    return _joined(SHAPES, "*.ttl")
