"""Changes that can be taken back, at a cost that depends on the changes alone."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial


class Journal:
    """Changes dictionaries, and within a trial notes how to undo each change."""

    def __init__(self) -> None:
        self._undoing: list[Callable[[], object]] | None = None

    @contextmanager
    def trial(self) -> Iterator[None]:
        """If the block raises, its changes are undone. Trials do not nest."""
        assert self._undoing is None
        undoing = self._undoing = list[Callable[[], object]]()
        try:
            yield
        except Exception:
            for undo in reversed(undoing):
                undo()
            raise
        finally:
            self._undoing = None

    def on_undo(self, undo: Callable[[], object]) -> None:
        if self._undoing is not None:
            self._undoing.append(undo)

    def set[K: Hashable, V](self, mapping: dict[K, V], key: K, value: V) -> None:
        if self._undoing is not None:
            is_new = key not in mapping
            self.on_undo(partial(mapping.pop, key) if is_new else partial(mapping.__setitem__, key, mapping[key]))
        mapping[key] = value

    def discard[K: Hashable, V](self, mapping: dict[K, V], key: K) -> None:
        if key in mapping:
            self.on_undo(partial(mapping.__setitem__, key, mapping.pop(key)))


class Listing[K: Hashable]:
    """Distinct items in an order. It is a linked list, so placing or removing one does not touch the others."""

    def __init__(self, items: Iterable[K], journal: Journal) -> None:
        self._journal = journal
        # None stands both before the first item and after the last.
        ring: list[K | None] = [None, *dict.fromkeys(items)]
        self._next: dict[K | None, K | None] = dict(zip(ring, [*ring[1:], None], strict=True))
        self._previous = {later: earlier for earlier, later in self._next.items()}

    def __contains__(self, item: object) -> bool:
        return item is not None and item in self._next

    def __len__(self) -> int:
        return len(self._next) - 1

    def __iter__(self) -> Iterator[K]:
        item = self._next[None]
        while item is not None:
            yield item
            item = self._next[item]

    def above(self, before: K | None) -> K | None:
        """The item that precedes another, or else the last of all."""
        return self._previous[before if before in self else None]

    def place(self, item: K, before: K | None = None) -> None:
        """Move or add an item before another, or else at the end."""
        self.discard(item)
        later = before if before in self else None
        self._join(self._previous[later], item)
        self._join(item, later)

    def discard(self, item: K) -> None:
        if item in self:
            self._join(self._previous[item], self._next[item])
            self._journal.discard(self._next, item)
            self._journal.discard(self._previous, item)

    def _join(self, earlier: K | None, later: K | None) -> None:
        self._journal.set(self._next, earlier, later)
        self._journal.set(self._previous, later, earlier)
