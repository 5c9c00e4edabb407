"""What a store refuses."""

from annograph import limits
from annograph.diagnostics import AnnographError


class StoreError(AnnographError):
    """The store cannot be opened, read or written. Nothing was changed."""

    default_code = "store-failure"


def failure(what: str, cause: BaseException) -> StoreError:
    return StoreError(f"{what}: {cause}", code="no-room" if limits.is_out_of_room(cause) else None)


class ConflictError(AnnographError):
    """The IRI or the id belongs to something else."""

    default_code = "conflict"
    document: str | None = None
    """The id of the document that is in the way."""
