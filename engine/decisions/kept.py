"""Decisions, kept by what they depend on, so that every page and paper gives the same one."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..analysis.monte_carlo import Plan
from ..logic.recent import Recent
from ..study.alternatives import Alternative
from ..study.schema import Study
from .budget.portfolio import Portfolio
from .decision import Appraisal, Decision

_MOST_BYTES, _BYTES_AROUND_AN_OPTION, _BYTES_A_PARAMETER = 256_000_000, 200_000, 3000


def _bytes_of(decision: Decision) -> int:
    trials = sum(row.nbytes for one in decision.appraisals if one.trials for row in one.trials.items.values())
    compiled = _BYTES_AROUND_AN_OPTION + _BYTES_A_PARAMETER * len(decision.study.parameters)
    return trials + compiled * len(decision.appraisals)


_decisions: Recent[Decision] = Recent(_MOST_BYTES, _bytes_of)
_portfolios: Recent[Portfolio] = Recent(4)
_proofs: Recent[Portfolio] = Recent(8)


def for_deciding(plan: Plan) -> Plan:
    """By Latin hypercube, whose means are steadier: a verdict should not turn on the luck of the draw."""
    return replace(plan, method="latin_hypercube")


def decided(
    study: Study, plan: Plan, risk: str | None = None, progress: Callable[[float], None] | None = None
) -> Decision:
    plan = for_deciding(plan)
    key = study.model_fingerprint, study.number_style, plan, risk
    return _decisions.get(key, lambda: Decision(study, plan, risk, progress))


def funded(decision: Decision, budget: float, patient: bool = False) -> Portfolio:
    """Once a set has been proven with patience, that is what everyone gets."""
    key = decision.study.model_fingerprint, decision.study.number_style, decision.plan, budget
    if patient or _proofs.find_all(key.__eq__):
        return _proofs.get(key, lambda: Portfolio(decision, budget, patient=True))
    return _portfolios.get(key, lambda: Portfolio(decision, budget))


def within_its_budget(decision: Decision) -> Portfolio | None:
    """Where the study has a budget, money values and something to buy, that decides."""
    budget = decision.study.economics.budget
    return None if budget is None or decision.risk or not decision.contenders[1:] else funded(decision, budget)


class Recommended(NamedTuple):
    """Two sets of alternatives. Doing nothing is the empty one."""

    best: tuple[Alternative, ...]
    next_best: tuple[Alternative, ...] | None
    is_by_budget: bool

    def is_same(self, other: Recommended) -> bool:
        return {one.id for one in self.best} == {one.id for one in other.best}


def recommended(decision: Decision) -> Recommended:
    """The best set within the study's budget, or else the best alternative."""
    if portfolio := within_its_budget(decision):
        return Recommended(portfolio.chosen.measures, portfolio.runner_up, True)

    def as_set(appraisal: Appraisal) -> tuple[Alternative, ...]:
        return () if appraisal is decision.baseline else (appraisal.alternative,)

    return Recommended(as_set(decision.winner), as_set(decision.rival) if decision.rival else None, False)
