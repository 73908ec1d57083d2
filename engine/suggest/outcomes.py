"""Which of a barrier's outcomes is its failure."""

import re

from ..study.bow_ties import Barrier, BowTie, Outcome
from ..study.equipped import FAILED_OUTCOME, without_tags
from ..study.schema import Study

_FAILS = re.compile(r"\b(fail|unavailable|stuck|sticks|does not|doesn't|not work|unsuccess)")
_HOLDS = re.compile(r"\b(hold|work|succe|ok\b|operates)")


def _leaning(words: str) -> int:
    """1 for words of failure, -1 for words of success, and 0 for neither."""
    return 1 if _FAILS.search(words.lower()) else -1 if _HOLDS.search(words.lower()) else 0


def _event_leaning(study: Study, outcome: Outcome) -> int:
    if outcome.chance.node is None:
        return 0
    return _leaning(study.node(outcome.chance.node).title) * (-1 if outcome.chance.negated else 1)


def _worst_loss(study: Study, model: BowTie, barrier: Barrier, outcome: int) -> tuple[float, ...]:
    """The largest amount of each category that can follow the outcome."""
    waiting = [
        step.branch
        for step in model.steps()
        if step.barrier and step.barrier.id == barrier.id and step.branch.outcome == outcome
    ]
    for branch in waiting:
        waiting += branch.branches
    reached = {branch.end for branch in waiting}
    ends = [end for end in model.ends if end.id in reached]
    return tuple(
        max((study.amount(end.amount(category.id)) or 0 for end in ends), default=0) for category in model.categories
    )


def with_failed_outcome(study: Study, model: BowTie, barrier: Barrier) -> Barrier:
    """By the outcomes' names, then by their events', then by what follows, and last by being given outright."""
    outcomes = barrier.outcomes
    is_stated = any(outcome.is_failure for outcome in outcomes) and not barrier.is_unconfirmed(FAILED_OUTCOME)
    if barrier.is_condition or is_stated or len(outcomes) < 2:
        return barrier
    by_name = [_leaning(outcome.name) for outcome in outcomes]
    is_plain_from_names = by_name.count(max(by_name)) == 1

    def likelihood(position: int) -> tuple[object, ...]:
        chance = outcomes[position].chance
        return (
            by_name[position],
            _event_leaning(study, outcomes[position]),
            () if is_plain_from_names else _worst_loss(study, model, barrier, position),
            chance.kind != "rest" and not chance.negated,
            position,
        )

    failed = max(range(len(outcomes)), key=likelihood)
    if is_plain_from_names and failed == barrier.failed_outcome and not barrier.is_unconfirmed(FAILED_OUTCOME):
        return barrier
    others = without_tags(barrier.unconfirmed, [FAILED_OUTCOME])
    return barrier.failing_on(failed).changed(unconfirmed=others if is_plain_from_names else (*others, FAILED_OUTCOME))
