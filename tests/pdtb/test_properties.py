from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.analysis.derive.gorn import derive_gorn
from annograph.diagnostics import InputError
from annograph.writing import write
from tests.pdtb.samples import RULE, SAMPLES, TEXT, TREES, content_lines, read, row
from tests.support import through_rdf

offsets = st.integers(0, len(TEXT) + 5)
span_lists = st.lists(st.tuples(offsets, offsets), min_size=1, max_size=3).map(
    lambda spans: ";".join(f"{min(span)}..{max(span)}" for span in spans)
)
addresses = st.lists(st.integers(0, 4), min_size=1, max_size=4).map(lambda steps: ",".join(map(str, steps)))
cell_text = st.text(st.characters(exclude_characters="|\n\r\0", codec="utf-8"), max_size=8)
types = st.sampled_from(["Explicit", "Implicit", "AltLex", "EntRel", "NoRel"])
senses = st.sampled_from(["Cause", "Temporal.Synchrony", "Expansion.Alternative.Chosen alternative", "Odd"])
words = st.sampled_from(["so", "in fact", "änd 𝄞"])
texts = st.sampled_from([TEXT, None])


@st.composite
def pipe_files(draw):
    width, first, second = draw(st.sampled_from([(27, 14, 20), (34, 14, 20), (44, 14, 20), (48, 22, 32)]))
    rows = st.tuples(
        st.dictionaries(st.integers(1, width - 1), cell_text, max_size=5),
        st.fixed_dictionaries({0: types, first: span_lists, second: span_lists}),
    )
    return "".join(row(width, other | core) for other, core in draw(st.lists(rows, min_size=1, max_size=3)))


@st.composite
def block_files(draw):
    is_first = draw(st.booleans())

    def selection():
        quote = (
            [] if is_first else ["#### Text ####", *draw(st.lists(words, min_size=1, max_size=2)), "#" * 14]
        )
        return [draw(span_lists), draw(addresses), *quote]

    def features():
        if is_first:
            return ["#### Features ####", draw(st.sampled_from(["Wr", "Ot"])), "Fact", "Neg"]
        return ["#### Features ####", "Ot, Ftv, Null, Indet", *(selection() if draw(st.booleans()) else [])]

    lines = []
    for kind in draw(st.lists(types, min_size=1, max_size=3)):
        lines += [*([] if is_first else [RULE]), f"____{kind}____"]
        lines += selection() if kind in ("Explicit", "AltLex") else [str(draw(offsets)), "1"]
        is_bare = kind.endswith("Rel")
        word, sense = draw(words), draw(senses)
        if not is_bare:
            first = {"Explicit": [word], "AltLex": [sense], "Implicit": [word, sense]}
            second = [sense] if kind == "AltLex" else [f"{word}, {sense}"]
            lines += features() + (first[kind] if is_first else second)
        for part in ("Sup1", "Arg1", "Arg2", "Sup2"):
            if part.startswith("Arg"):
                lines += [f"____{part}____", *selection(), *([] if is_bare else features())]
            elif draw(st.booleans()):
                lines += [f"____{part}____", *selection()]
    return "\n".join(lines) + "\n"


@given(pipe_files() | block_files(), texts)
def test_generated_files_round_trip(content, text):
    written = write(through_rdf(read(content, text)), "source", strict=True).data.decode()
    assert content_lines(written) == content_lines(content)


@given(st.sampled_from(sorted(SAMPLES)), st.data())
def test_damage_gives_findings_or_a_clean_refusal(variant, data):
    files = [SAMPLES[variant], TEXT, TREES]
    for which in data.draw(st.lists(st.sampled_from([0, 0, 0, 1, 2]), min_size=1, max_size=4)):
        begin = data.draw(st.integers(0, len(files[which])))
        end = begin + data.draw(st.integers(0, 40))
        files[which] = (
            files[which][:begin] + data.draw(st.text("|\n#_.;,-09 (x", max_size=4)) + files[which][end:]
        )
    try:
        document = read(*files)
    except InputError as error:
        assert error.message
        return
    derive_gorn(document)
    count = len(document.of_type("ag:DiscourseRelation"))
    for target in SAMPLES:
        again = annograph.read(document.serialize(f"pdtb:{target}"), format="pdtb")
        assert len(again.of_type("ag:DiscourseRelation")) == count
