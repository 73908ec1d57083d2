"""Bowknot's engine. What this module exports is the public API; everything below it may change."""

from .api import (
    answer_check,
    compare,
    cut_sets,
    decide,
    evaluate,
    importance,
    list_checks,
    load,
    save,
    simulate,
    tornado,
)
from .study.errors import BowknotError
from .version import __version__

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
    "save",
    "simulate",
    "tornado",
]
