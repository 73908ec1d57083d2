"""A decision in sentences that can be said aloud."""

import math
from collections.abc import Sequence
from datetime import date
from functools import partial

from ...decisions.budget.menu import capital_of
from ...decisions.budget.portfolio import Portfolio
from ...decisions.comparison import Comparison
from ...decisions.counting import is_money
from ...decisions.decision import Appraisal, Decision
from ...decisions.replacement import Replacement
from ...formats.numbers import format_count, format_number, format_quantity, notation_for
from ...models.today import impairments
from ...study.alternatives import Alternative
from ...study.schema import Study
from .finding import Finding
from .speech import how_often_right, listed

_NAMED, _NOTABLE_SHARE = 4, 0.1


def _name(one: Appraisal | Alternative) -> str:
    return f'"{(one.alternative if isinstance(one, Appraisal) else one).title}"'


def verdict(decision: Decision) -> Finding:
    """What to do, what that gains, and how sure it is."""
    return Finding(" ".join(verdict_sentences(decision)), decision.warnings)


def verdict_sentences(decision: Decision) -> list[str]:
    """The choice, and then what speaks for another."""
    if any(math.isnan(one.best.total) for one in decision.contenders):
        return ["This result is undefined for some alternatives, so they cannot be ranked on it."]
    sentences = [_on_risk(decision) if decision.risk else _on_money(decision)]
    if (other := decision.winner_at_best_estimates) is not decision.winner:
        sentences.append(f"The best estimates alone would choose {_name(other)}.")
    chances = decision.probability_best
    if (
        decision.trials is not None
        and chances[likeliest := max(chances, key=chances.__getitem__)] > chances[decision.winner]
    ):
        sentences.append(f"{_name(likeliest)} is best more often, but does worse on average.")
    if decision.weighs_harm and decision.winner.expected.harm_averted(decision.baseline.expected) < 0:
        sentences.append(f"But it raises the harm, against {_name(decision.baseline)}.")
    if safer := decision.safer_within_reach:
        factor = format_number(decision.study.economics.disproportion)
        sentences.append(
            f"But risk must be as low as reasonably practicable (ALARP): {_name(safer)} is safer, "
            f"and its net cost is within {factor} times the gain."
        )
    sentences += [*_from_wear(decision), *_restoring(decision)]
    budget = None if decision.risk else decision.study.economics.budget
    if budget is not None and capital_of(decision.study, decision.winner.alternative) > budget:
        sentences.append(f"It is over the budget of {format_quantity(budget, decision.unit, 6)}.")
    return sentences


def _from_wear(decision: Decision) -> list[str]:
    """Where much of a saving lies past the horizon, which "over 20 years" would hide."""
    winner, baseline = decision.winner.expected, decision.baseline.expected
    later = baseline.after_the_horizon - winner.after_the_horizon
    if decision.risk or not later > _NOTABLE_SHARE * abs(baseline.total - winner.total) > 0:
        return []
    return [f"That counts {format_quantity(later, decision.unit, 3)} from after the horizon, as the components run on."]


def _restoring(decision: Decision) -> list[str]:
    """The totals take every barrier as designed, which one that is out is not."""
    compiled = decision.basis.baseline
    counts = [count for count in decision.counting.counts if compiled.impaired(count.measure.model)]
    if decision.risk or not counts or len(decision.contenders) < 2:
        return []
    names = dict.fromkeys(
        f'"{barrier.title}"' for count in counts for barrier in compiled.impaired(count.measure.model)
    )
    extra = 0.0
    for measure, money in ((count.measure, decision.study.amount(count.money) or 0) for count in counts):
        if (today := compiled.value_today(measure)) is not None:
            extra += (today - compiled.values(measure.id)[measure.id]) * money
    cost = format_quantity(extra, f"{decision.unit} per year", 3)
    return (
        [f"These totals have {listed(names)} restored: until then, losses are higher by {cost}."] if extra > 0 else []
    )


def _sureness(decision: Decision) -> str:
    if decision.trials is None or decision.leaders[1:]:
        return ""
    return f", and comes out best {how_often_right(decision.probability_best[decision.winner])}"


