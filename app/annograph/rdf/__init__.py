"""Between `Document` and RDF: emitting, serialising, loading and validating."""
