"""Bowknot's engine. What this module exports is the public API; everything below it may change."""

from importlib import import_module
from typing import TYPE_CHECKING

from .version import __version__

if TYPE_CHECKING:
    from .api import (
        answer_check,
        compare,
        cut_sets,
        decide,
        evaluate,
        importance,
        list_checks,
        load,
        report,
        save,
        simulate,
        tornado,
    )
    from .study.errors import BowknotError

__all__ = [
    "BowknotError",
    "__version__",
    "answer_check",
    "compare",
    "cut_sets",
    "decide",
    "evaluate",
    "importance",
    "list_checks",
    "load",
    "report",
    "save",
    "simulate",
    "tornado",
]


def __getattr__(name: str) -> object:
    """The API is imported on first use, so that the command line is ready for Ctrl+C before anything slow begins."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".api", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
