"""The Boolean core: exact probabilities and minimal cut sets of a circuit. It knows nothing of studies."""

from .circuit import Circuit
from .cut_sets import CutSets, minimal_cut_sets
from .diagrams import Progress, TooLarge, solve
from .solution import Solution

__all__ = ["Circuit", "CutSets", "Progress", "Solution", "TooLarge", "minimal_cut_sets", "solve"]
