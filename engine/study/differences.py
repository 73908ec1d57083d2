"""How one study differs from another, field by field."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .contents import LISTS
from .records import Element, Key, Record
from .schema import Study


@dataclass(frozen=True)
class Difference:
    """With no path, a whole element was added or deleted."""

    element: Key | None
    """None for the study's own settings."""
    path: tuple[str | int, ...]
    old: Any
    new: Any


def differences(before: Study, after: Study) -> Iterator[Difference]:
    old, new = before.index.elements, after.index.elements
    for key in old | new:
        if key in old and key in new and type(old[key]) is type(new[key]):
            yield from _within(key, (), old[key], new[key])
        else:
            yield Difference(key, (), old.get(key), new.get(key))
    for name in Study.model_fields:
        if name not in LISTS and name not in ("accepted", "came_from"):
            yield from _within(None, (name,), getattr(before, name), getattr(after, name))


def _within(key: Key | None, path: tuple[str | int, ...], old: Any, new: Any) -> Iterator[Difference]:
    if old is new or old == new:
        return
    if isinstance(old, Record) and type(old) is type(new):
        # Whether a suggestion is confirmed has no bearing on what the study says.
        for name in (name for name in type(old).model_fields if name != "unconfirmed"):
            yield from _within(key, (*path, name), getattr(old, name), getattr(new, name))
    elif isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new) and isinstance(old[0], Record):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from _within(key, (*path, position), *pair)
    else:
        yield Difference(key, path, old, new)


def clash(seen: Study, theirs: Study, mine: Study) -> tuple[Difference, Difference] | None:
    """One value that both have changed, and differently. Lists do not count, as two additions both hold."""
    changed = {(one.element, one.path): one for one in differences(seen, theirs) if one.path}
    for own in differences(seen, mine):
        other = changed.get((own.element, own.path))
        if other and other.new != own.new and not isinstance(own.new, tuple | Element):
            return other, own
    return None
