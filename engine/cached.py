"""Values that are computed once for each object."""

import functools
from collections.abc import Callable


def kept_with_argument[Owner, T](function: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Like `cached_property`, for a function of an immutable object that the object's own class must not know of."""

    @functools.wraps(function)
    def kept(owner: Owner) -> T:
        stored = owner.__dict__
        if function.__qualname__ not in stored:
            stored[function.__qualname__] = function(owner)
        return stored[function.__qualname__]

    return kept
