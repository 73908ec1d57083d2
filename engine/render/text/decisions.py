"""A decision's results as rows of text, for pages and the report."""

import math
from collections.abc import Mapping

import numpy as np

from ...decisions.budget.portfolio import Portfolio
from ...decisions.comparison import Comparison
from ...decisions.decision import Appraisal, Decision
from ...decisions.replacement import Replacement
from ...decisions.risk_matrix import Placement
from ...decisions.switching import SwitchPoint
from ...formats.changes import factor_words
from ...formats.numbers import format_count, format_number, format_pair, format_percent, format_quantity
from ...formats.shown import look_of, shown_number
from ...sheets.changes import change_words, changes_of, subject_title
from ...study.alternatives import Alternative, Override
from ...study.errors import BowknotError
from ...study.fault_trees import Forced
from ...study.parameters import Parameter
from ...study.records import Model
from ...study.schema import Study
from ...study.units import conversion
from ...working.subjects import Result, Total
from .lead import traced
from .speech import listed
from .verdict import replacement_words

Rows = list[dict[str, str]]
HELP = {
    "Chance of being best": "The share of trials in which no other alternative does better.",
    "Behind the best, on average": "How much worse it does, on average, than whichever is best in each trial.",
    "Benefit / cost": "The losses that it averts over what it costs, both against doing nothing.",
    "Reasonably practicable": "Yes, unless its net cost is over the stated multiple of the harm that it averts.",
    "Pays back in year": "Discounted, and at the best estimates.",
}


def _number(value: float, digits: int = 4) -> str:
    return "" if math.isnan(value) else format_number(value, digits)


def standing_rows(comparison: Comparison) -> Rows:
    rows = []
    for standing in comparison.standings:
        row, subject = {"Alternative": standing.alternative.title}, Result(standing.compiled, comparison.measure.id)
        row[f"Best estimate ({comparison.measure.unit})"] = traced(format_number(standing.value), subject)
        if (run := standing.simulation) and run.sd:
            row["5 to 95 %"] = format_pair(run.p05, run.p95, "", 3)
        rows.append(row)
    return rows


def _practicable(decision: Decision, one: Appraisal) -> str:
    if one.expected.harm_averted(decision.baseline.expected) < 0:
        return "No: it raises the harm"
    if idle := decision.not_worth_adding(one):
        return "No: " + listed(f'"{member.title}"' for member in idle) + " adds too little"
    return {True: "Yes", False: "No", None: ""}[decision.called_for(one)]


def _benefit_over_cost(decision: Decision, one: Appraisal) -> str:
    ratio = one.expected.benefit_cost_ratio(decision.baseline.expected)
    return "It adds to the losses" if ratio < 0 else _number(ratio, 3)


def appraisal_rows(decision: Decision) -> Rows:
    """The best first, and the unfinished last."""
    rows, sign, digits = [], decision.risk.sign if decision.risk else 1, 3 if decision.is_uncertain else 6
    for one in decision.ranking:
        what = decision.risk.name if decision.risk else "Total"
        row = {
            "Alternative": one.alternative.title
            if one in decision.eligible
            else f"{one.alternative.title} (ruled out)",
            f"{what} ({decision.unit})": traced(_number(sign * one.expected.total, digits), Total(decision, one)),
        }
        if decision.trials is not None:
            row["5 to 95 %"] = " to ".join(_number(end, 3) for end in sorted(sign * end for end in one.span or ()))
            row["At best estimates"] = traced(
                _number(sign * one.best.total, digits), Total(decision, one, averaged=False)
            )
            row["Chance of being best"] = format_percent(decision.probability_best[one])
            row["Behind the best, on average"] = _number(decision.regrets.get(one, math.nan), 2)
        if not decision.risk and one is not decision.baseline:
            row["Benefit / cost"] = _benefit_over_cost(decision, one)
            if decision.weighs_harm:
                row["Reasonably practicable"] = _practicable(decision, one)
            row["Pays back in year"] = str(
                decision.payback(one) or ("not at the best estimates" if decision.is_uncertain else "never")
            )
        rows.append(row)
    return rows + [{"Alternative": f"{one.title} (unfinished)"} for one in decision.unfinished]


def frontier_rows(portfolio: Portfolio) -> Rows:
    unit = portfolio.decision.unit
    return [
        {
            f"Spend ({unit})": format_number(choice.spend, 6),
            f"Total ({unit})": format_number(choice.total),
            "Fund": "; ".join(one.title for one in choice.measures) or "Nothing",
        }
        for choice in portfolio.frontier
    ]


def replacement_rows(plans: list[Replacement], money: str, this_year: int | None = None) -> Rows:
    rows = []
    for plan in plans:
        row = {"Component": plan.component.title, "Age now": format_number(float(plan.life.age))}
        row["Replace it"] = replacement_words(plan, this_year)
        if age := plan.best_age:
            row["Best age"] = format_number(age, 3)
            row[f"Costs then ({money} a year)"] = format_number(float(plan.cost_at(np.array(age))))
        if plan.cost_without is not None:
            row[f"Run to failure ({money} a year)"] = format_number(plan.cost_without)
        rows.append(row)
    return rows


