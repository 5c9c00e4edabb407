"""The content of an XML file, seen without annograph's readers."""

import xml.etree.ElementTree as ElementTree

TEXT_ELEMENTS = {"raw", "wf", "topic"}


def _value(name, stated):
    try:
        return float(stated) if name == "confidence" else stated
    except ValueError:
        return stated


def _lines(element, depth):
    attributes = sorted((name, _value(name, value)) for name, value in element.items())
    text = element.text or ""
    exact = element.tag in TEXT_ELEMENTS and not len(element)
    yield depth, element.tag, attributes, text if exact else text.strip(), (element.tail or "").strip()
    for child in element:
        yield from _lines(child, depth + 1)


def content(data):
    """Every element in order, with its attributes and text. Only a confidence may be spelled anew."""
    return list(_lines(ElementTree.fromstring(data), 0))


def assert_same_content(written, original):
    found, expected = content(written), content(original)
    for number, (found_line, expected_line) in enumerate(zip(found, expected, strict=False)):
        assert found_line == expected_line, f"element {number}"
    assert len(found) == len(expected)
