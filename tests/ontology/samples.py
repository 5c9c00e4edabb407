"""Documents of every format: the examples, and small real files."""

from functools import cache

import pytest

import annograph
from tests.support import CORPUS, EXAMPLES, corpus_files

FOLDERS = ("naf", "story", "timeml", "pdtb", "ptb", "xces", "conllu")
EXAMPLE_FILES = [
    pytest.param(path, id=path.name) for path in sorted(EXAMPLES.glob("harbour*.*")) if path.suffix != ".txt"
]


def small_real_files(count, most_bytes):
    """From each folder of the corpus, the `count` largest annotated files within the size."""
    if CORPUS is None:
        return corpus_files()
    counted = {line.partition("\t")[0] for line in (CORPUS / "expected.tsv").read_text().splitlines()}
    chosen = []
    for folder in FOLDERS:
        sizes = [(path.stat().st_size, f"{folder}/{path.name}") for path in (CORPUS / folder).iterdir()]
        fitting = sorted((size, name) for size, name in sizes if size <= most_bytes and name in counted)
        chosen += [name for _, name in fitting[-count:]]
    return corpus_files(*chosen)


@cache
def read(path):
    return annograph.read(path)
