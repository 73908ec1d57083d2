"""Readable ids for new elements: "pump", and then "pump_2" and "pump_3"."""

import heapq
import re
from collections import defaultdict
from collections.abc import Callable, Collection

from ..study.schema import Study

_NUMBERED = re.compile(r"(.+)_([1-9][0-9]{0,8})")


class FreshIds:
    """Gives the first free id for each name. It remembers how far it has counted, so like names cost no more."""

    def __init__(self, is_taken: Callable[[str], bool]) -> None:
        self._is_taken = is_taken
        self._counted: dict[str, int] = {}
        self._released: dict[str, list[int]] = defaultdict(list)
        """For each stem, a heap of the numbers below its count that may be free again."""

    def free(self, name: str, fallback: str = "item") -> str:
        stem = re.sub(r"\W+", "_", name.lower()).strip("_")[:32].rstrip("_") or fallback
        released = self._released[stem]
        while released and self._is_taken(_numbered(stem, released[0])):
            heapq.heappop(released)
        if released:
            return _numbered(stem, released[0])
        number = self._counted.get(stem, 1)
        while self._is_taken(_numbered(stem, number)):
            number += 1
        self._counted[stem] = number
        return _numbered(stem, number)

    def release(self, element_id: str) -> None:
        """Note that an id which was taken may be free again."""
        readings = [(element_id, 1)]
        if (numbered := _NUMBERED.fullmatch(element_id)) and numbered[2] != "1":
            readings.append((numbered[1], int(numbered[2])))
        for stem, number in readings:
            if number < self._counted.get(stem, 1):
                heapq.heappush(self._released[stem], number)


def _numbered(stem: str, number: int) -> str:
    return stem if number == 1 else f"{stem}_{number}"


def fresh_id(name: str, taken: Collection[str], fallback: str = "item") -> str:
    """One readable id made from a name. For many of them, use a draft or `FreshIds`."""
    return FreshIds(taken.__contains__).free(name, fallback)


def ids_in(study: Study, space: str) -> set[str]:
    taken = {element_id for element_space, element_id in study.index.elements if element_space == space}
    return taken | set(study.index.measures) if space == "model" else taken
