"""Each distribution beside the lognormal, on inputs whose ranges and shapes all differ. Run by `make bench`."""

from functools import partial
from random import Random

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.study import distributions as d
from tests.benchmarks.timing import best_of, trials_of
from tests.support import public

# From a best estimate, and a number from 0.5 to 8 that is the input's own.
DISTRIBUTIONS = {
    "lognormal": lambda best, own: d.Lognormal(best="mean", error_factor=1.5 + own / 6),
    "lognormal, truncated": lambda best, own: d.Lognormal(best="median", error_factor=10 + own),
    "lognormal from percentiles": lambda best, own: d.LognormalPercentiles(),
    "triangular": lambda best, own: d.Triangular(),
    "PERT": lambda best, own: d.Pert(),
    "uniform": lambda best, own: d.Uniform(),
    "log-uniform": lambda best, own: d.LogUniform(),
    "normal, truncated": lambda best, own: d.Normal(sd=best / own),
    "beta": lambda best, own: d.Beta(alpha=own, beta=own * (1 / best - 1)),
    "gamma": lambda best, own: d.Gamma(shape=own, scale=best / own),
    "Weibull": lambda best, own: d.Weibull(shape=own, scale=best),
}


def all_different(study, distribution):
    between = Random(0).uniform
    parameters = [
        one.changed(
            low=one.value / between(1.5, 6),
            high=min(1, one.value * between(1.5, 6)),
            distribution=distribution(one.value, between(0.5, 8)),
        )
        for one in study.parameters
    ]
    return study.changed(parameters=parameters)


def against_the_lognormal(name, plan):
    print(f"{name}, {plan.samples:,} trials")
    study, times = load(public(f"aralia/{name}.xml")), {}
    for title, distribution in DISTRIBUTIONS.items():
        times[title] = best_of(3, partial(trials_of, all_different(study, distribution), plan))
        print(f"  {title:27} {times[title]}; ratio {times[title].processor / times['lognormal'].processor:.2f}")


if __name__ == "__main__":
    against_the_lognormal("isp9604", Plan(100_000))
    against_the_lognormal("jbd9601", Plan())
