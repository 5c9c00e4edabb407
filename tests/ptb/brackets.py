"""Generated trees, and a comparison that does not use annograph's reader."""

import re

from hypothesis import strategies as st

_WORDS = st.sampled_from(["gull", "Tide", "1\\/2", "-LRB-", "café", "𝔘rn", "*star", "0", "<b>", '"', "#"])
_TAGS = st.sampled_from(["NN", "VBD", "JJ", "SYM", "PRP$", "QQ"])
_LABELS = st.sampled_from(["S", "NP", "NP-SBJ-1", "VP", "PP-LOC=1", "ADVP|PRT", "ZZP"])
_LEAVES = st.builds("({} {})".format, _TAGS, _WORDS) | st.sampled_from(["(-NONE- *T*-1)", "(-NONE- 0)"])


def _phrases(children):
    return st.builds(
        lambda label, parts: f"({label} {' '.join(parts)})",
        _LABELS,
        st.lists(children, min_size=1, max_size=3),
    )


TREES = st.lists(_phrases(st.recursive(_LEAVES, _phrases, max_leaves=8)), min_size=1, max_size=4)
WRAPPERS = st.sampled_from(["( {})", "(ROOT {})", "{}"])


def symbols(text):
    return re.findall(r"[()]|[^\s()]+", text)
