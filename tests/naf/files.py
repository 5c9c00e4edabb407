"""Small NAF files around the layers that a test is about."""

import annograph
from annograph.writing import write
from tests.naf.comparison import assert_same_content
from tests.support import through_store, undeclared_terms

RAW = "Gulls chase small boats daily."
WORDS = [("Gulls", "N"), ("chase", "V"), ("small", "G"), ("boats", "N"), ("daily", "A"), (".", "O")]


def span(*ids):
    return "<span>" + "".join(f'<target id="{id}"/>' for id in ids) + "</span>"


TEXT = "<text>{}</text>".format(
    "".join(
        f'<wf id="w{n}" sent="1" offset="{RAW.index(form)}" length="{len(form)}">{form}</wf>'
        for n, (form, _) in enumerate(WORDS, 1)
    )
)
TERMS = "<terms>{}</terms>".format(
    "".join(
        f'<term id="t{n}" lemma="{form.lower()}" pos="{pos}">{span(f"w{n}")}</term>'
        for n, (form, pos) in enumerate(WORDS, 1)
    )
)


def naf(layers="", *, header="", raw=f"<raw>{RAW}</raw>", text=TEXT, terms=TERMS):
    return f'<NAF xml:lang="en" version="v3">{header}{raw}{text}{terms}{layers}</NAF>'


def read(file, **options):
    """The document, once it has been seen to come back whole from a store."""
    document = annograph.read(file.encode(), **options)
    output = write(through_store(document), "source")
    assert_same_content(output.data, file.encode())
    assert output.losses == {}
    assert undeclared_terms(document) == set()
    return document


def anchored(document, id):
    return [document.text[begin:end] for begin, end in document.nodes[id].spans]
