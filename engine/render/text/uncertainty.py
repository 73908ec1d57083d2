"""A simulation and its drivers, in words."""

import math

from ...analysis.monte_carlo import Simulation
from ...analysis.tails import Tails, has_tails
from ...analysis.tornado import Tornado
from ...formats.numbers import format_number, format_pair, format_percent, format_quantity
from ...models.base import PER_YEAR
from ...models.compiled import CompiledStudy
from ...study.criteria import Criterion
from .speech import how_often_right, one_in


def skew_note(run: Simulation, best: float) -> str:
    """Why a best estimate can lie outside its own range; empty where it does not."""
    if not run.sd or run.p05 <= best <= run.p95:
        return ""
    side = "below" if best < run.p05 else "above"
    mean = format_number(run.mean)
    return f"The best estimate is {side} this range, as the inputs' ranges are lopsided. The mean is {mean}."


def tornado_sentence(drivers: Tornado) -> str:
    widest = drivers.swings[0]
    ends = format_pair(widest.low, widest.high, drivers.measure.unit, 3)
    return f'"{widest.parameter.title}" matters most: from its low end to its high end, the result goes from {ends}.'


def exceedance_sentences(compiled: CompiledStudy, run: Simulation, limit: float) -> list[str]:
    """For the average and, where the model has that, for a single year."""
    measure, share = run.measure, run.share_above(limit)
    subject, stated = f'"{measure.name}"', format_quantity(limit, measure.unit, 6)
    if has_tails(measure):
        subject = "The average at today's ages" if compiled.models[measure.model].ages else "The long-run average"
    if not run.uncertain_inputs:
        words = [f"{subject} is {'above' if share else 'not above'} {stated}, and no input has a range."]
    elif 0 < share < 1:
        words = [f"{subject} exceeds {stated} with a chance of {format_percent(share)}."]
    else:
        words = [f"{subject} exceeds {stated} in {'all' if share else 'none'} of {run.plan.samples:,} trials."]
    if has_tails(measure):
        tails = Tails(compiled, measure.id)
        chance, at_best = tails.year_exceeds(limit), tails.year.exceeds(limit)
        amount, rarity = format_quantity(limit, measure.amount_unit, 6), one_in(chance, PER_YEAR, 2)
        aside = f" ({rarity})" * bool(rarity)
        words.append(f"A single year brings more than {amount} with a chance of {_chance(chance)}{aside}.")
        if not math.isclose(chance, at_best, rel_tol=0.2):
            words.append(f"The best estimates alone would say {_chance(at_best)}.")
    return words


def _chance(chance: float) -> str:
    return format_percent(chance) if chance >= 1e-3 or not chance else format_number(chance, 2)


def criterion_sentence(tails: Tails, criterion: Criterion) -> str:
    ratio, share = tails.against(criterion)
    name = f'"{criterion.name or "the criterion"}"'
    if ratio > 1:
        words = f"The curve crosses {name}, by up to a factor of {format_number(ratio, 2)}"
    else:
        words = f"At the best estimates the curve stays under {name}"
    return f"{words}." if share is None else f"{words}. It crosses it {how_often_right(share)}."


def year_rows(tails: Tails) -> list[dict[str, str]]:
    """One year's total, at the best estimates: what is exceeded only so rarely."""
    heading = f"Total ({tails.measure.amount_unit})" if tails.measure.amount_unit else "Total"
    return [
        {"Exceeded at most once in": f"{format_number(years)} years", heading: format_number(total, 3)}
        for years in (2, 10, 100, 1000, 10_000, 100_000)
        for total in [tails.year.tail(1 - 1 / years)[0]]
    ]
