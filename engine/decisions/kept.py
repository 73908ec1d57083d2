"""Decisions, kept by what they depend on, so that every page and paper gives the same one."""

from collections.abc import Callable
from dataclasses import replace

from ..analysis.monte_carlo import Plan
from ..logic.recent import Recent
from ..study.schema import Study
from .decision import Decision

_MOST_BYTES, _BYTES_AROUND_AN_OPTION, _BYTES_A_PARAMETER = 256_000_000, 200_000, 3000


def _bytes_of(decision: Decision) -> int:
    trials = sum(row.nbytes for one in decision.appraisals if one.trials for row in one.trials.items.values())
    compiled = _BYTES_AROUND_AN_OPTION + _BYTES_A_PARAMETER * len(decision.study.parameters)
    return trials + compiled * len(decision.appraisals)


_decisions: Recent[Decision] = Recent(_MOST_BYTES, _bytes_of)


def for_deciding(plan: Plan) -> Plan:
    """By Latin hypercube, whose means are steadier: a verdict should not turn on the luck of the draw."""
    return replace(plan, method="latin_hypercube")


def decided(
    study: Study, plan: Plan, risk: str | None = None, progress: Callable[[float], None] | None = None
) -> Decision:
    plan = for_deciding(plan)
    key = study.model_fingerprint, study.number_style, plan, risk
    return _decisions.get(key, lambda: Decision(study, plan, risk, progress))
