"""The default simulation of a large tree, beside the same trials drawn one input at a time. Run by `make bench`."""

import hashlib
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from scipy import special, stats

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.comparison import compare
from engine.edits.elements import put
from engine.study.alternatives import Alternative, Override
from tests.benchmarks.timing import best_of, top_of, trials_of, with_ranges
from tests.support import public

PLAN, CHUNKS = Plan(), 16


def one_at_a_time(study):
    """The release's method: on a thread pool, a seed sequence and a call to scipy for each input and chunk."""
    function = top_of(study)

    def draw(parameter, chunk):
        name = int.from_bytes(hashlib.sha256(parameter.id.encode()).digest()[:16], "little")
        generator = np.random.default_rng(np.random.SeedSequence(PLAN.seed, spawn_key=(name, chunk)))
        levels, family = special.ndtr(generator.standard_normal(PLAN.samples // CHUNKS)), parameter.family()
        return stats.triang.ppf(levels, *family.shapes, family.location, family.scale)

    def run(chunk):
        return function({one.id: draw(one, chunk) for one in function.parameters})

    function.evaluate()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return np.concatenate(list(pool.map(run, range(CHUNKS))))


def with_alternatives(study):
    halved = (Override(parameter=one.id, value=one.value / 2) for one in study.parameters[:5])
    return put(study, *(Alternative(id=f"halve_{change.parameter}", overrides=[change]) for change in halved))


if __name__ == "__main__":
    study = with_ranges(load(public("aralia/jbd9601.xml")))
    simulation = partial(trials_of, study, PLAN)
    np.testing.assert_allclose(simulation(), one_at_a_time(study), rtol=1e-9)
    singly, ours = best_of(3, partial(one_at_a_time, study)), best_of(7, simulation)
    print(f"jbd9601, one input at a time: {singly}")
    print(f"Together: {ours}; ratios {ours.processor / singly.processor:.2f} and {ours.elapsed / singly.elapsed:.2f}")
    again = best_of(3, simulation, before=simulation)
    print(f"The same again: {again}; {again.processor / ours.processor:.2f} of the first")
    all_six = best_of(3, partial(compare, with_alternatives(study), top_of(study).measure.id, PLAN))
    print(f"With five alternatives: {all_six}; {all_six.processor / ours.processor:.1f} times the baseline alone")
