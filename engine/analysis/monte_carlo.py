"""Uncertainty in the parameters, carried through to the measures by sampling."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..models.base import Measure
from ..models.compiled import MeasureFunction
from ..sampling.kept_draws import Draws, trials_of
from ..sampling.sampler import Sampler
from ..sampling.scores import Method, Scores
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study

MOST_SAMPLES = 10_000_000
_FEWEST_CHUNKS = 16


@dataclass(frozen=True)
class Plan:
    """All that is needed to repeat a simulation."""

    samples: int = 10_000
    seed: int = 0
    method: Method = "plain"

    def __post_init__(self) -> None:
        if not 2 <= self.samples <= MOST_SAMPLES:
            raise BowknotError("Trials", f"{self.samples} is out of range", f"Ask for 2 to {MOST_SAMPLES:,}.")
        if self.seed < 0:
            raise BowknotError("Seed", f"{self.seed} is negative", "Use a whole number from 0 up.")


@dataclass(frozen=True, eq=False)
class Simulation:
    """One measure's sampled values and their statistics. `standard_error` is that of the mean."""

    measure: Measure
    plan: Plan
    samples: Array
    mean: float
    sd: float
    standard_error: float
    p05: float
    p50: float
    p95: float
    inputs: tuple[Parameter, ...]
    correlations: int
    warnings: tuple[str, ...]

    @property
    def uncertain_inputs(self) -> int:
        return len(self.inputs)

    def exceedance(self, points: int = 400) -> tuple[Array, Array]:
        """Values, and the share of trials above each; dense in the upper tail."""
        ordered, count = np.sort(self.samples), len(self.samples)
        ranks = np.concatenate([np.linspace(0, count - 1, points), count - np.geomspace(1, count, points)])
        values = np.unique(ordered[np.clip(ranks.astype(int), 0, count - 1)])
        return values, 1 - np.searchsorted(ordered, values, side="right") / count

    def share_above(self, limit: float) -> float:
        return float(np.mean(self.samples > limit))

    def convergence(self, points: int = 200) -> tuple[Array, Array, Array]:
        """Numbers of trials, the mean after each, and the half-width of its 95 % interval as plain sampling has it."""
        count = len(self.samples)
        trials = np.unique(np.geomspace(min(20, count), count, points).round().astype(int))
        means = self.mean + np.cumsum(self.samples - self.mean)[trials - 1] / trials
        return trials.astype(float), means, 1.96 * self.sd / np.sqrt(trials)


def simulate(
    function: MeasureFunction, plan: Plan, progress: Callable[[float], None] | None = None, threads: int | None = None
) -> dict[str, Simulation]:
    """Simulate each of the function's measures. `progress` is told the share done, and may raise to cancel.

    The trials come in chunks that depend on the plan and the study alone, so the thread count changes nothing. They
    are kept for reuse, and so cannot be written to.
    """
    sampler, edges = Sampler(function), _chunk_edges(function.study, plan)
    draws = Draws(function.study, sampler.marginals, plan.seed, plan.method, edges)
    results = trials_of(function, draws, lambda: _run(function, draws, progress, threads))
    if progress:
        progress(1.0)
    warnings = tuple(sampler.warnings())
    return {
        measure.id: Simulation(
            measure=measure,
            plan=plan,
            samples=results[measure.id],
            inputs=sampler.inputs,
            correlations=len(sampler.correlations),
            warnings=warnings,
            **_statistics(measure, plan, results[measure.id], edges)._asdict(),
        )
        for measure in function.measures
    }


def _run(
    function: MeasureFunction, draws: Draws, progress: Callable[[float], None] | None, threads: int | None
) -> dict[str, Array]:
    samples, chunks = draws.edges[-1], len(draws.edges) - 1
    function.prepare(samples)
    # Evaluating once here solves the logic in the caller's thread, where its progress can be shown.
    results = {name: np.full(samples, best[0]) for name, best in function.evaluate().items()}
    if not draws.marginals:
        return results

    with draws.by_chunk() as drawn:

        def run(chunk: int) -> None:
            for name, values in function.evaluate(drawn(chunk)).items():
                results[name][draws.span(chunk)] = values

        pool = ThreadPoolExecutor(threads or os.cpu_count())
        try:
            for done, _ in enumerate(pool.map(run, range(chunks)), start=1):
                if progress and done < chunks:
                    progress(done / chunks)
        finally:
            pool.shutdown(cancel_futures=True)
    return results


def _chunk_edges(study: Study, plan: Plan) -> list[int]:
    # Entering a cost must not change which trials a seed gives for a model.
    in_models = sum(not parameter.for_decisions for parameter in study.parameters)
    longest = min(32_768, max(256, (1 << 22) // max(1, in_models)))
    chunks = min(plan.samples, max(_FEWEST_CHUNKS, -(-plan.samples // longest)))
    return [plan.samples * chunk // chunks for chunk in range(chunks + 1)]


def all_scores(study: Study, plan: Plan, stream: str, trials: int) -> Array:
    """The normal scores behind one parameter's draws in a simulation's first trials."""
    spans = [(start, stop) for start, stop in pairwise(_chunk_edges(study, plan)) if start < trials]
    scores = Scores(study, [stream], plan.seed, plan.method)
    rows = [next(scores.rows(chunk, stop - start, [slice(0, 1)]))[0] for chunk, (start, stop) in enumerate(spans)]
    return np.concatenate(rows)[:trials]


class _Statistics(NamedTuple):
    mean: float
    sd: float
    standard_error: float
    p05: float
    p50: float
    p95: float


def _statistics(measure: Measure, plan: Plan, samples: Array, edges: list[int]) -> _Statistics:
    if not np.isfinite(samples[0]) and np.array_equal(samples, np.full_like(samples, samples[0]), equal_nan=True):
        same = float(samples[0])
        return _Statistics(same, 0.0, 0.0, same, same, same)
    if not np.isfinite(samples).all():
        raise BowknotError(measure.name, "some trials gave no finite result", "Narrow the inputs' distributions.")
    p05, p50, p95 = np.quantile(samples, [0.05, 0.5, 0.95]).tolist()
    if samples.min() == samples.max():
        return _Statistics(p50, 0.0, 0.0, p05, p50, p95)
    sd = float(samples.std(ddof=1))
    error = sd / plan.samples**0.5
    if plan.method == "latin_hypercube":
        # Trials within a hypercube are not independent, but the chunks are: each is a hypercube of its own.
        means = [samples[start:stop].mean() for start, stop in pairwise(edges)]
        error = float(np.std(means, ddof=1)) / len(means) ** 0.5
    return _Statistics(float(samples.mean()), sd, error, p05, p50, p95)
