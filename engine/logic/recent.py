"""Results kept for reuse, shared by all threads."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any


class Recent[T]:
    """Like `functools.lru_cache`, but the caller gives the key, so that progress callbacks stay out of it.

    The results' weights add up to no more than `size`. Unless told how to weigh them, it counts them.
    """

    def __init__(self, size: int, weigh: Callable[[T], int] = lambda _: 1) -> None:
        self._size, self._weigh = size, weigh
        self._entries: OrderedDict[Hashable, T] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key]
        result = compute()
        self.keep(key, result)
        return result

    def find_all(self, is_wanted: Callable[[Any], bool]) -> list[T]:
        """The results with such keys, which thereby count as used."""
        with self._lock:
            keys = list(filter(is_wanted, self._entries))
            for key in keys:
                self._entries.move_to_end(key)
            return [self._entries[key] for key in keys]

    def keep(self, key: Hashable, result: T) -> None:
        """One that could never fit is not kept, and pushes nothing out."""
        weight = self._weigh(result)
        if weight > self._size:
            return
        with self._lock:
            if key in self._entries:
                self._weight -= self._weigh(self._entries.pop(key))
            self._entries[key] = result
            self._weight += weight
            while self._weight > self._size:
                _, oldest = self._entries.popitem(last=False)
                self._weight -= self._weigh(oldest)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._weight = 0
