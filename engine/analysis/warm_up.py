"""Loading the compiled kernels before they are needed: a second's work, or ten the first time."""

import threading

import numpy as np

from .. import logic
from ..sampling.batches import batch_of
from ..sampling.marginals import Marginal
from ..study.distributions import Family
from ..study.parameters import Parameter
from ..study.records import ANY_NUMBER

_started = threading.Lock()


def load_sampling_kernels() -> None:
    triangle = Marginal(Parameter(id="any"), Family("triang", (0.5,)), ANY_NUMBER)
    batch_of([triangle]).fill(np.zeros((1, 2)), np.empty((1, 2)))


def load_dashboard_kernels() -> None:
    """In the order in which pages come to need them. Those for bounds are left: few studies have a use for them."""
    logic.load_kernels()
    load_sampling_kernels()
    circuit = logic.Circuit()
    event, chances = circuit.variable(), np.zeros((1, 2))
    solution = logic.search(circuit, [event]).solve()
    solution.rates(chances, chances)
    solution.conditionals(chances[:, 0], np.ones(1))
    logic.minimal_cut_sets(circuit, event)


def load_kernels_in_background() -> None:
    """Only the first call does anything. A page that needs a kernel sooner waits for it, as it would have."""
    if _started.acquire(blocking=False):
        # No daemon: one that is stopped inside the compiler can crash the exit.
        threading.Thread(target=load_dashboard_kernels, name="load kernels", daemon=False).start()
