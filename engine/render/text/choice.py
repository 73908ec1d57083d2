"""A decision at a glance: what to do, what it saves and costs, and how sure that is."""

import math
from collections.abc import Sequence

from ...decisions.budget.menu import capital_of
from ...decisions.budget.portfolio import Portfolio
from ...decisions.decision import Appraisal, Decision
from ...decisions.kept import within_its_budget
from ...decisions.years import Years
from ...formats.numbers import format_count, format_percent, format_quantity
from ...models.base import Measure
from ...models.today import impairments
from ...study.alternatives import Alternative
from ...study.purchases import purchases
from ...working.subjects import Saving, Total
from .lead import KeyFigure, Lead, Status, quantity_figure
from .speech import listed
from .verdict import funding, verdict_sentences

_MOST_NAMED = 2
NO_CHOICE = Lead("No verdict yet", tuple(KeyFigure(label, "–") for label in ("It saves", "It costs", "Yearly loss")))


def choice_lead(decision: Decision) -> Lead:
    """The best set where the study has a budget, and otherwise the best alternative."""
    if portfolio := within_its_budget(decision):
        return _set_lead(portfolio)
    first, *reservations = verdict_sentences(decision)
    if any(math.isnan(contender.best.total) for contender in decision.contenders):
        return Lead("The alternatives cannot be ranked", remarks=(first,), warnings=decision.warnings)
    if decision.risk:
        remarks = ("Costs are left aside." if decision.counting.counts else "Nothing has a money value yet.",)
        figures = _risk_figures(decision, decision.risk)
        return Lead(_risk_verdict(decision), figures, None, (*remarks, *reservations), decision.warnings)
    status = Status("A safer one is worth its cost", "doubt") if decision.safer_within_reach else None
    return Lead(_money_verdict(decision), _money_figures(decision), status, tuple(reservations), decision.warnings)


def _names(alternatives: Sequence[Alternative], noun: str) -> str:
    if len(alternatives) > _MOST_NAMED:
        return format_count(len(alternatives), noun)
    return listed(f'"{alternative.title}"' for alternative in alternatives)


def _leaders(decision: Decision) -> str:
    return _names([leader.alternative for leader in decision.leaders], "alternative")


def _money_verdict(decision: Decision) -> str:
    winner = decision.winner
    if not decision.contenders[1:]:
        return "There is no alternative to compare yet"
    if decision.leaders[1:]:
        return f"{_leaders(decision)} cost the same"
    if winner is decision.baseline and winner.alternative not in decision.study.alternatives:
        return "Do nothing"
    return f"Choose {_leaders(decision)}"


def _risk_verdict(decision: Decision) -> str:
    if not decision.contenders[1:]:
        return "There is no alternative to compare yet"
    return f"{_leaders(decision)} {'tie' if decision.leaders[1:] else 'is best'}, costs aside"


def _period(decision: Decision) -> str:
    economics = decision.study.economics
    return f"over {format_count(economics.years, 'year')}, at {format_percent(economics.discount_rate)}"


def _money_figures(decision: Decision) -> tuple[KeyFigure, ...]:
    winner, baseline, rival = decision.winner, decision.baseline, decision.rival
    figures = [
        quantity_figure("It costs in all", winner.expected.total, decision.unit, _period(decision)).of(
            Total(decision, winner)
        )
    ]
    if winner is not baseline:
        if baseline in decision.eligible:
            saving = baseline.expected.total - winner.expected.total
            figures = [
                quantity_figure("It saves", saving, decision.unit, _period(decision)).of(
                    Saving(decision, winner, baseline)
                )
            ]
        figures.append(_price(decision, winner.alternative))
    figures.append(_yearly_loss(decision, winner))
    if decision.trials is not None and rival:
        figures.append(_chance_of_being_best(decision, rival))
    if rival:
        margin = rival.expected.total - winner.expected.total
        behind = quantity_figure("The next best costs more by", margin, decision.unit, rival.alternative.title)
        figures.append(behind.of(Saving(decision, winner, rival)))
    return tuple(figures[:4])


