"""A study with some alternatives left undecided, so that each sample can adopt its own set of them."""

from .study import UndecidedStudy

__all__ = ["UndecidedStudy"]