def _on_money(decision: Decision) -> str:
    winner, baseline, rival = decision.winner, decision.baseline, decision.rival
    period, digits = f"over {format_count(decision.study.economics.years, 'year')}", 3 if decision.is_uncertain else 4

    def money(amount: float) -> str:
        return format_quantity(amount, decision.unit, digits)

    if decision.baseline not in decision.eligible and not decision.leaders[1:]:
        lead = f"Doing nothing is ruled out. Choose {_name(winner)}. It costs"
        if rival is None:
            return f"{lead} {money(winner.expected.total)} in all {period}."
        margin = money(rival.expected.total - winner.expected.total)
        return f"{lead} {margin} less than {_name(rival)} {period}{_sureness(decision)}."
    if rival is None:
        state = "With every barrier as designed" if impairments(decision.study) else "As things stand"
        return f"{state}, all that counts costs {money(winner.expected.total)} {period}."
    if decision.leaders[1:]:
        return f"{listed(map(_name, decision.leaders))} cost the same: {money(winner.expected.total)} {period}."
    has_budget = decision.study.economics.budget is not None
    choose = f"Of the single alternatives, {_name(winner)} is best" if has_budget else f"Choose {_name(winner)}"
    if winner is baseline:
        lead = choose if has_budget or winner.alternative in decision.study.alternatives else "Do nothing"
        margin = money(rival.expected.total - winner.expected.total)
        return f"{lead}. It costs {margin} less than {_name(rival)} {period}{_sureness(decision)}."
    saving = money(baseline.expected.total - winner.expected.total)
    return f"{choose}. It saves {saving} {period}{_sureness(decision)}."


def _on_risk(decision: Decision) -> str:
    risk, winner = decision.risk, decision.winner
    assert risk

    other = decision.rival if winner is decision.baseline else decision.baseline
    values = {one: risk.sign * one.expected.total for one in (winner, other) if one}
    written = notation_for(values.values(), 3 if decision.is_uncertain else 4)
    unit = "" if risk.unit in ("", "probability") else f" {risk.unit}"
    least = written(values[winner]) + unit + " on average" * (decision.trials is not None)

    why = "Costs are left aside" if decision.counting.counts else "Nothing has a money value, so costs are left aside"
    if decision.leaders[1:]:
        return f'On "{risk.name}", {listed(map(_name, decision.leaders))} tie, at {least}. {why}.'
    against = f" against {written(values[other])} for {_name(other)}" if other else ""
    return f'On "{risk.name}", {_name(winner)} is best, at {least}{against}{_sureness(decision)}. {why}.'


def set_words(decision: Decision, alternatives: Sequence[Alternative]) -> str:
    return listed(map(_name, alternatives)) if alternatives else _name(decision.baseline)


def exchange_words(before: Sequence[Alternative], after: Sequence[Alternative]) -> str:
    """'add "A", and drop "B"'."""
    words = []
    for verb, these, those in (("add", after, before), ("drop", before, after)):
        if names := [_name(one) for one in these if one.id not in {other.id for other in those}]:
            words.append(f"{verb} {listed(names)}")
    return ", and ".join(words)


def _alarp_test(decision: Decision) -> str:
    factor = decision.study.economics.disproportion
    return "the harm that it averts" if factor == 1 else f"{format_number(factor)} times the harm that it averts"


def alarp_beside(portfolio: Portfolio) -> str:
    """A budget decides what is best to buy. It does not decide what is reasonably practicable."""
    if not portfolio.decision.weighs_harm:
        return ""
    test = _alarp_test(portfolio.decision)
    if names := list(map(_name, portfolio.still_called_for)):
        subject = "each" if names[1:] else "it"
        return (
            f"Left out, yet reasonably practicable: {listed(names)}. "
            f"Added to the best set, {subject} costs, net, no more than {test}."
        )
    return "No further measure is reasonably practicable beside the best set."


