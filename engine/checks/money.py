"""Questions about what a total counts, and how."""

from collections.abc import Callable, Iterator
from functools import partial

from ..decisions.comparison import doing_nothing
from ..decisions.counting import Count, Counting, stand_ins
from ..decisions.later_growth import LaterGrowth
from ..decisions.years import LOW_RATE
from ..digits import format_given, format_number
from ..edits.elements import put
from ..formats.numbers import format_quantity
from ..models.compiled import CompiledStudy
from ..study.alternatives import Alternative, Override
from ..study.bow_ties import BowTie
from ..study.criteria import Economics
from ..study.equipment import EquipmentLosses
from ..study.fault_trees import OUTAGES, FaultTree
from ..study.purchases import COULD_BE_THE_PRICE, NEARLY_THE_PRICE, capital_and_replacements
from ..study.schema import Study
from ..suggest.availability import trees_with_repairs
from ..suggest.money import is_plainly_injury
from .doubt import Doubt, Edit, listed
from .plans import with_cost
from .same_loss import same_losses


def doubts(study: Study) -> Iterator[Doubt]:
    yield from _ranges_that_follow(study)
    is_weighing = study.alternatives or study.economics.valuations
    with_losses = [*study.models_of(EquipmentLosses), *(model for model in study.models_of(BowTie) if model.categories)]
    if not (is_weighing or len(with_losses) > 1):
        return
    compiled = CompiledStudy(study)
    counting = Counting(compiled, stand_ins(study))
    yield from same_losses(compiled, counting)
    if is_weighing and counting.counts:
        yield from _time_priced_as_a_count(study, counting.counts)
        yield from _replacements(study)
        yield from _the_same_as_doing_nothing(study)
        yield from _cost_of_doing_nothing(study, "running_cost", f"{study.economics.currency} per year")
        yield from _cost_of_doing_nothing(study, "capital_cost", study.economics.currency)
        yield from _wear(study)
        yield from _harms(study, counting.counts)


def _setting(change: Callable[[Economics], Economics]) -> Edit:
    return lambda study: study.changed(economics=change(study.economics))


def _changing(alternative_id: str, study: Study, **changes: object) -> Study:
    return put(study, study.find(Alternative, alternative_id).changed(**changes))


def _time_priced_as_a_count(study: Study, counts: list[Count]) -> Iterator[Doubt]:
    with_repairs = trees_with_repairs(study)
    for count in counts:
        if count.measure.unit == "probability" and count.measure.model in with_repairs:
            tree = study.find(FaultTree, count.measure.model)
            money = format_quantity(study.amount(count.money), study.economics.currency, 6)
            yield Doubt(
                "share of the time",
                tree.id,
                f'"{tree.title}" is a share of the time, not a count. What costs {money}?',
                "A whole year of being down",
                "Each outage. A cost for each hour can then be given under What counts",
                (tree.key,),
                partial(_priced_by_the_outage, tree.id),
                bears_on="totals",
            )


def _priced_by_the_outage(tree_id: str, study: Study) -> Study:
    tree = study.find(FaultTree, tree_id).changed(gives_availability=True)
    valuations = [
        valuation.changed(measure=tree.measure_id(OUTAGES)) if valuation.measure == tree_id else valuation
        for valuation in study.economics.valuations
        if valuation.measure != tree.measure_id(OUTAGES)
    ]
    return put(study, tree).changed(economics=study.economics.changed(valuations=valuations))


def _replacements(study: Study) -> Iterator[Doubt]:
    for alternative in study.alternatives:
        amounts, is_extra = capital_and_replacements(study, alternative), alternative.capital_is_extra
        if amounts and not (is_extra and amounts[0] < COULD_BE_THE_PRICE * amounts[1]):
            capital, replacements = (format_quantity(amount, study.economics.currency, 6) for amount in amounts)
            answers = "Yes, it is paid once", "No, the capital is extra"
            yield Doubt(
                "replacement",
                f"{alternative.id}:{amounts[0] >= NEARLY_THE_PRICE * amounts[1]}",
                f'"{alternative.title}" costs {capital}. Does that pay for its replacement, at {replacements}?',
                answers[is_extra],
                answers[not is_extra],
                (alternative.key,),
                partial(_changing, alternative.id, capital_is_extra=not is_extra),
                bears_on="totals",
            )


def _the_same_as_doing_nothing(study: Study) -> Iterator[Doubt]:
    def changes_a_number(override: Override) -> bool:
        parameter = study.parameter(override.parameter)
        return override.factor not in (None, 1) or override.value not in (None, parameter.value)

    if any(alternative.stands_for_baseline for alternative in study.alternatives):
        return
    for alternative in (alternative for alternative in study.alternatives if alternative.has_costs):
        only_sets_numbers = alternative.overrides and alternative.changed(overrides=()).changes_nothing
        if only_sets_numbers and not any(map(changes_a_number, alternative.overrides)):
            yield Doubt(
                "doing nothing",
                alternative.id,
                f'"{alternative.title}" leaves every number as it is, yet has a cost. Is doing nothing free?',
                "Yes, it is free",
                f'No, doing nothing is "{alternative.title}"',
                (alternative.key,),
                partial(_changing, alternative.id, overrides=(), is_baseline=True),
                bears_on="totals",
            )


