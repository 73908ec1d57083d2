"""Bowknot's engine. What this module exports is the public API; everything below it may change."""

from .api import compare, cut_sets, decide, evaluate, importance, load, save, simulate, tornado
from .study.errors import BowknotError
from .version import __version__

__all__ = [
    "BowknotError",
    "__version__",
    "compare",
    "cut_sets",
    "decide",
    "evaluate",
    "importance",
    "load",
    "save",
    "simulate",
    "tornado",
]
