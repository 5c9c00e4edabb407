"""The service description and the VoID statistics, from the catalogue alone, so that they cost no scan."""

from __future__ import annotations

from annograph.model.values import PREFIXES, expand
from annograph.store.catalogue import Catalogue

DESCRIPTION_PREFIXES = {
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "void": "http://rdfs.org/ns/void#",
    "formats": "http://www.w3.org/ns/formats/",
    **{prefix: PREFIXES[prefix] for prefix in ("ag", "dcterms")},
}
_RESULT_FORMATS = (
    *("SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV"),
    *("Turtle", "N-Triples", "N-Quads", "TriG", "RDF_XML", "JSON-LD"),
)


def describe(catalogue: Catalogue, url: str, *, with_service: bool) -> str:
    """Turtle about the union of all graphs, and about the endpoint that serves it."""
    with catalogue.frozen():
        (triples, classes), graphs, documents = catalogue.totals(), catalogue.graphs(), len(catalogue)
    dataset = f"<{url}/.well-known/void#dataset>"
    vocabularies = ", ".join(f"<{PREFIXES[prefix]}>" for prefix in ("ag", "dcr", "nif"))
    lines = [f"@prefix {prefix}: <{namespace}> ." for prefix, namespace in DESCRIPTION_PREFIXES.items()]
    lines.append(
        f'{dataset} a void:Dataset ; dcterms:title "annograph store" ; void:sparqlEndpoint <{url}/sparql> ;'
        f" void:vocabulary {vocabularies} ; void:triples {triples + sum(graphs.values())} ;"
        f" void:documents {documents} ."
    )
    if with_service:
        formats = ", ".join(f"formats:{name}" for name in _RESULT_FORMATS)
        lines.append(
            f"<{url}/sparql> a sd:Service ; sd:endpoint <{url}/sparql> ;"
            " sd:supportedLanguage sd:SPARQL11Query ;"
            f" sd:resultFormat {formats} ; sd:feature sd:UnionDefaultGraph ; sd:defaultDataset _:all ."
            f" _:all a sd:Dataset ; sd:defaultGraph {dataset} . {dataset} a sd:Graph ."
        )
    partitions = {"ag:Document": documents, **classes} if documents else {}
    lines += [f"{dataset} void:classPartition _:class{number} ." for number in range(len(partitions))]
    for number, (name, count) in enumerate(partitions.items()):
        lines.append(f"_:class{number} void:class <{expand(name)}> ; void:entities {count} .")
    return "\n".join(lines)
