"""A study with some alternatives left undecided, so that each sample can adopt its own set of them."""

from .limits import MustBeBuilt
from .study import UndecidedStudy

__all__ = ["MustBeBuilt", "UndecidedStudy"]