def alarp_sentence(decision: Decision) -> str:
    """Empty where no harm is weighed against costs."""
    judged = {one: called for one in decision.contenders if (called := decision.called_for(one)) is not None}
    if not (decision.weighs_harm and any(one.alternative.has_costs or one.alternative.members for one in judged)):
        return ""
    test = _alarp_test(decision)
    if names := [_name(one) for one, is_called in judged.items() if is_called]:
        subject = "Each" if names[1:] else "It"
        return f"Reasonably practicable: {listed(names)}. {subject} costs, net, no more than {test}, done alone."
    return f"None of these measures is reasonably practicable: each costs, net, more than {test}."


def funding(portfolio: Portfolio) -> Finding:
    """What to fund, what that gains, and how sure it is."""
    decision, chosen = portfolio.decision, portfolio.chosen
    money = partial(format_quantity, unit=decision.unit)
    words = f"With {money(portfolio.budget, digits=6)}, fund nothing: no measure within it pays for itself."
    if chosen.measures:
        period, chance = format_count(decision.study.economics.years, "year"), portfolio.chance_of_paying
        words = (
            f"With {money(portfolio.budget, digits=6)}, fund {listed(map(_name, chosen.measures))}. That spends "
            f"{money(chosen.spend, digits=6)} and saves {money(portfolio.saving, digits=3)} over {period}."
        )
        if portfolio.saving < 0:
            words = f"{words.rpartition(' and saves ')[0]}. It does not pay for itself, but doing nothing is ruled out."
        elif chance is not None:
            words += f" It pays for itself {how_often_right(chance)}."
    own = (portfolio.appraisal.trials or portfolio.appraisal.option).warnings
    return Finding(
        words, tuple(dict.fromkeys((*decision.left_out, *portfolio.warnings, *own, *decision.warnings_on_money)))
    )


def other_sets(portfolio: Portfolio) -> str:
    """What the best estimates would fund, and what more money would."""
    chosen, money, sentences = portfolio.chosen, partial(format_quantity, unit=portfolio.decision.unit), []
    if (other := portfolio.chosen_at_best_estimates) != chosen:
        sentences.append(f"The best estimates alone would {exchange_words(chosen.measures, other.measures)}.")
    if step := portfolio.next_step:
        more, change = (
            money(step[0].spend - portfolio.budget, digits=6),
            exchange_words(chosen.measures, step[0].measures),
        )
        sentences.append(f"Another {more} would save a further {money(step[1], digits=3)}: {change}.")
    else:
        sentences.append("More money would buy nothing better.")
    return " ".join(sentences)


def replacement_words(plan: Replacement, this_year: int | None = None) -> str:
    if plan.due_after is None:
        return f"No planned replacement pays: {plan.reason_against}"
    if plan.due_after < 0.05:
        return "Now"
    year = f" ({this_year + math.floor(_share_of_year_gone() + plan.due_after)})" if this_year else ""
    wait = round(plan.due_after, 1)
    return f"In {format_number(wait)} year{'' if wait == 1 else 's'}{year}"


def _share_of_year_gone() -> float:
    return (date.today().timetuple().tm_yday - 0.5) / 366


def replacement_sentence(plans: list[Replacement], this_year: int | None = None) -> str:
    due = sorted((plan for plan in plans if plan.due_after is not None), key=lambda plan: plan.due_after or 0)
    if not due:
        return "No planned replacement pays." if plans else ""
    first = (f'"{plan.component.title}" {replacement_words(plan, this_year).lower()}' for plan in due[:_NAMED])
    growth = " That leaves the growth of costs out." * any(plan.grows for plan in due)
    return f"Replace {listed(first)}.{growth}" + (f" {len(due) - _NAMED} more follow." if due[_NAMED:] else "")


def reliability_paradox(study: Study, comparison: Comparison) -> str:
    counted = [(s.frequency, s.value, s.alternative.title) for s in comparison.standings if s.frequency is not None]
    for rarer, loss, name in sorted(counted) if is_money(study, comparison.measure) else ():
        for commoner, lesser_loss, other in counted:
            if rarer < commoner * (1 - 1e-9) and loss > lesser_loss * (1 + 1e-9):
                return (
                    f'The more reliable system loses more: "{name}" fails {format_number(rarer)} times a year against '
                    f'{format_number(commoner)} for "{other}", but its failures cost more.'
                )
    return ""
