"""What the command line and the Python API both ask for, as plain rows with their warnings."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .analysis.cut_sets import cut_sets
from .analysis.importance import DEFINITIONS, importance
from .analysis.monte_carlo import Plan, Simulation, simulate
from .analysis.tornado import tornado
from .checks import open_checks
from .decisions.budget.portfolio import Portfolio
from .decisions.comparison import compare
from .decisions.counting import count_of
from .decisions.decision import Appraisal, Decision
from .decisions.ledger import TOTAL
from .decisions.options import Basis, Option
from .decisions.replacement import replacement_warnings, replacements
from .edits.elements import with_values
from .models.base import PER_YEAR
from .models.compiled import CompiledStudy, MeasureFunction
from .study.alternatives import Alternative
from .study.schema import Study

NOTHING_VARIES = "No parameter has a range or a distribution, so every trial gives the same result."
Progress = Callable[[float], None] | None
"""It is told the share of the work that is done."""


@dataclass(frozen=True)
class Rows:
    by_id: dict[str, dict[str, Any]]
    warnings: tuple[str, ...]


def prepared(study: Study, alternative: str | None, values: Mapping[str, float] | None) -> CompiledStudy:
    """Under an alternative, and then with some parameters fixed."""
    baseline = CompiledStudy(study)
    if not values:
        return baseline.under(alternative)
    return CompiledStudy(with_values(study.under(alternative) if alternative else study, values), baseline)


def check_entries(study: Study) -> list[dict[str, Any]]:
    """`otherwise` has each result as designed that the other answer would change."""
    entries = []
    for check in open_checks(study):
        doubt = check.doubt
        entry: dict[str, Any] = {"id": doubt.id, "question": doubt.question, "assumed": doubt.assumed}
        entry |= {"other": doubt.other, "otherwise": {}}
        for effect in check.effects:
            if effect.alternative:
                results = entry.setdefault("otherwise_under", {}).setdefault(effect.alternative.id, {})
            else:
                results = entry.setdefault("otherwise_today" if effect.is_today else "otherwise", {})
            results[effect.measure.id] = effect.otherwise
        if check.verdicts:
            entry["otherwise_decision"] = {"best": check.verdicts[1].best.id, "totals": check.verdicts[1].totals}
        entries.append(entry)
    return entries


def trials(function: MeasureFunction, plan: Plan, progress: Progress = None) -> tuple[dict[str, Simulation], list[str]]:
    runs = simulate(function, plan, progress)
    warnings = [text for run in runs.values() for text in run.warnings]
    if any(not run.uncertain_inputs for run in runs.values()):
        warnings.append(NOTHING_VARIES)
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


def comparison_rows(study: Study, measure: str, plan: Plan | None, progress: Progress = None) -> Rows:
    comparison = compare(study, measure, plan, progress)
    has_costs = any(one.has_costs for one in study.alternatives)
    count = count_of(study, comparison.measure) if has_costs else None
    basis, rows, warnings = Basis(CompiledStudy(study), only=count), {}, list(comparison.warnings)
    for standing in comparison.standings:
        row: dict[str, Any] = {"value": standing.value}
        if plan:
            row["probability_best"] = standing.probability_best
        if count:
            row["present_cost"] = Option(basis, study.members(standing.alternative)).best[TOTAL]
        rows[standing.alternative.id] = row
    if count and not comparison.measure.unit.endswith(PER_YEAR):
        warnings.append(f'"{comparison.measure.name}" is not per year. Against costs it counts once a year.')
    if count and any(one.measure.id != measure for one in basis.counting.counts):
        warnings.append("Each present cost counts one result only. To weigh all that counts, decide on the study.")
    return Rows(rows, tuple(warnings))


def decision_summary(
    study: Study, plan: Plan | None, budget: float | None, risk: str | None = None, progress: Progress = None
) -> tuple[dict[str, Any], list[str]]:
    """`risk` is compared on only if nothing has a money value."""
    has_money = bool(Basis(CompiledStudy(study)).counting.counts)
    decision = Decision(study, plan, None if has_money else risk, progress)
    computed, warnings = {one.alternative.id: one for one in decision.appraisals}, list(decision.warnings)
    listed = {one.id: one for one in (decision.baseline.alternative, *decision.study.alternatives)}
    summary: dict[str, Any] = {
        "best": decision.winner.alternative.id,
        "counts": [count.measure.id for count in decision.counting.counts],
        "alternatives": {name: _appraised(decision, one, computed.get(name)) for name, one in listed.items()},
    }
    if decision.risk:
        summary["risk"] = decision.risk.id
        warnings.append(
            f'Nothing has a money value, so the choice is on "{decision.risk.name}" alone, with costs aside.'
        )
    if not plan and decision.is_uncertain:
        warnings.append("This is at the best estimates. Expected values can choose otherwise: ask for samples.")
    if (other := decision.winner_at_best_estimates) is not decision.winner:
        warnings.append(f'The best estimates alone would choose "{other.alternative.title}".')
    if budget is not None:
        portfolio = Portfolio(decision, budget, patient=True)
        chosen = portfolio.chosen
        summary["portfolio"] = {"chosen": [one.id for one in chosen.measures], "spend": chosen.spend}
        summary["portfolio"] |= {"total": chosen.total, "proven": portfolio.proven}
        warnings += portfolio.warnings
    compiled, summary["replacement"] = decision.basis.baseline, {}
    for model_id in compiled.models:
        if found := replacements(compiled, model_id):
            summary["replacement"] |= {one.component.id: {"age": one.undiscounted.best_age} for one in found}
            warnings += replacement_warnings(compiled, model_id)
    return summary, warnings


def _appraised(decision: Decision, alternative: Alternative, appraisal: Appraisal | None) -> dict[str, Any]:
    row: dict[str, Any] = {"total": None, "benefit_cost_ratio": None}
    row |= {"expected_total": None, "probability_best": 0.0} if decision.plan else {}
    row["called_for"] = appraisal and decision.called_for(appraisal)
    if appraisal and decision.risk:
        row["risk"] = decision.risk.sign * appraisal.best.total
    elif appraisal:
        ratio = appraisal.best.benefit_cost_ratio(decision.baseline.best)
        row |= {"total": appraisal.best.total, "benefit_cost_ratio": None if math.isnan(ratio) else ratio}
        row |= {"expected_total": appraisal.expected.total} if decision.plan else {}
    if appraisal and decision.plan:
        row["probability_best"] = decision.probability_best.get(appraisal, 0.0)
    if alternative in decision.unfinished:
        row["unfinished"] = decision.unfinished[alternative]
    return row
