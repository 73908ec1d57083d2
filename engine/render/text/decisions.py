"""A comparison's results as rows of text, for pages and the report."""

import math
from collections.abc import Mapping

from ...decisions.decision import Decision
from ...decisions.risk_matrix import Placement
from ...decisions.switching import SwitchPoint
from ...formats.numbers import format_number, format_percent, format_quantity
from ...study.fault_trees import Forced
from ...study.parameters import Parameter
from ...study.schema import Study

Rows = list[dict[str, str]]
HELP = {
    "Chance of being best": "The share of trials in which no other alternative does better.",
    "Expected regret": "How much worse it does, on average, than the alternative that is best in each trial.",
    "Benefit / cost": "The risk averted, in money, over the extra cost; both against the baseline, as present values.",
    "ALARP": "As low as reasonably practicable: a measure is called for unless its cost is out of proportion.",
    "Dominated": "Another alternative is no worse in cost and in risk, and better in one.",
}


def _number(value: float) -> str:
    return "" if math.isnan(value) else format_number(value)


def standing_rows(decision: Decision) -> Rows:
    rows = []
    for position, standing in enumerate(decision.standings):
        row = {
            "Alternative": standing.alternative.title,
            f"Best estimate ({decision.comparison.measure.unit})": format_number(standing.value),
        }
        if (run := standing.simulation) and decision.probability_best and decision.regrets:
            row["5 to 95 %"] = f"{format_number(run.p05, 3)} to {format_number(run.p95, 3)}"
            row["Chance of being best"] = format_percent(decision.probability_best[position])
            row["Expected regret"] = format_quantity(decision.regrets[position], decision.unit, 3)
        rows.append(row | {"Notes": standing.alternative.notes})
    return rows


def money_rows(decision: Decision) -> Rows:
    currency = decision.study.economics.currency
    unit = decision.comparison.measure.priced_unit
    rows = []
    for appraisal in decision.appraisals:
        row = {
            "Alternative": appraisal.standing.alternative.title,
            f"Present cost ({currency})": _number(appraisal.outlay),
            f"Cost per unit of {unit} averted ({currency})": _number(appraisal.cost_per_unit_averted),
        }
        if decision.weighs_costs:
            row[f"Total with the risk ({currency})"] = _number(appraisal.total)
            row["Benefit / cost"] = _number(appraisal.benefit_cost_ratio)
            row["ALARP"] = {True: "Called for", False: "Not called for", None: ""}[appraisal.practicable]
        rows.append(row | {"Dominated": "yes" if appraisal.dominated else ""})
    return rows


def switch_rows(points: list[SwitchPoint]) -> Rows:
    return [
        {
            "Input": point.parameter.title,
            "Now": format_quantity(point.parameter.value, point.parameter.unit),
            "The ranking flips at": format_quantity(point.value, point.parameter.unit),
            "The best is then": point.winner.title,
            "Within its range": {True: "yes", False: "no", None: "it has none"}[point.credible],
        }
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


def differences(study: Study) -> list[dict[str, str]]:
    """One row for each thing that some alternative changes, with a column for each alternative."""
    rows: dict[tuple[str, str], dict[str, str]] = {}

    def row(space: str, element_id: str, baseline: str) -> dict[str, str]:
        start = {"What differs": study.index.elements[space, element_id].title, "In the baseline": baseline}
        return rows.setdefault((space, element_id), start | dict.fromkeys(columns.values(), "same"))

    titles = [alternative.title for alternative in study.alternatives]
    columns = {a.id: a.title if titles.count(a.title) == 1 else f"{a.title} ({a.id})" for a in study.alternatives}
    for alternative in study.alternatives:
        column = columns[alternative.id]
        for override in alternative.overrides:
            parameter = study.parameter(override.parameter)
            how = f"; uncertainty {override.uncertainty}d" if parameter.shape or override.low is not None else ""
            row(*parameter.key, stated(parameter))[column] = stated(override.applied_to(parameter)) + how
        for forced in alternative.forced:
            row("node", forced.node, "as modelled")[column] = "certain" if forced.occurs else "never"
        for swap in alternative.swaps:
            row("model", swap.model, "as modelled")[column] = study.index.elements["model", swap.replacement].title
    return list(rows.values())


def stated(parameter: Parameter) -> str:
    """A parameter's value and range."""
    if parameter.derived and parameter.value is None:
        return "computed"
    if parameter.unit == "switch":
        return "on" if parameter.value else "off"
    ends = f" ({format_number(parameter.low)} to {format_number(parameter.high)})" if parameter.range else ""
    return "no value" if parameter.value is None else format_quantity(parameter.value, parameter.unit, 6) + ends


def describe(study: Study, forced: Forced) -> str:
    return f"{study.node(forced.node).title}: {'certain' if forced.occurs else 'never'}"
