"""The Boolean core: exact probabilities and minimal cut sets of a circuit. It knows nothing of studies."""

import numpy as np

from .bounds import bounds
from .circuit import Circuit
from .cut_sets import CutSets, minimal_cut_sets
from .diagrams import Progress, Search, TooLarge, search
from .solution import Conditionals, Solution

__all__ = [
    "Circuit",
    "Conditionals",
    "CutSets",
    "Progress",
    "Search",
    "Solution",
    "TooLarge",
    "bounds",
    "load_kernels",
    "minimal_cut_sets",
    "search",
]


def load_kernels() -> None:
    """Start numba and load its compiled code, which is otherwise done on first use and spoils a timing."""
    circuit = Circuit()
    solution = search(circuit, [circuit.variable()]).solve()
    for samples in (1, 2):
        solution.probabilities(np.zeros((1, samples)))
