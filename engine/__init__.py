"""Bowknot's engine. What this module exports is the public API; everything below it may change."""

from .api import evaluate, load, save
from .study.errors import BowknotError
from .version import __version__

__all__ = ["BowknotError", "__version__", "evaluate", "load", "save"]
