"""What has changed since some earlier version of a study, and what that has done."""

from contextlib import suppress
from typing import NamedTuple

from ...analysis.monte_carlo import Plan
from ...decisions.decision import Decision
from ...decisions.kept import decided, recommended
from ...decisions.movement import (
    MOST_IN_EVERY_ORDER,
    Change,
    Movement,
    changes_between,
    lead_of,
    movement,
    result_today,
)
from ...formats.numbers import format_quantity
from ...models.compiled import CompiledStudy
from ...study.errors import BowknotError
from ...study.schema import Study
from ..briefing import Briefing, Progress
from .headlines import target_words
from .history import movement_rows
from .speech import from_to
from .verdict import exchange_words, set_words


class Account(NamedTuple):
    words: str
    rows: list[dict[str, str]]
    method: str


def account(before: Study, briefing: Briefing, alternative: str | None, progress: Progress = None) -> Account:
    """On the briefing's result under an alternative, and on the verdict."""
    after, measure = briefing.study, briefing.measure
    changes = changes_between(before, after)
    if not changes:
        return Account("Nothing in the model has changed.", [], "")
    risk = lead = None
    try:
        risk = movement(before, after, changes, result_today(measure.id, alternative), progress)
        is_today = any(barrier.care.is_impaired for one in (before, after) for barrier in one.barriers)
        name = f'"{measure.name}"' + ", with barriers as they stand," * is_today
        sentences = [f"{name} {from_to(risk.old, risk.new, measure.unit)}."]
        then, now = (target_words(CompiledStudy(one).under(alternative), measure, None) for one in (before, after))
        sentences += [f"Then: {then[0] or 'It had no target.'} Now: {now[0]}"] if now[0] and then != now else []
    except BowknotError:
        sentences = [f'"{measure.name}" has no result in one of the two versions.']
    if after.alternatives and (decision := briefing.decision(progress)).rival:
        words, lead = _verdict_then_and_now(before, after, changes, decision, progress)
        sentences.append(words)
    rows = movement_rows(
        before, after, changes, {"Share of the result's move": risk, "Share of the verdict's move": lead}
    )
    return Account(" ".join(sentences), rows, _method(changes, [one for one in (risk, lead) if one]))


def _verdict_then_and_now(
    before: Study, after: Study, changes: list[Change], decision: Decision, progress: Progress
) -> tuple[str, Movement | None]:
    now = recommended(decision)
    try:
        earlier = decided(before, decision.plan or Plan(), decision.risk.id if decision.risk else None)
        then = recommended(earlier)
    except BowknotError:
        return f"There was no verdict then. Now the best choice is {set_words(decision, now.best)}.", None
    lead_in = "The best choice" + " within the budget" * (then.is_by_budget and now.is_by_budget)
    words, other = f"{lead_in} is still {set_words(decision, now.best)}.", now.next_best
    if not now.is_same(then):
        words = f"{lead_in} was {set_words(earlier, then.best)}, and is now {set_words(decision, now.best)}."
        if then.is_by_budget and now.is_by_budget:
            words = f"{lead_in} has changed: {exchange_words(then.best, now.best)}."
        other = then.best
    # A lead cannot be followed where one of the two is new, or what they are judged by has changed.
    with suppress(BowknotError):
        if other is not None and earlier.unit == decision.unit:
            lead = movement(before, after, changes, lead_of(now.best, other, decision), progress)
            old, new = (format_quantity(value, decision.unit, 3) for value in (lead.old, lead.new))
            rival = set_words(decision, other)
            if other[1:]:
                rival = "the next best set" if now.is_same(then) else "the former set"
            return words + f" Its lead over {rival} went from {old} to {new}." * lead.has_moved, lead
    return words, None


def _method(changes: list[Change], movements: list[Movement]) -> str:
    if any(one.parts is None for one in movements):
        return "Some of these changes give no result without the others, so their shares cannot be told apart."
    is_exact = sum(not one.is_only_words for one in changes) <= MOST_IN_EVERY_ORDER
    orders = "all orders in which they could have been made" if is_exact else "one order and its reverse"
    return (
        f"A share is the change's mean effect over {orders}. A negative one pulled the other way. Where changes nearly "
        "cancel, their effects are given in the result's own unit."
    )
