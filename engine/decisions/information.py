"""What it is worth to find out more before choosing."""

import numpy as np
from scipy import special

from ..analysis.monte_carlo import all_scores
from ..study.parameters import Parameter
from .decision import Decision

FEWEST_TRIALS, _MOST_TRIALS_FITTED = 2000, 50_000
_KNOTS = np.array([0.01, 0.04, 0.12, 0.25, 0.4, 0.6, 0.75, 0.88, 0.96, 0.99])


def perfect_information(decision: Decision) -> float:
    """Of learning every input: the least expected regret."""
    return min(decision.regrets.values(), default=0.0)


def information_by_input(decision: Decision) -> list[tuple[Parameter, float]]:
    """The largest first. Each alternative's expected total given the input is fitted by a regression spline."""
    from scipy.interpolate import make_lsq_spline

    trials, plan, most = decision.eligible_trials, decision.plan, perfect_information(decision)
    if trials is None or plan is None or not most or plan.samples < FEWEST_TRIALS:
        return []
    gains = (trials[np.argmin(trials.mean(axis=1))] - trials)[:, :_MOST_TRIALS_FITTED].T
    found = []
    for stream, parameter in decision.inputs.items():
        if parameter.family():
            scores = all_scores(decision.study, plan, stream, len(gains))
            order = np.argsort(scores)
            knots = np.concatenate([np.full(3, scores.min()), special.ndtri(_KNOTS), np.full(3, scores.max())])
            expected = make_lsq_spline(scores[order], gains[order], knots, k=2, method="norm-eq")(scores)
            worth = float(expected.max(axis=1).mean() - expected.mean(axis=0).max())
            found.append((decision.study.named_apart(parameter), min(max(worth, 0), most)))
    return sorted(found, key=lambda entry: -entry[1])
