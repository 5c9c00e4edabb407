"""What the NAF 3 DTD asks beyond the table of elements, which also has later versions' additions."""

LAYERS = (
    "topics",
    "markables",
    "deps",
    "chunks",
    "constituency",
    "entities",
    "coreferences",
    "srl",
    "opinions",
    "attribution",
    "timeExpressions",
    "temporalRelations",
    "causalRelations",
    "factualities",
    "factualitylayer",
)
"""Those above the terms, each after the ones that it can refer to."""
LATER_ELEMENTS = frozenset({"lpDependency", "subtoken", "timex3"})
"""Those that it does not allow inside another annotation."""
LATER_ATTRIBUTES = {
    **dict.fromkeys(("entity", "coref", "predicate", "role"), ("status",)),
    "term": ("component_of", "compound_type"),
    "externalRef": ("timestamp",),
    "opinion_expression": ("resource", "sentiment_modifier", "sentiment_marker"),
    "timex3": ("comment",),
}
REQUIRED_ATTRIBUTES = {
    "linguisticProcessors": ("layer",),
    "lp": ("name", "version"),
    "externalRef": ("reference",),
    "dep": ("from", "to", "rfunc"),
    "chunk": ("head", "phrase"),
    "entity": ("type",),
    "role": ("semRole",),
    "timex3": ("type",),
    "tlink": ("from", "to", "fromType", "toType", "relType"),
    "clink": ("from", "to"),
    "factVal": ("value", "resource"),
    "factvalue": ("id", "prediction"),
}
OPTIONAL_SPAN = frozenset({"timex3", "component"})
REQUIRED_CHILD = {"linguisticProcessors": "lp", "opinion": "*", "statement": "*", "factuality": "factVal"}
ID_PREFIXES = {
    "component": "cmp",
    "mark": "m",
    "chunk": "c",
    "entity": "e",
    "coref": "co",
    "predicate": "pr",
    "role": "rl",
    "opinion": "o",
    "statement": "a",
    "timex3": "tmx",
    "tlink": "tlink",
    "predicateAnchor": "an",
    "clink": "clink",
    "factuality": "f",
}
"""The elements that have an id, beside word forms, terms and the nodes of trees."""
