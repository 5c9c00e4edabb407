"""The views of the stored documents that were opened last, as reading a large one back takes seconds."""

from __future__ import annotations

from collections import OrderedDict

from annograph.store import Entry


class ViewCache:
    """A view is kept with its catalogue entry, so that a replaced document is never shown as it was."""

    def __init__(self, room: int) -> None:
        self.room = room
        self._views: OrderedDict[str, tuple[Entry, bytes]] = OrderedDict()

    def get(self, entry: Entry) -> bytes | None:
        kept, view = self._views.get(entry.id, (None, None))
        if kept != entry:
            return None
        self._views.move_to_end(entry.id)
        return view

    def put(self, entry: Entry, view: bytes) -> None:
        self.room += len(self._views.pop(entry.id, (None, b""))[1]) - len(view)
        self._views[entry.id] = entry, view
        while self.room < 0:
            self.room += len(self._views.popitem(last=False)[1][1])
