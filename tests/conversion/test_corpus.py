"""What holds for every real file, whatever its format."""

import pytest

import annograph
from annograph import formats
from annograph.text.source import open_source
from tests.support import corpus_files, undeclared_terms

FOLDERS = ("naf/*", "story/*", "timeml/*", "pdtb/*.pipe", "ptb/*", "xces/*.xml", "conllu/*")
FILES = corpus_files(*FOLDERS)


def has_annotation(parameter):
    """The corpus also has empty files and one of plain text, which the readers' own tests cover."""
    path = parameter.values[0]
    return path is None or (path.stat().st_size > 0 and (path.suffix != ".tml" or b"<" in path.read_bytes()))


@pytest.mark.parametrize("path", list(filter(has_annotation, FILES)))
def test_detected_under_a_wrong_extension_and_read_with_declared_terms(path):
    data = path.read_bytes()
    expected = "kaf" if path.parent.name == "naf" and b"<KAF" in data[:2000] else path.parent.name
    wrong = "file.naf" if expected == "conllu" else "file.conllu"
    assert formats.table.detect(open_source(data, wrong)).name == expected
    assert undeclared_terms(annograph.read(path)) == set()