def _chance_of_being_best(decision: Decision, rival: Appraisal) -> KeyFigure:
    chance = format_percent(decision.probability_best[decision.winner])
    return KeyFigure("Chance that it is best", chance, f"next: {rival.alternative.title}")


def _price(decision: Decision, alternative: Alternative) -> KeyFigure:
    """At the best estimates, as it was typed."""
    study = decision.study
    capital = capital_of(study, alternative)
    running = sum(study.amount(member.running_cost) or 0 for member in study.members(alternative))
    when = f"after {format_count(alternative.starts_after, 'year')}" if alternative.starts_after else "now"
    if running and not capital:
        return quantity_figure("It costs", running, f"{decision.unit} per year", "and needs no capital")
    notes = ["in capital" if alternative.members or alternative.renewals else when]
    if life := study.amount(alternative.life):
        notes.append(f"lasts {format_count(life, 'year')}")
    if running:
        notes.append(f"plus {format_quantity(running, decision.unit, 3)} a year")
    has_range = any(isinstance(held, str) and study.parameter(held).shape for held in purchases(study, alternative))
    label = "It costs, at the best estimate" if has_range else "It costs"
    return quantity_figure(label, capital, decision.unit, ", ".join(notes))


def _loss_in_year(appraisal: Appraisal, year: int) -> float:
    """The undiscounted losses of one year, counted from 0, at the best estimates."""
    total = 0.0
    for entry in appraisal.option.entries():
        if not entry.line.is_outlay and isinstance(entry.years, Years) and entry.years.start <= year < entry.years.end:
            total += float(entry.amounts[min(year - entry.years.start, len(entry.amounts) - 1), 0])
    return total


def _yearly_loss(decision: Decision, chosen: Appraisal) -> KeyFigure:
    """In the first year in which all of the choice is in place."""
    last_year = math.ceil(decision.study.economics.years) - 1
    year = min(last_year, max((int(member.starts_after) for member in chosen.option.alternatives), default=0))
    before, after = (
        format_quantity(_loss_in_year(side, year), decision.unit, 3) for side in (decision.baseline, chosen)
    )
    note = f"in year {year + 1}" if year else "in the first year"
    if impairments(decision.study):
        note += ", as designed"
    return KeyFigure("Yearly loss", after if before == after else f"{before} → {after}", note)


def _risk_figures(decision: Decision, risk: Measure) -> tuple[KeyFigure, ...]:
    winner, rival = decision.winner, decision.rival
    shown = dict.fromkeys(side for side in (winner, decision.baseline, rival) if side)
    note = risk.name if decision.trials is None else f"{risk.name}, on average"
    figures = [
        quantity_figure(side.alternative.title, risk.sign * side.expected.total, risk.unit, note) for side in shown
    ]
    if decision.trials is not None and rival:
        figures.append(_chance_of_being_best(decision, rival))
    return tuple(figures)


def _set_lead(portfolio: Portfolio) -> Lead:
    decision, chosen = portfolio.decision, portfolio.chosen
    budget, (sentence, warnings) = format_quantity(portfolio.budget, decision.unit, 6), funding(portfolio)
    figures = [_yearly_loss(decision, portfolio.appraisal)]
    if chosen.measures:
        gain = "It saves" if portfolio.saving >= 0 else "It costs more than doing nothing"
        saving = Saving(decision, portfolio.appraisal, decision.baseline)
        figures[:0] = (
            quantity_figure(gain, abs(portfolio.saving), decision.unit, _period(decision)).of(saving),
            quantity_figure("It spends", chosen.spend, decision.unit, f"of {budget}", digits=6),
        )
        if portfolio.chance_of_paying is not None:
            figures.append(KeyFigure("Chance that it pays for itself", format_percent(portfolio.chance_of_paying)))
    status = None if portfolio.proven else Status("Searched, not proven", "doubt")
    if portfolio.still_called_for and decision.weighs_harm:
        status = Status("A safer set is worth its cost", "doubt")
    is_told_in_full = 0 < len(chosen.measures) <= _MOST_NAMED and portfolio.saving >= 0
    verdict = f"With {budget}, fund {_names(chosen.measures, 'measure') or 'nothing'}"
    return Lead(verdict, tuple(figures), status, () if is_told_in_full else (sentence,), warnings)
