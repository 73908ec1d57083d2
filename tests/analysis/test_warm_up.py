import subprocess
import sys

from tests.support import ROOT

# In a process of its own, where no other test has loaded anything.
SCRIPT = """
import threading

from numba.core.dispatcher import Dispatcher

import engine
from engine.analysis import warm_up
from engine.sampling import batches, interpolation
from engine.logic import kernels, minimise


def loaded():
    members = (item for module in (batches, interpolation, kernels, minimise) for item in vars(module).items())
    return {name: len(kernel.signatures) for name, kernel in members if isinstance(kernel, Dispatcher)}


warm_up.load_kernels_in_background()
warm_up.load_kernels_in_background()
(thread,) = (one for one in threading.enumerate() if one.name == "load kernels")
thread.join()
before = loaded()
for name, measure in (("transformer_oil_spill", "oil_spill"), ("marine_logistics", "advanced")):
    study = engine.load(name)
    engine.simulate(study, samples=100)
    engine.importance(study, measure)
engine.cut_sets(study, measure)
assert loaded() == before, (before, loaded())
"""


def test_analyses_find_their_kernels_loaded():
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