def _cost_of_doing_nothing(study: Study, field: str, unit: str) -> Iterator[Doubt]:
    nothing = doing_nothing(study)
    usual = study.amount(getattr(nothing, field)) or 0
    for measure in (one for one in study.alternatives if usual and not (one.changes_nothing or one.members)):
        own, goes_on = study.amount(getattr(measure, field)) or 0, getattr(measure, field) is None
        # A model that stands in for another is plainly bought instead of it.
        is_instead = field == "capital_cost" and bool(measure.swaps) and not goes_on
        if (goes_on or 0 < own < usual) and not is_instead:
            answers = "No, it is saved", "Yes, it is paid" if goes_on else "Yes, add it to this one's"
            yield Doubt(
                "cost goes on",
                f"{measure.id}:{field}:{goes_on}",
                f'"{nothing.title}" costs {format_quantity(usual, unit, 6)}. Is that paid under "{measure.title}" too?',
                answers[goes_on],
                answers[not goes_on],
                (measure.key,),
                partial(with_cost, measure.id, field, 0.0 if goes_on else own + usual),
                bears_on="totals",
            )


def _wear(study: Study) -> Iterator[Doubt]:
    economics = study.economics
    if not (study.alternatives and any(component.shape for component in study.components)):
        return
    subject, years = str(economics.counts_wear), format_given(economics.years)
    answers = "Yes, count it", "No, stop at the horizon"
    if not economics.counts_wear:
        question = f"Should the state that components are left in after {years} years count?"
        answers = "No, stop counting there", "Yes, count what is left"
    elif (growth := LaterGrowth.fastest(study)).is_slowed:
        subject, names = "growth", listed(parameter.title for parameter, _ in growth.factors)
        stated, counted = (f"{format_number(100 * rate, 3)} %" for rate in (growth.stated, growth.counted))
        question = (
            f"Growth of {stated} a year in {names} cannot go on for ever at this discount rate, so a saving depends "
            f"on the years counted. Should wear after the {years} years count?"
        )
        answers = f"Yes, with growth slowed to {counted} a year from then on", answers[1]
    elif economics.discount_rate < LOW_RATE:
        question = f"What wear costs after the {years} years is hardly discounted. Should it count?"
    elif any(part.on_failure == "patch" and part.shape for part in study.components):
        question = (
            f"What wear costs after the {years} years keeps rising for a part that is repaired as old. Should it count?"
        )
    else:
        return
    yield Doubt(
        "wear",
        subject,
        question,
        *answers,
        tuple(component.key for component in study.components if component.shape),
        _setting(partial(Economics.changed, counts_wear=not economics.counts_wear)),
        bears_on="totals" if economics.counts_wear else "verdict",
    )


def _harms(study: Study, counts: list[Count]) -> Iterator[Doubt]:
    marked = {mark.measure for mark in study.economics.harms}
    for count in counts if study.economics.disproportion > 1 and study.alternatives else ():
        measure = count.measure
        is_injury = is_plainly_injury(f"{measure.name} {measure.unit}")
        if measure.id in marked or measure.is_commercial or (is_injury and count.is_harm):
            continue
        if is_injury or count.is_harm or not any(other.is_harm for other in counts):
            answers = "No, it is a commercial loss", "Yes, it is harm"
            yield Doubt(
                "harm",
                measure.id,
                f'Is "{measure.name}" harm to people or the environment? Harm justifies spending more than it saves.',
                answers[count.is_harm],
                answers[not count.is_harm],
                (("model", measure.model),),
                _setting(partial(Economics.marking, measure=measure.id, is_harm=not count.is_harm)),
                _setting(partial(Economics.marking, measure=measure.id, is_harm=count.is_harm)),
                bears_on="verdict",
            )


def _ranges_that_follow(study: Study) -> Iterator[Doubt]:
    """In older studies, a value that an alternative gives an input takes the baseline's range along."""
    for alternative in study.alternatives:
        following = [override for override in alternative.overrides if _takes_a_range(study, override)]
        if following:
            names = listed(study.parameter(override.parameter).title for override in following)
            exact = [one.changed(uncertainty="replace") if one in following else one for one in alternative.overrides]
            yield Doubt(
                "range follows",
                alternative.id,
                f'Under "{alternative.title}", is the new value of {names} as uncertain as the baseline\'s?',
                "Yes, the range scales with it",
                "No, it is exactly as typed",
                (alternative.key,),
                partial(_changing, alternative.id, overrides=tuple(exact)),
                bears_on="ranges",
            )


def _takes_a_range(study: Study, override: Override) -> bool:
    parameter = study.parameter(override.parameter)
    is_new_value = override.value not in (None, 0, parameter.value)
    return is_new_value and override.uncertainty == "scale" and parameter.shape is not None
