"""A project's XML to the skeleton and back. Both change the tree in place, which keeps its line numbers."""

from __future__ import annotations

from annograph.formats.xces.parsing import RUN
from annograph.formats.xml import Element
from annograph.scheme.dialect import ELEMENT_CONTENT, ELEMENT_NAME, Dialect, is_xml_name

_OF_FEATS = ("name", "value")


def _rename(element: Element, names: dict[str, str], first: dict[str, str] | None = None) -> None:
    attributes = {names.get(name, name): value for name, value in element.items()}
    element.attrib.clear()
    element.attrib.update((first or {}) | attributes)


def _names(dialect: Dialect, of_feats: bool) -> dict[str, str]:
    return {name: own for name, own in dialect.attributes.items() if (name in _OF_FEATS) == of_feats}


def to_skeleton(root: Element, dialect: Dialect) -> Element:
    reader = _ToSkeleton(dialect)
    is_named = dialect.category_style == ELEMENT_NAME and root.tag in dialect.vocabulary.categories
    if root.tag != dialect.root and (is_named or root.tag in (dialect.struct, dialect.relation)):
        run = root.makeelement(RUN)
        run.append(root)
        root = run
    reader.convert_children(root, is_root=True)
    return root


class _ToSkeleton:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.struct_names = {own: name for name, own in _names(dialect, False).items()}
        self.feat_names = {own: name for name, own in _names(dialect, True).items()}

    def convert_children(self, element: Element, *, is_root: bool = False) -> None:
        for child in list(element):
            if child.tag in self.dialect.groups:
                for member in list(child):
                    self._convert(member, child.tag == self.dialect.feature_group)
                _dissolve(element, child)
            elif not (is_root and child.tag == "text"):
                self._convert(child, False)

    def _convert(self, element: Element, is_feature: bool) -> None:
        dialect, tag = self.dialect, str(element.tag)
        if is_feature or tag == dialect.feat:
            self._convert_feature(element)
        elif tag in (dialect.struct, dialect.relation) or dialect.category_style == ELEMENT_NAME:
            self._convert_struct(element)
        elif (
            dialect.feature_style == ELEMENT_NAME and not dialect.feature_group and _is_within_struct(element)
        ):
            self._convert_feature(element)
        else:
            self.convert_children(element)

    def _convert_struct(self, element: Element) -> None:
        dialect, label = self.dialect, None
        if element.tag not in (dialect.struct, dialect.relation):
            label = str(element.tag)
        elif (
            dialect.category_style == ELEMENT_CONTENT
            and (holder := element.find(dialect.category)) is not None
        ):
            label, holder.text = (holder.text or "").strip(), None
            _dissolve(element, holder)
        _rename(element, self.struct_names, None if label is None else {"type": label})
        element.tag = "struct"
        self.convert_children(element)

    def _convert_feature(self, element: Element) -> None:
        is_named = element.tag != self.dialect.feat
        _rename(element, self.feat_names, {"name": str(element.tag)} if is_named else None)
        element.tag = "feat"
        if element.text and not len(element) and element.get("value") is None:
            element.set("value", element.text)
            element.text = None
        for child in element:
            self._convert_feature(child)


def _is_within_struct(element: Element) -> bool:
    parent = element.getparent()
    return parent is not None and parent.tag == "struct"


def _dissolve(parent: Element, element: Element) -> None:
    """Put an element's content in its place."""

    def append_text(text: str | None) -> None:
        if text and not text.isspace():
            if (before := element.getprevious()) is None:
                parent.text = (parent.text or "") + text
            else:
                before.tail = (before.tail or "") + text

    append_text(element.text)
    for member in list(element):
        element.addprevious(member)
    append_text(element.tail)
    parent.remove(element)


def from_skeleton(root: Element, dialect: Dialect) -> Element:
    struct_names, feat_names = _names(dialect, False), _names(dialect, True)
    structs, feats = list(root.iter("struct")), list(root.iter("feat"))
    for owner in (root, *structs):
        _group_children(owner, dialect, is_root=owner is root)
    for feat in feats:
        _spell_feature(feat, dialect)
        _rename(feat, feat_names)
    for struct in structs:
        _spell_struct(struct, dialect)
        _rename(struct, struct_names)
    if dialect.root and root.tag == "cesAna":
        root.tag = dialect.root
    return root


def _is_relation(struct: Element) -> bool:
    return struct.get("dependent") is not None


def _group_children(owner: Element, dialect: Dialect, *, is_root: bool) -> None:
    groups: dict[str, Element] = {}
    for child in list(owner):
        name = dialect.feature_group if child.tag == "feat" else None
        if child.tag == "struct":
            name = (
                dialect.relation_group if _is_relation(child) else None if is_root else dialect.struct_group
            )
        if name is None:
            continue
        if name not in groups:
            groups[name] = owner.makeelement(name)
            child.addprevious(groups[name])
        groups[name].append(child)
        if child.tag == "feat":
            groups[name].tail, child.tail = child.tail or groups[name].tail, None


def _can_name_element(name: str | None, dialect: Dialect) -> bool:
    """A tag such as ``PRP$`` is no XML name, and is written as a typed element instead."""
    return name is not None and bool(is_xml_name(name)) and name not in dialect.reserved


def _spell_feature(feat: Element, dialect: Dialect) -> None:
    feat.tag = dialect.feat
    name = feat.get("name")
    if (
        dialect.feature_style == ELEMENT_NAME
        and _can_name_element(name, dialect)
        and name != dialect.category
    ):
        feat.tag = feat.attrib.pop("name")
    if dialect.feature_style in (ELEMENT_NAME, ELEMENT_CONTENT) and feat.get("value") and not len(feat):
        feat.text = feat.attrib.pop("value")


def _spell_struct(struct: Element, dialect: Dialect) -> None:
    struct.tag = dialect.relation if _is_relation(struct) else dialect.struct
    label = struct.get("type")
    if dialect.category_style == ELEMENT_NAME and _can_name_element(label, dialect):
        struct.tag = struct.attrib.pop("type")
    elif dialect.category_style == ELEMENT_CONTENT and label is not None:
        holder = struct.makeelement(dialect.category)
        holder.text, holder.tail, struct.text = struct.attrib.pop("type"), struct.text, None
        struct.insert(0, holder)
