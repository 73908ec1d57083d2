"""Values that are computed once for each object."""

import functools
from collections.abc import Callable
from typing import Any, Self, TypeVar, overload

T = TypeVar("T")
Owner = TypeVar("Owner")


class cached_property(functools.cached_property[T]):  # noqa: TID251
    """Python 3.11's holds one lock for all objects of a class, so one tab's long solve would stop every other tab.

    This one holds none. Two threads may then both compute one object's value, which costs time and nothing else.
    """

    @overload
    def __get__(self, instance: None, owner: type[Any] | None = None) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type[Any] | None = None) -> T: ...

    def __get__(self, instance: object | None, owner: type[Any] | None = None) -> Self | T:
        if instance is None:
            return self
        assert self.attrname is not None
        stored = instance.__dict__
        if self.attrname not in stored:
            stored[self.attrname] = self.func(instance)
        return stored[self.attrname]


def kept_with_argument(function: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Like `cached_property`, for a function of an immutable object that the object's own class must not know of."""

    @functools.wraps(function)
    def kept(owner: Owner) -> T:
        stored = owner.__dict__
        if function.__qualname__ not in stored:
            stored[function.__qualname__] = function(owner)
        return stored[function.__qualname__]

    return kept
