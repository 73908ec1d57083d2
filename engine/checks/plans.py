"""Questions about an alternative whose dates or prices can be read in two ways."""

import math
from collections.abc import Iterator
from functools import partial

from ..edits.elements import put
from ..formats.numbers import format_count, format_quantity
from ..study.alternatives import Alternative, Renewal
from ..study.equipment import Component
from ..study.purchases import COULD_BE_THE_PRICE
from ..study.schema import Study
from .doubt import Doubt


def doubts(study: Study) -> Iterator[Doubt]:
    for alternative in study.alternatives:
        dated = [renewal for renewal in alternative.renewals if renewal.age is None]
        for component in study.each(Component, dict.fromkeys(renewal.component for renewal in dated)):
            first = min((renewal for renewal in dated if renewal.component == component.id), key=alternative.date_of)
            yield from _replaced_before_the_start(alternative, component, first)
            yield from _new_life_before_the_replacement(alternative, component, first)
        yield from _package_price(study, alternative)


def with_cost(alternative_id: str, field: str, cost: float, study: Study) -> Study:
    """A range on the cost is scaled along, unless the cost changes its sign."""
    alternative = study.find(Alternative, alternative_id)
    if not isinstance(held := getattr(alternative, field), str):
        return put(study, alternative.changed(**{field: cost}))
    parameter = study.parameter(held)
    return put(study, parameter.scaled_to(cost) if cost * (parameter.value or 0) > 0 else parameter.fixed_at(cost))


def _when(years: float) -> str:
    return f"after {format_count(years, 'year')}" if years else "now"


def _replaced_before_the_start(alternative: Alternative, component: Component, renewal: Renewal) -> Iterator[Doubt]:
    date, start = alternative.date_of(renewal), alternative.starts_after
    if date < start:
        renewals = [other.changed(after=None) if other == renewal else other for other in alternative.renewals]
        yield Doubt(
            "early replacement",
            f"{alternative.id}:{component.id}",
            f'"{alternative.title}" starts {_when(start)}. When does it replace "{component.title}"?',
            _when(date).capitalize(),
            "When it starts",
            (alternative.key,),
            lambda study: put(study, alternative.changed(renewals=renewals)),
            bears_on="totals",
        )


def _new_life_before_the_replacement(
    alternative: Alternative, component: Component, renewal: Renewal
) -> Iterator[Doubt]:
    date, life = alternative.date_of(renewal), {component.scale, component.shape, component.age, component.rate}
    if date > alternative.starts_after and any(override.parameter in life for override in alternative.overrides):
        yield Doubt(
            "early new life",
            f"{alternative.id}:{component.id}",
            f'"{alternative.title}" replaces "{component.title}" {_when(date)}, and changes its life or its age. '
            "Does that change hold for the old one too?",
            "Yes, from the start",
            "No, start the alternative with the replacement",
            (alternative.key,),
            lambda study: put(study, alternative.changed(starts_after=math.ceil(date))),
            bears_on="totals",
        )


def _package_price(study: Study, combination: Alternative) -> Iterator[Doubt]:
    own = study.amount(combination.capital_cost) if combination.members else None
    members = (member for member in study.members(combination) if member.id != combination.id) if own else ()
    theirs = sum(study.amount(member.capital_cost) or 0 for member in members)
    if own and 0 < COULD_BE_THE_PRICE * theirs <= own:
        price, listed = (format_quantity(amount, study.economics.currency, 6) for amount in (own, theirs))
        yield Doubt(
            "package price",
            combination.id,
            f'"{combination.title}" costs {price}. Is that on top of its members\' {listed}?',
            "Yes, it is extra",
            "No, it is the price of all. Keep only the difference",
            (combination.key,),
            partial(with_cost, combination.id, "capital_cost", own - theirs),
            bears_on="totals",
        )