def flips_start(decision: Decision) -> str:
    others = "at their best estimates" if decision.trials is None else "with their ranges, as in the verdict"
    return f"Each input takes one exact value at a time, and the others stay {others}."


def switch_rows(points: list[SwitchPoint]) -> Rows:
    return [
        {
            "Input": point.parameter.title,
            "Now": input_words(point.parameter, point.parameter.value),
            "The ranking flips at": input_words(point.parameter, point.value),
            "The best is then": point.winner.title,
            "Within its range": {True: "yes", False: "no", None: "no range given"}[point.credible],
        }
        | (
            {"Without ranges, at": input_words(point.parameter, point.at_best_estimates)}
            if point.at_best_estimates
            else {}
        )
        for point in points
    ]


def category_rows(placements: Mapping[str, Placement]) -> Rows:
    """Each alternative's category, and the probability of each under uncertainty."""
    return [
        {"Alternative": name, "Category": placement.category.name, "Action": placement.category.action}
        | _chances(placement, placement.chances)
        for name, placement in placements.items()
    ]


def event_rows(placements: Mapping[str, Placement]) -> Rows:
    return [
        {
            "Alternative": name,
            "Event": event.name,
            "Per year": format_number(event.frequency),
            f"Severity ({placement.matrix.unit})": format_number(event.severity),
            "Category": event.category.name,
        }
        | _chances(placement, event.chances)
        for name, placement in placements.items()
        for event in placement.events
    ]


def _chances(placement: Placement, chances: tuple[float, ...]) -> dict[str, str]:
    categories = placement.matrix.categories
    return {f"Chance of {one.name}": format_percent(chance) for one, chance in zip(categories, chances, strict=True)}


def change_effects(study: Study) -> dict[str, str]:
    """For each row of the sheet of changes that is about a number: from what to what."""
    found = {}
    for one in study.alternatives:
        for row, change in changes_of(one).items():
            if isinstance(change, Override):
                parameter = study.parameter(change.parameter)
                try:
                    found[row] = f"{stated(parameter)} → {stated(change.applied_to(parameter))}"
                except BowknotError as error:
                    found[row] = str(error)
    return found


def change_rows(study: Study) -> Rows:
    effects, rows = change_effects(study), []
    for one in study.alternatives:
        own = [
            (subject_title(study, change), effects.get(row) or look_of(change_words(study, change)))
            for row, change in changes_of(one).items()
        ]
        own += [
            (study.find(Model, swap.model).title, f'"{study.find(Model, swap.replacement).title}" instead')
            for swap in one.swaps
        ]
        own += [(member.title, "all that it does") for member in study.each(Alternative, one.members)]
        own += [("Start", f"after {format_count(one.starts_after, 'year')}")] if one.starts_after else []
        own += [("Life", format_count(study.amount(one.life) or 0, "year"))] if one.life else []
        rows += [{"Alternative": one.title, "Input or part": what, "Change": how} for what, how in own]
    return rows


def stated(parameter: Parameter) -> str:
    """A parameter's value and range."""
    if parameter.derived and parameter.value is None:
        return "computed"
    if parameter.set_as == "times":
        return f"computed, {factor_words(parameter.value or 0).look}"
    if parameter.unit == "switch":
        return "on" if parameter.value else "off"
    if parameter.value is None:
        return "no value"
    ends = f" ({range_words(parameter)})" if parameter.range else ""
    ends += ", growing" if parameter.growth and parameter.value else ""
    return input_words(parameter, parameter.value) + ends


def input_words(parameter: Parameter, value: float | None) -> str:
    """A value for this input, in the unit that its best estimate is shown in."""
    unit, factor = _shown_unit(parameter)
    words = format_quantity(None if value is None else value / factor, unit, _digits_for((value or 0) / factor))
    return words.removesuffix("s") if words == f"1 {unit}" and conversion(unit, "hours") else words


def range_words(parameter: Parameter) -> str:
    """In the unit that its best estimate is shown in."""
    factor = _shown_unit(parameter)[1]
    low, high = (end / factor for end in parameter.range or ())
    return format_pair(low, high, "", _digits_for(low, high))


def _digits_for(*values: float) -> int:
    """Numbers that look typed keep their digits. Those from a conversion or a fit get as many as a result."""
    return 6 if all(float(f"{value:.6g}") == float(f"{value:.12g}") for value in values) else 4


def _shown_unit(parameter: Parameter) -> tuple[str, float]:
    """The unit, and how many of the parameter's own make one of it."""
    if parameter.unit == "fraction":
        return "%", 0.01
    unit = next(iter(shown_number(parameter.value, parameter.unit).units), parameter.unit)
    return unit, conversion(unit, parameter.unit) or 1


def describe(study: Study, forced: Forced) -> str:
    return f"{study.node(forced.node).title}: {'always' if forced.occurs else 'never'}"


def only_singles(decision: Decision) -> str:
    """For what does not look at sets, where a budget decides."""
    has_budget = decision.study.economics.budget is not None and not decision.risk
    return "This takes each alternative alone, and says nothing of the best set within the budget." * has_budget
