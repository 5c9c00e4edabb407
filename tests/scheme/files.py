from tests.support import EXAMPLES

EXAMPLE = EXAMPLES / "scheme"
PREFIXES = """@prefix ag: <https://w3id.org/annograph/ontology#> . @prefix my: <https://example.org/my#> .
@prefix dcr: <https://w3id.org/annograph/dcr#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def turtle(statements):
    return (PREFIXES + statements).encode()
