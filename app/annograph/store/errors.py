"""What a store refuses."""

from annograph.diagnostics import AnnographError


class StoreError(AnnographError):
    """The store cannot be opened, read or written. Nothing was changed."""

    default_code = "store-failure"


class ConflictError(AnnographError):
    """The IRI or the id belongs to something else."""

    default_code = "conflict"
    document: str | None = None
    """The id of the document that is in the way."""
