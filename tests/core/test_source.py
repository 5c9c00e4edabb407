import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.formats.xml import parse_xml
from annograph.text.source import decode, open_source
from tests.support import codes, saved_variants

TEXT = "Zoë’s café – “open”\nsecond line\n"


@pytest.mark.parametrize("variant", saved_variants(TEXT))
def test_a_file_reads_the_same_however_it_was_saved(variant):
    source = decode(saved_variants(TEXT)[variant])
    assert source.text.rstrip() == TEXT.rstrip()
    assert codes(source.findings) == ({"encoding-guessed"} if variant == "windows-1252" else set())


@given(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\r\ufeff"), min_size=1))
def test_any_text_survives_every_unicode_encoding(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32"):
        assert decode(text.encode(encoding)).text == text


def test_a_declared_encoding_is_believed():
    xml = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'
    assert parse_xml(decode(xml.encode("iso-8859-2"))).text == "Łódź"


@pytest.mark.parametrize("declared", ["ISO-8859-1", "UTF-16", "no-such-encoding", "hex"])
def test_a_stale_declaration_does_not_garble_utf8(declared):
    assert parse_xml(decode(f'<?xml version="1.0" encoding="{declared}"?><a>é</a>'.encode())).text == "é"


def test_one_stray_byte_leaves_the_utf8_around_it_intact():
    source = decode("é à ü\n".encode() + b"caf\xe9")
    assert source.text == "é à ü\ncafé"
    assert source.findings[0].line == 2


def test_a_binary_file_is_read():
    assert open_source(io.BytesIO(b"abc")).text == "abc"


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "empty-input"),
        (b" \r\n", "empty-input"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 255)), "binary-input"),
        (gzip.compress(b"x" * 99, mtime=0)[:-9], "damaged-gzip"),
        (b"Just some prose.", "unknown-format"),
        (b"<html><p>a</p></html>", "unknown-format"),
    ],
)
def test_unreadable_input_is_refused_by_cause(data, code):
    with pytest.raises(annograph.InputError) as refusal:
        annograph.read(data, name="input")
    assert (refusal.value.code, refusal.value.file) == (code, "input")


def test_the_size_limit_holds_after_decompression(monkeypatch):
    monkeypatch.setenv("ANNOGRAPH_MAX_UPLOAD_BYTES", "1000")
    assert len(decode(gzip.compress(b"a" * 1000)).text) == 1000
    with pytest.raises(annograph.LimitError, match="1000 bytes"):
        decode(gzip.compress(b"a" * 1001))


def test_malformed_xml_names_its_line():
    with pytest.raises(annograph.InputError) as refusal:
        parse_xml(decode(b'<?xml version="1.0"?>\n<a>\n<b>\n</a>'))
    assert (refusal.value.code, refusal.value.line) == ("malformed-xml", 4)


@pytest.mark.parametrize("depth", [201, 5000])
def test_deep_xml_is_refused(depth):
    assert parse_xml(decode(b"<a>" * 200 + b"</a>" * 200)).tag == "a"
    with pytest.raises(annograph.LimitError, match="200 levels"):
        parse_xml(decode(b"<a>" * depth + b"</a>" * depth))


def test_internal_entities_are_expanded_and_external_ones_never_read(tmp_path):
    assert parse_xml(decode(b'<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>')).text == "text"
    (tmp_path / "own.dtd").write_text('<!ENTITY e "from the disk">')
    (tmp_path / "own.txt").write_text("from the disk")
    for doctype in (f'SYSTEM "{tmp_path}/own.dtd"', f'[<!ENTITY e SYSTEM "{tmp_path}/own.txt">]'):
        with pytest.raises(annograph.InputError, match="Entity 'e' not defined"):
            parse_xml(decode(f"<!DOCTYPE a {doctype}><a>&e;</a>".encode()))


def test_entities_that_multiply_are_refused():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(annograph.InputError, match="amplification"):
        parse_xml(decode(f'<!DOCTYPE a [<!ENTITY e0 "text">{entities}]><a>&e9;</a>'.encode()))
