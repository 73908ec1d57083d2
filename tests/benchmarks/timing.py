"""What the Monte Carlo benchmarks share."""

import time
from typing import NamedTuple

from engine.analysis.monte_carlo import simulate
from engine.models.compiled import CompiledStudy
from engine.sampling.kept_draws import forget


class Seconds(NamedTuple):
    processor: float
    """Summed over the threads. Other work on the machine disturbs it least."""
    elapsed: float

    def __str__(self):
        return f"{self.processor:.2f} s of processor time, {self.elapsed:.2f} s elapsed"


def best_of(repeats, job, before=forget):
    """By default each repeat starts with no draws, tables or trials kept."""
    times = []
    for _ in range(repeats):
        before()
        processor, elapsed = time.process_time(), time.perf_counter()
        job()
        times.append((time.process_time() - processor, time.perf_counter() - elapsed))
    return Seconds(*map(min, zip(*times, strict=True)))


def top_of(study):
    compiled = CompiledStudy(study)
    return compiled.function(next(iter(compiled.measures)))


def trials_of(study, plan):
    (run,) = simulate(top_of(study), plan).values()
    return run.samples


def with_ranges(study):
    """A third to three times on every event, which makes a triangle."""
    ranged = [
        one.changed(low=one.value / 3, high=min(1, one.value * 3)) if 0 < one.value < 1 else one
        for one in study.parameters
    ]
    return study.changed(parameters=ranged)
