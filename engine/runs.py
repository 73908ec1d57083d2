"""What the command line and the Python API both ask for, as plain rows with their warnings."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .analysis.cut_sets import cut_sets
from .analysis.importance import DEFINITIONS, importance
from .analysis.monte_carlo import Plan, Simulation, simulate
from .analysis.tornado import tornado
from .decisions.comparison import compare
from .decisions.decision import Decision
from .edits.elements import with_values
from .models.compiled import CompiledStudy, MeasureFunction
from .study.schema import Study


@dataclass(frozen=True)
class Rows:
    by_id: dict[str, dict[str, Any]]
    warnings: tuple[str, ...]


def prepared(study: Study, alternative: str | None, values: Mapping[str, float] | None) -> CompiledStudy:
    """Under an alternative, and then with some parameters fixed."""
    baseline = CompiledStudy(study)
    return (
        CompiledStudy(with_values(study.under(alternative), values), baseline)
        if values
        else baseline.under(alternative)
    )


def trials(function: MeasureFunction, plan: Plan) -> tuple[dict[str, Simulation], list[str]]:
    runs = simulate(function, plan)
    warnings = [text for run in runs.values() for text in run.warnings]
    if any(not run.uncertain_inputs for run in runs.values()):
        warnings.append("No parameter has a range or a distribution, so every trial gives the same result.")
    return runs, warnings


def importance_rows(compiled: CompiledStudy, measure: str) -> Rows:
    ranked = importance(compiled, measure)
    return Rows(
        {event.id: {name: getattr(event, name) for name in DEFINITIONS} for event in ranked.events}, ranked.warnings
    )


def cut_set_summary(compiled: CompiledStudy, measure: str, wanted: int) -> tuple[dict[str, Any], tuple[str, ...]]:
    report = cut_sets(compiled, measure, wanted)
    top = [{"events": list(cut.events), "value": cut.value} for cut in report.top]
    return {"count": report.count, "by_order": list(report.by_order), "top": top}, (*report.warnings, *report.notes)


def tornado_rows(compiled: CompiledStudy, measure: str) -> Rows:
    found = tornado(compiled.function(measure))
    return Rows({swing.parameter.id: {"low": swing.low, "high": swing.high} for swing in found.swings}, found.warnings)


def comparison_rows(study: Study, measure: str, plan: Plan | None) -> Rows:
    comparison = compare(study, measure, plan, costs_aside=True)
    decision, rows = Decision(study, comparison), {}
    for standing, score in zip(comparison.standings, decision.scores, strict=True):
        row: dict[str, Any] = {"value": standing.value}
        if plan:
            row["probability_best"] = standing.probability_best
        if decision.weighs_costs:
            row["present_cost"] = score
        rows[standing.alternative.id] = row
    return Rows(rows, (*comparison.warnings, *(decision.assumptions if decision.weighs_costs else ())))
