"""What a Story Workbench file says, read with the standard library alone."""

from xml.etree import ElementTree


def content(data):
    """Every element in order, with its depth, attributes and text, but not the layout between elements."""

    def flatten(element, depth):
        text = element.text or ""
        is_layout = element.tag not in ("desc", "metaDesc") and text.isspace()
        yield depth, element.tag, element.attrib, "" if is_layout else text, (element.tail or "").strip()
        for child in element:
            yield from flatten(child, depth + 1)

    return list(flatten(ElementTree.fromstring(data), 0))


def descs(data, kind):
    """The desc elements of the layers whose id ends in `kind`."""
    reps = ElementTree.fromstring(data).findall("rep")
    return [desc for rep in reps if rep.get("id").endswith("." + kind) for desc in rep.findall("desc")]


def payloads(data, kind):
    return [desc.text for desc in descs(data, kind)]
