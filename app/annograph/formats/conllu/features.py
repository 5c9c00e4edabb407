"""FEATS, MISC and comment lines as features, and back."""

from __future__ import annotations

import re

from annograph.model import Document, Node, Value

MORPHOLOGY = ("ag:Feature", "ag:MorphologicalFeature")
MISCELLANY = ("ag:Feature", "ag:MiscFeature")
EXTRA_COLUMN = ("ag:Feature", "ag:ColumnFeature")
COMMENT = ("ag:Feature", "ag:CommentFeature")
_COMMENT = re.compile(r"(#\s*)([^=]*[^=\s]|)(?:(\s*=\s*)(.*)|\s*)", re.DOTALL)


class SharedFeatures:
    """Words with the same name and value share one feature, as long as positions keep each word's order."""

    def __init__(self, document: Document, types: tuple[str, ...]) -> None:
        self._document = document
        self._types = types
        self._latest: dict[str, Node] = {}
        self._columns: dict[str, list[Value]] = {"_": []}

    def of_column(self, column: str) -> list[Value]:
        features = self._columns.get(column)
        if features is None:
            features = self._columns[column] = []
            position = 0
            for item in column.split("|"):
                feature = self._latest.get(item)
                if feature is None or feature.position <= position:
                    name, equals, value = item.partition("=")
                    feature = self._document.add(self._types, None, {"ag:name": name}, kind="feature")
                    feature.set("ag:value", value if equals else None)
                    self._latest[item] = feature
                position = feature.position
                features.append(feature)
        return features


def spell_feature(feature: Node) -> str:
    name, value = feature.string("ag:name") or "", feature.string("ag:value")
    return name if value is None else f"{name}={value}"


def split_comment(line: str) -> tuple[str, str, str | None, str | None]:
    """The mark, name, separator and value of ``# name = value``. A plain remark is all name."""
    parts = _COMMENT.fullmatch(line)
    assert parts is not None
    return parts[1], parts[2], parts[3], parts[4]


def add_comment(document: Document, owner: Node, line: str) -> Node:
    mark, name, separator, value = split_comment(line)
    feature = document.add(COMMENT, None, {"ag:name": name}, kind="comment")
    feature.set("ag:value", value)
    feature.set("ag:commentMark", None if mark == "# " else mark)
    feature.set("ag:commentSeparator", None if separator == " = " else separator)
    owner.add("ag:feature", feature)
    return feature


def spell_comment(feature: Node, text: str) -> str:
    """The comment's line. A ``text`` comment with no value says what the sentence's anchor does."""
    name, value = feature.string("ag:name") or "", feature.string("ag:value")
    if value is None and name == "text":
        value = text
    separator = feature.string("ag:commentSeparator") or " = "
    line = (feature.string("ag:commentMark") or "# ") + name + ("" if value is None else separator + value)
    return line.replace("\n", " ").replace("\r", " ")
