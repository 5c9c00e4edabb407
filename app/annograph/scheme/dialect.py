"""A dialect specification: how a project's XML spells the skeleton."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from annograph.formats.xces.markup import HREF
from annograph.formats.xml import Element
from annograph.scheme.statements import Statements
from annograph.scheme.vocabulary import VOCABULARY_SETTINGS, Vocabulary
from annograph.text.source import Source

ELEMENT_NAME, TYPED_ELEMENT, ELEMENT_CONTENT = STYLES = (
    "ag:ElementName",
    "ag:TypedElement",
    "ag:ElementContent",
)
SKELETON_ATTRIBUTES = (
    "id", "type", "rel", "head", "dependent", "introducer", "initial", "ref", "target", "href", "from", "to",
    "name", "value",
)  # fmt: skip
_NAMES = {
    "ag:rootName": None,
    "ag:structName": "struct",
    "ag:categoryName": "cat",
    "ag:featName": "feat",
    "ag:relationName": None,
    "ag:featureGroup": None,
    "ag:relationGroup": None,
    "ag:structGroup": None,
}
_OWN_SETTINGS = (*_NAMES, "ag:categoryStyle", "ag:featureStyle", "ag:renames")
_RENAME_SETTINGS = ("ag:skeletonName", "ag:projectName")
is_xml_name = re.compile(r"(?!(?i:xml))[A-Za-z_À-ÖØ-öø-˿Ͱ-ͽͿ-῿、-퟿][\w.-]*").fullmatch


@dataclass
class Dialect:
    vocabulary: Vocabulary
    category_style: str
    feature_style: str
    attributes: dict[str, str]
    """The project's name for each of the skeleton's attributes that it renames."""
    root: str | None
    struct: str
    category: str
    feat: str
    relation: str
    feature_group: str | None
    relation_group: str | None
    struct_group: str | None

    @cached_property
    def groups(self) -> frozenset[str]:
        return frozenset(filter(None, (self.feature_group, self.relation_group, self.struct_group)))

    @cached_property
    def reserved(self) -> frozenset[str]:
        """The element names that cannot stand for a category or a feature."""
        return self.groups | {self.root or "cesAna", self.struct, self.feat, self.relation, "text"}

    def applies_to(self, root: Element) -> bool:
        """A file in a standard form is read as such, so that it can be converted into the dialect."""
        if root.tag == self.root:
            return True
        if root.tag in ("graph", "cesDoc", "chunkList") or root.find("chunkList") is not None:
            return False
        is_plain = self.struct == "struct" and self.category_style != ELEMENT_NAME
        return is_plain or not all(
            element.tag in ("struct", "feat", "text") for element in root.iterdescendants()
        )


def load_dialect(source: Source) -> Dialect:
    statements = Statements(source, "dialect", (*_OWN_SETTINGS, *_RENAME_SETTINGS, *VOCABULARY_SETTINGS))
    subjects = list(dict.fromkeys([*statements.typed("ag:Dialect"), *statements.having(*_OWN_SETTINGS)]))
    if len(subjects) != 1:
        raise statements.error(f"it must describe one ag:Dialect, and describes {len(subjects)}")
    subject = subjects[0]
    names = {setting: _name(statements, subject, setting) or usual for setting, usual in _NAMES.items()}
    stated = [name for name in names.values() if name]
    if repeated := next((name for name in stated if stated.count(name) > 1 or name == "text"), None):
        raise statements.error(f"the element name {repeated!r} has two meanings", f'"{repeated}"')
    struct = names["ag:structName"] or ""
    dialect = Dialect(
        Vocabulary(statements),
        _style(statements, subject, "ag:categoryStyle"),
        _style(statements, subject, "ag:featureStyle"),
        _renamed(statements, subject),
        names["ag:rootName"],
        struct,
        names["ag:categoryName"] or "",
        names["ag:featName"] or "",
        names["ag:relationName"] or struct,
        names["ag:featureGroup"],
        names["ag:relationGroup"],
        names["ag:structGroup"],
    )
    if dialect.category_style == dialect.feature_style == ELEMENT_NAME and not dialect.feature_group:
        message = (
            "categories and features are both element names, so ag:featureGroup must set the features apart"
        )
        raise statements.error(message, "ag:featureStyle")
    return dialect


def _name(statements: Statements, subject: str, setting: str) -> str | None:
    name = statements.string(subject, setting)
    if name is not None and not is_xml_name(name):
        raise statements.error(f"{setting} must be an XML name with no prefix, and {name!r} is none", setting)
    return name


def _style(statements: Statements, subject: str, setting: str) -> str:
    style = statements.resource(subject, setting) or TYPED_ELEMENT
    if style not in STYLES:
        raise statements.unknown("style", style, STYLES)
    return style


def _renamed(statements: Statements, subject: str) -> dict[str, str]:
    renamed: dict[str, str] = {}
    for entry in statements.values(subject, "ag:renames"):
        standard, own = (
            statements.string(entry, "ag:skeletonName"),
            _name(statements, entry, "ag:projectName"),
        )
        if standard is None or own is None:
            raise statements.error(
                "each ag:renames needs an ag:skeletonName and an ag:projectName", "ag:renames"
            )
        if standard not in SKELETON_ATTRIBUTES:
            raise statements.unknown("attribute of the skeleton", standard, SKELETON_ATTRIBUTES)
        if renamed.setdefault(standard, own) != own:
            raise statements.error(f"the attribute {standard!r} is renamed twice", f'"{own}"')
    for attributes in (SKELETON_ATTRIBUTES[:-2], SKELETON_ATTRIBUTES[-2:]):
        spelled = [renamed.get(name, name) for name in attributes]
        if repeated := next((name for name in spelled if spelled.count(name) > 1), None):
            raise statements.error(f"the attribute name {repeated!r} has two meanings", f'"{repeated}"')
    return {HREF if name == "href" else name: own for name, own in renamed.items()}
