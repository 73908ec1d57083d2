"""What a board is told: the recommendation, the whole risk, the price, the assumptions, how sure, and the flips."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...analysis.tornado import Tornado
from ...checks import open_checks
from ...decisions.budget.menu import capital_of
from ...decisions.budget.portfolio import Portfolio
from ...decisions.decision import Appraisal, Decision
from ...decisions.ledger import CAPITAL, TOTAL
from ...decisions.switching import REACH, margin_tornado
from ...formats.numbers import format_count, format_number, format_percent, format_quantity, format_span, format_whole
from ...models.today import impairments
from ...study.alternatives import Alternative
from ...study.parameters import Parameter
from ...study.schema import Study
from ..briefing import CAUSES, DECISION, RISK, SUMMARY, SURENESS, Briefing, Step
from ..charts.uncertainty import build_tornado
from ..text.decisions import flips_start, frontier_rows, stated, switch_rows
from ..text.grounds import grounds, weakness
from ..text.lead import MOST_FIGURES, KeyFigure, Lead, Status, quantity_figure
from ..text.ledger import ledger_rows
from ..text.result_table import Rows, result_rows
from ..text.speech import how_often_right
from ..text.verdict import other_sets
from .assumptions import money_values
from .deck import Statement
from .slide_text import shortened

RECOMMENDATION, WHOLE_RISK, PRICE, ASSUMPTIONS = "Recommendation", "The whole risk", "The price", "Assumptions"
FLIPS, DRIVERS = "What would flip it", "What would move it"
_MOST_ROWS, _MOST_SWINGS, _LONGEST_SOURCE, _FLIP_COLUMNS = 5, 6, 100, 5
_WEAK = {"illustrative": "illustrative", "unsourced": "without a source"}
_NO_RANGES = "Not known, as no input that matters has a range"
Maker = Callable[[Briefing], Statement]


def told(topic: str, step: Step) -> Statement:
    return Statement(topic, step.lead, step.picture, step.rows, step.notes, step.finding.warnings)


def agenda(briefing: Briefing, has_choice: bool) -> dict[str, Maker]:
    """By topic. A target that is not met comes before all else, and its slide names the choice too."""
    if not has_choice:
        return {WHOLE_RISK: _risk, CAUSES: causes, ASSUMPTIONS: _assumptions, SURENESS: spread, DRIVERS: drivers}
    first: dict[str, Maker] = {RECOMMENDATION: _recommendation, WHOLE_RISK: _risk_and_what_is_left}
    if not briefing.standing.meets_every_target:
        first = dict(reversed(first.items()))
    return first | {PRICE: _price, ASSUMPTIONS: _assumptions_of_choice, SURENESS: _sureness, FLIPS: _flips}


def _recommendation(briefing: Briefing) -> Statement:
    statement = told(RECOMMENDATION, briefing.step(SUMMARY if briefing.leads_with_choice else DECISION))
    if not briefing.decision().is_uncertain:
        statement = replace(
            statement, notes=(*statement.notes, "How sure this is cannot be said: no input has a range.")
        )
    if statement.lead.status is None and briefing.standing.targets:
        standing = briefing.standing
        tone = standing.risk_lead.status.tone if standing.risk_lead.status else "plain"
        return replace(statement, lead=replace(statement.lead, status=Status(standing.targets_verdict, tone)))
    return statement


def _risk(briefing: Briefing) -> Statement:
    return told(WHOLE_RISK, briefing.whole_risk(briefing.standing.risk_lead))


def _chosen(briefing: Briefing) -> Appraisal:
    return briefing.portfolio.appraisal if briefing.portfolio else briefing.decision().winner


def _acts(briefing: Briefing) -> bool:
    """Whether the recommendation is to do something."""
    portfolio, decision = briefing.portfolio, briefing.decision()
    return bool(portfolio.chosen.measures) if portfolio else decision.winner is not decision.baseline


def _period(study: Study) -> str:
    return f"over {format_count(study.economics.years, 'year')}"


def _risk_and_what_is_left(briefing: Briefing) -> Statement:
    standing, decision, statement = briefing.standing, briefing.decision(), _risk(briefing)
    lead, later = statement.lead, briefing.afterwards.results if _acts(briefing) else []
    if not standing.meets_every_target:
        choice = briefing.step(DECISION).lead.verdict
        lead = replace(lead, remarks=(f"{RECOMMENDATION}: {choice}.",))
    if not decision.risk:
        note = _period(briefing.study) + (", as designed" if impairments(briefing.study) else "")
        sides = {f'Losses under "{decision.baseline.alternative.title}"': decision.baseline}
        sides |= {"Losses with the recommendation": _chosen(briefing)} if later else {}
        losses = [
            quantity_figure(name, side.expected.losses, decision.unit, f"expected {note}")
            for name, side in sides.items()
        ]
        lead = replace(lead, figures=(*lead.figures[: MOST_FIGURES - len(losses)], *losses))
        if not standing.targets and standing.results[1:]:
            total = format_quantity(decision.baseline.expected.losses, decision.unit, 3)
            lead = replace(lead, verdict=f"{total} of expected losses {note}")
    if statement.rows or (later and standing.results[1:]):
        statement = replace(statement, picture=None, rows=result_rows(standing.results, later))
    return replace(statement, lead=lead)


def _cost_rows(study: Study, alternatives: Iterable[Alternative]) -> list[dict[str, str]]:
    money = study.economics.currency
    return [
        {
            "Measure": alternative.title,
            f"Capital ({money})": format_number(capital_of(study, alternative), 6),
            f"Running cost ({money} a year)": format_number(_running_cost(study, alternative), 6),
            "Starts": f"after {format_count(alternative.starts_after, 'year')}" if alternative.starts_after else "now",
        }
        for alternative in alternatives
    ]


def _running_cost(study: Study, alternative: Alternative) -> float:
    return sum(study.amount(member.running_cost) or 0 for member in study.members(alternative))


def _price(briefing: Briefing) -> Statement:
    decision, portfolio = briefing.decision(), briefing.portfolio
    study, money = decision.study, decision.study.economics.currency
    chosen, period = _chosen(briefing), _period(study)
    capital = portfolio.chosen.spend if portfolio else capital_of(study, chosen.alternative)
    figures = [quantity_figure("Capital", capital, money, "at the best estimates", digits=6)]
    verdict = f"{format_quantity(capital, money, 6)} of capital" if capital else "No capital"
    if decision.risk:
        if not any(alternative.has_costs for alternative in study.alternatives):
            return Statement(PRICE, Lead("No cost has been entered"))
        rows = _cost_rows(study, (side.alternative for side in decision.ranking))
        return Statement(PRICE, Lead(f"{verdict}, which the choice leaves aside", tuple(figures)), rows=rows)
    own, nothing = chosen.expected, decision.baseline.expected
    if (
        not math.isclose(mean := own.items[CAPITAL], best := chosen.best.items[CAPITAL], rel_tol=0.01)
        and best == capital
    ):
        figures[0] = figures[0]._replace(note=f"at best estimate; {format_quantity(mean, money, 3)} on average")
    figures.append(quantity_figure("All that is paid", own.outlay, money, f"{period}, in today's money"))
    if not _acts(briefing):
        figures.append(quantity_figure("Expected losses", own.losses, money, period))
        verdict += f", and {format_quantity(own.total, money, 3)} in all {period}"
    else:
        averted = nothing.losses - own.losses
        figures.append(
            quantity_figure(f"Losses that it {'averts' if averted >= 0 else 'adds'}", abs(averted), money, period)
        )
        year = decision.payback(chosen)
        figures.append(KeyFigure("It pays back", f"In year {year}" if year else "No", "at the best estimates"))
        verdict += f", paid back in year {year}" if year and capital else ""
    averaged = " and averaged over the inputs' ranges, so they can differ from best estimates" * decision.is_uncertain
    notes = [f"Totals are discounted at {format_percent(study.economics.discount_rate)} a year{averaged}."]
    lead = Lead(verdict, tuple(figures))
    if portfolio and portfolio.chosen.measures:
        if chance := portfolio.chance_of_overspending:
            notes.insert(0, f"The capital exceeds the budget {how_often_right(chance)}.")
        return Statement(PRICE, lead, rows=_cost_rows(study, portfolio.chosen.measures), notes=notes)
    return Statement(PRICE, lead, rows=ledger_rows(decision, averaged=True), notes=notes, ends_in_total=True)


def _by_swing(drivers: Tornado, subject: str) -> tuple[list[Parameter], str]:
    return [swing.parameter for swing in drivers.swings], f"The inputs whose ranges move {subject} most come first."


def _assumptions(briefing: Briefing) -> Statement:
    inputs = [parameter for parameter in briefing.study.parameters if not parameter.derived]
    return _resting_on(briefing, inputs, *_by_swing(briefing.drivers, f'"{briefing.measure.name}"'))


def _assumptions_of_choice(briefing: Briefing) -> Statement:
    decision, economics = briefing.decision(), briefing.study.economics
    weighty, order = _by_swing(briefing.drivers, f'"{briefing.measure.name}"')
    if not briefing.portfolio and (margins := margin_tornado(decision)):
        weighty, order = _by_swing(margins, "the choice")
        if not weighty:
            weighty = [point.parameter for point in briefing.flips[0]]
            order = "The inputs that are nearest to flipping the choice come first."
    statement = _resting_on(briefing, list(decision.inputs.values()), weighty, order)
    if decision.risk:
        return statement
    rate = f"discounted at {format_percent(economics.discount_rate)} a year"
    period = KeyFigure("Costs count for", format_count(economics.years, "year"), rate)
    lead = replace(statement.lead, figures=(period, *statement.lead.figures))
    return replace(statement, lead=lead, notes=(*statement.notes, " ".join(money_values(briefing.baseline))))


def _resting_on(briefing: Briefing, inputs: list[Parameter], weighty: Sequence[Parameter], order: str) -> Statement:
    """The `weighty` inputs are listed first, and `order` says what makes them so."""
    study, checks = briefing.study, open_checks(briefing.study)
    kinds, total = Counter(map(weakness, inputs)), format_whole(len(inputs))
    weak = " or ".join(words for kind, words in _WEAK.items() if kinds[kind])
    count = kinds["illustrative"] + kinds["unsourced"]
    verdict = f"{format_whole(count)} of {total} inputs {'is' if count == 1 else 'are'} {weak}"
    if count in (0, len(inputs)):
        verdict = f"Every input is {weak}" if count else "Every input has a source"
    ranged = sum(bool(given.family() or given.fuzzy or given.evidence) for given in inputs)
    figures = (
        KeyFigure("Inputs with a real source", format_whole(kinds[""]), unit=f"of {total}"),
        KeyFigure("Inputs with a range", format_whole(ranged), "any others count as exact", f"of {total}"),
        KeyFigure("Open checks", format_whole(len(checks)), "listed in the appendix" if checks else ""),
    )
    shown = list({given.stream: given for given in (*weighty, *inputs)}.values())[:_MOST_ROWS]
    notes = [f"Open check: {check.doubt.question} Assumed meanwhile: {check.doubt.assumed}." for check in checks[:1]]
    if weighty:
        notes.append(order)
    elif inputs[_MOST_ROWS:]:
        notes.append(f"These are the first {_MOST_ROWS} inputs, in no order of weight. The report has them all.")
    notes.append(grounds((), study.models))
    return Statement(
        ASSUMPTIONS,
        Lead(verdict, figures),
        rows=[_input_row(briefing.study.named_apart(given)) for given in shown],
        notes=notes,
    )


def _input_row(parameter: Parameter) -> dict[str, str]:
    source = shortened(" ".join(parameter.source.split()), _LONGEST_SOURCE) or "None given"
    return {"Input": parameter.title, "Best estimate (range)": stated(parameter), "Source": source}


def _sureness(briefing: Briefing) -> Statement:
    decision, portfolio, chosen = briefing.decision(), briefing.portfolio, _chosen(briefing)
    if decision.trials is None:
        return Statement(SURENESS, Lead(_NO_RANGES))
    chance = decision.probability_best[decision.winner]
    verdict = f"It comes out best {how_often_right(chance)}"
    figures = [KeyFigure("Chance that it is best", format_percent(chance))]
    if portfolio:
        verdict, figures = "No measure within the budget pays, on average", []
        if (paying := portfolio.chance_of_paying) is not None and portfolio.chosen.measures:
            verdict = f"It pays for itself {how_often_right(paying)}"
            figures = [KeyFigure("Chance that it pays for itself", format_percent(paying))]
    elif decision.leaders[1:]:
        verdict, figures = "The best alternatives tie", []
    other = decision.baseline if _acts(briefing) else decision.rival
    if other and other.trials and chosen.trials:
        gains = other.trials.items[TOTAL] - chosen.trials.items[TOTAL]
        against = f'against "{other.alternative.title}"'
        cases = {"Its gain in a bad case": 0.05, "Its gain in a good case": 0.95}
        values = np.quantile(gains, list(cases.values())).tolist()
        figures += [
            quantity_figure(name, value, decision.unit, against) for name, value in zip(cases, values, strict=True)
        ]
    trials = format_whole(decision.trials.shape[1])
    notes = [
        f"From {trials} trials of the inputs' ranges. One trial in 20 is worse than the bad case, and one is "
        "better than the good case. Inputs without a range count as exact."
    ]
    rows = _range_rows(decision, portfolio if _acts(briefing) else None)
    return Statement(SURENESS, Lead(verdict, tuple(figures)), rows=rows, notes=notes)


def _range_rows(decision: Decision, portfolio: Portfolio | None) -> Rows:
    sign, rows = decision.risk.sign if decision.risk else 1, []
    subject = decision.risk.name if decision.risk else f"Total cost {_period(decision.study)}"
    for side in (portfolio.appraisal, decision.baseline) if portfolio else decision.ranking:
        ends = sorted(sign * end for end in side.span or ())
        is_weighed = decision.study.economics.budget is None or decision.risk
        rows.append(
            {
                "Alternative": side.alternative.title,
                f"{subject}, on average": format_quantity(sign * side.expected.total, decision.unit, 3),
                "In 9 cases of 10": format_span(ends[0], ends[1], decision.unit) if ends else "the same",
                "Chance of being best": format_percent(decision.probability_best[side]) if is_weighed else "",
            }
        )
    return rows


def _flips(briefing: Briefing) -> Statement:
    if briefing.portfolio:
        return _other_budgets(briefing.portfolio)
    decision, (points, untried) = briefing.decision(), briefing.flips
    credible = len({point.parameter.stream for point in points if point.credible})
    verdict = f"{format_count(credible, 'input')}, within {'its own range' if credible == 1 else 'their own ranges'}"
    tried = " that was tried" if untried else ""
    if not credible:
        verdict = f"No single input{tried}" + (" within its range" if points else "")
    notes = [flips_start(decision), f"Not tried: {format_count(untried, 'input')} of least weight." if untried else ""]
    if not points:
        notes.append(f"Each was tried from 1/{format_number(REACH)} to {format_number(REACH)} times its value.")
        return Statement(FLIPS, Lead(verdict), notes=notes)
    rows = [dict(list(row.items())[:_FLIP_COLUMNS]) for row in switch_rows(points[:_MOST_ROWS])]
    if points[_MOST_ROWS:]:
        notes.append(f"These are {_MOST_ROWS} of {len(points)} flips: first those within a range, then the nearest.")
    if not credible and any(point.credible is None for point in points):
        # An input without a range cannot be said to be safe, so the nearest flip leads.
        name, _, then, *_ = rows[0].values()
        verdict = f'"{name}" at {then}'
    figures = tuple(
        KeyFigure(name, f"{now} → {then}", f'then "{winner}" is best')
        for name, now, then, winner, _ in (row.values() for row in rows[:2])
    )
    return Statement(FLIPS, Lead(verdict, figures), rows=rows, notes=[" ".join(filter(None, notes))])


def _other_budgets(portfolio: Portfolio) -> Statement:
    money, frontier = portfolio.decision.unit, portfolio.frontier
    figures, verdict = [quantity_figure("The budget", portfolio.budget, money, "", digits=6)], "Not a larger budget"
    if portfolio.chosen.spend:
        verdict = f"A budget under {format_quantity(portfolio.chosen.spend, money, 6)}"
        figures.append(quantity_figure("The best set needs", portfolio.chosen.spend, money, "", digits=6))
    if step := portfolio.next_step:
        more = step[0].spend - portfolio.budget
        verdict = f"Another {format_quantity(more, money, 6)} of budget"
        figures.append(quantity_figure("A better set needs another", more, money, "", digits=6))
        figures.append(quantity_figure("It would save a further", step[1], money, _period(portfolio.decision.study)))
    first = max(0, sum(choice.spend <= portfolio.budget for choice in frontier) - 3)
    notes = other_sets(portfolio), "These are the best sets for budgets near this one. Single inputs were not varied."
    return Statement(
        FLIPS, Lead(verdict, tuple(figures)), rows=frontier_rows(portfolio)[first:][:_MOST_ROWS], notes=notes
    )


def result(briefing: Briefing) -> Statement:
    return told(RISK, briefing.step(RISK))


def causes(briefing: Briefing) -> Statement:
    step = briefing.step(CAUSES)
    statement = told(CAUSES, step)
    is_said = step.finding.words.startswith(step.lead.verdict) and len(step.lead.figures) < 2
    notes = statement.notes if is_said else (step.finding.words, *statement.notes)
    return replace(statement, notes=notes, is_mainly_picture=True)


def spread(briefing: Briefing) -> Statement:
    step = briefing.step(SURENESS)
    return told(SURENESS, step) if step.picture else Statement(SURENESS, Lead(_NO_RANGES))


def drivers(briefing: Briefing) -> Statement:
    found = briefing.drivers
    # The step raises where the model is unfinished or too large, which says more than a lack of bars.
    if not (briefing.step(SURENESS).picture and found.swings):
        return Statement(DRIVERS, Lead(_NO_RANGES))
    unit, name = found.measure.unit, found.measure.name
    reaches = [(swing.parameter.title, sorted((swing.low, swing.high))) for swing in found.swings[:2]]
    note = "is the result over its range"
    figures = tuple(KeyFigure(title, format_span(low, high, unit), note) for title, (low, high) in reaches)
    designed = ", as designed," if briefing.shown.impaired(found.measure.model) else ""
    notes = [f'"{name}"{designed} with one input at a time at its low end and at its high end.']
    picture = (lambda _: build_tornado(found, _MOST_SWINGS)) if found.swings[1:] else None
    lead = Lead(f'"{found.swings[0].parameter.title}" matters most', figures)
    return Statement(DRIVERS, lead, picture, notes=notes, warnings=found.warnings)
