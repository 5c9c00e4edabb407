"""Categories for the tags of files that do not say which tagset they use. An unknown tag gets none."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from annograph.model.values import Iri
from annograph.registry import ancestors, tagset

# Bounded, because a service reads tags that its users make up.
_REMEMBERED = 4096
_RELATION_TAGSETS = ("ud-dependency", "stanford-dependency", "conll-dependency", "gr-dependency")
# Schemes that use a label of the tagsets above in another sense, each with the labels that give it away.
_RIVAL_SCHEMES = {
    "ancora-dependency": {"suj", "cd", "spec", "creg", "atr", "sn", "grup.nom"},
    "gr-dependency": {"ncsubj", "ncmod", "detmod", "xmod", "cmod", "arg_mod", "subj"},
    "alpino-dependency": {"su", "obj1", "predc", "cnj"},
}


@lru_cache(_REMEMBERED)
def part_of_speech(label: str | None, fine_label: str | None = None) -> Iri | None:
    """The category of a term's tag, or of its finer tag where that lies under it.

    One letter is read as in NAF. For the tags of a tree, which are not NAF's, use `word_tag`.
    """
    label, _, attached = (label or "").strip().partition("#") if label != "#" else ("#", "", "")
    # KAF refines a letter after a dot, as in O.Z.
    letter = label[0] if label[1:2] == "." else label
    coarse = tagset("naf-pos").category(letter) or word_tag(label)
    fine = word_tag(fine_label or attached)
    # NAF has no letter for numerals, modals or punctuation, so its O does not contradict a finer tag.
    if fine and (coarse is None or letter == "O" or coarse in ancestors(fine)):
        return fine
    return coarse


@lru_cache(_REMEMBERED)
def word_tag(label: str) -> Iri | None:
    """The category of a Penn, UD or spelled-out tag. A, P and R differ between treebanks, and get none."""
    label = label.strip()
    if not label:
        return None
    penn = tagset("penn-pos")
    if label in penn:
        return penn.category(label)
    # UD's NOUN excludes names, where a spelled-out "Noun" need not, so only the exact spelling is UD's.
    universal = tagset("ud-pos")
    if label in universal and label != "CONJ":
        return universal.category(label)
    known = tagset("common-pos", "penn-pos", "ud-pos")
    found = known.category(label)
    if not found and (features := re.match(r"(\w+)\(\w*", label)):
        found = known.category(features[0]) or known.category(features[1])
    return found


@lru_cache(_REMEMBERED)
def phrase(label: str) -> tuple[Iri, ...]:
    """The categories of a label such as ``NP-SBJ=1``: its phrase type, then each function tag."""
    if label.startswith("-"):
        return ()
    kind, *functions = re.split(r"[-=]|_(?=\d+$)", label.strip().partition(";")[0])
    found = [tagset("penn-phrase", "common-phrase").category(kind)]
    found += [tagset("penn-function").category(function) for function in functions]
    return tuple(dict.fromkeys(category for category in found if category))


@lru_cache(_REMEMBERED)
def relation(label: str, scheme: str | None = None) -> Iri | None:
    """The category of a dependency label. The tagset `scheme` is asked first, then UD and the others."""
    label = label.strip()
    if "/" in label:
        return tagset("alpino-dependency").category(label.rpartition("/")[2].strip())
    if scheme and (found := tagset(scheme).category(label)):
        return found
    if label in tagset("ud-dependency"):
        return tagset("ud-dependency").category(label)
    known = tagset(*_RELATION_TAGSETS)
    # Subtypes (nsubj:pass:x, nmod:of), collapsed words (prep_in) and gapping (GAP-SBJ) fall back to the base.
    parts = label.split(":", 2)
    bases = (label, ":".join(parts[:2]), parts[0], label.partition("_")[0], label.removeprefix("GAP-"))
    found = next(filter(None, map(known.category, bases)), None)
    if not found and (rival := _scheme({label})):
        return tagset(rival).category(label)
    return found


def relation_reader(labels: Iterable[str]) -> Callable[[str], Iri | None]:
    """`relation` for a layer with these labels, which tell whether its ``cc`` is UD's or AnCora's."""
    scheme = _scheme(set(labels))
    return lambda label: relation(label, scheme)


def _scheme(labels: set[str]) -> str | None:
    if "nsubj" in labels:
        return None
    return next((name for name, telling in _RIVAL_SCHEMES.items() if telling & labels), None)


@lru_cache(_REMEMBERED)
def role(label: str) -> Iri | None:
    """The category of a semantic role. ``ARG2-LOC`` is role 2, and an unknown ``AM-XYZ`` some modifier."""
    known = tagset("semantic-role")
    return known.category(label.strip()) or known.category(label.strip().rpartition("-")[0])
