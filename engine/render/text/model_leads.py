"""What the page of each kind of model leads with."""

import math
from datetime import date
from functools import partial

from ...analysis.losses import Losses
from ...analysis.monte_carlo import Plan
from ...decisions.counting import is_money
from ...decisions.replacement import replacements
from ...formats.numbers import format_count, format_number, format_percent, format_quantity
from ...models.base import PER_YEAR
from ...models.compiled import CompiledStudy
from ...models.equipment import ages_assumed
from ...models.estimates import Estimate, estimates
from ...models.lopa import meets_target
from ...study.errors import BowknotError
from ...study.lopa import Scenario
from ...study.records import Model
from ...working.subjects import Result
from .headlines import Judgement, judged
from .lead import MOST_FIGURES, KeyFigure, Lead, Status, Traced, quantity_figure, traced
from .process_safety import band_words, need, scenario_sentence, tolerable
from .speech import one_in
from .summary import estimate_words, leading_measures
from .verdict import replacement_sentence, replacement_words

_UNKNOWN = "–"
_MOST_BESIDE_A_DIAGRAM = 3
SCENARIO_FIGURES = "It happens", "The target", "Risk reduction still needed", "Chance that the target is met"
FUNCTION_FIGURES = "Risk reduction", "PFDavg", "Weakest group"
EQUIPMENT_FIGURES = "Failures cost", "Failures", "Costliest component", "Next replacement"
PIPELINE_FIGURES = "Ruptures", "Leaks", "Ruptures on this route", "Leaks on this route"


def unfinished_lead(compiled: CompiledStudy, model: Model, labels: tuple[str, ...] = ()) -> Lead:
    """It has the figures that the result will have, so that nothing moves when the last gap is filled."""
    gaps = compiled.gaps(model.id)
    missing = Status(f"{len(gaps)} {'thing is' if len(gaps) == 1 else 'things are'} missing", "doubt")
    return Lead("No result yet", tuple(KeyFigure(label, _UNKNOWN) for label in labels), missing if gaps else None)


def _figure(compiled: CompiledStudy, label: str, estimate: Estimate, today: float | None = None) -> KeyFigure:
    if estimate.value is None:
        return KeyFigure(label, estimate_words(estimate))
    figure = quantity_figure(label, estimate.value if today is None else today, estimate.measure.unit, digits=4)
    return figure.of(Result(compiled, estimate.measure.id, today is not None) if estimate.solved else None)


def tree_lead(shown: CompiledStudy, before: CompiledStudy | None, model: Model) -> Lead:
    """`before` is the study without the what-if that is being tried."""
    if shown.gaps(model.id):
        return unfinished_lead(shown, model)
    # Deaths or litres lead before money, whichever was typed first.
    measures = sorted(leading_measures(shown.models[model.id]), key=partial(is_money, shown.study))
    found = estimates(shown, measures)
    todays = [shown.value_today(estimate.measure) if estimate.solved else None for estimate in found]
    first, *others = (
        _figure(shown, estimate.measure.name + ("" if today is None else " today"), estimate, today)
        for estimate, today in zip(found, todays, strict=True)
    )
    figures = []
    if before and not before.gaps(model.id):
        figures.append(_figure(before, "Without the what-if", estimates(before, [found[0].measure])[0]))
    if todays[0] is not None:
        figures.append(_figure(shown, "As designed", found[0]))
    figures += others
    if first.note:
        figures.append(KeyFigure("That is", first.note))
    warnings = shown.warnings([model.id]) if found[0].solved else [found[0].warning] * (found[0].value is None)
    subject = first.value.subject if isinstance(first.value, Traced) else None
    verdict = traced(f"{first.label}: {first.value} {first.unit}".strip(), subject)
    return Lead(verdict, tuple(figures[:_MOST_BESIDE_A_DIAGRAM]), warnings=tuple(warnings))


def _scenario_verdict(judgement: Judgement, reduction: float) -> str:
    if judgement.state == "missed today":
        return "The target is missed today, and met as designed"
    if judgement.state == "missed":
        return f"The target is missed: it calls for {need(reduction)}"
    return "The target is met" if judgement.is_sure else "The target is met at the best estimates only"


def scenario_lead(compiled: CompiledStudy, scenario: Scenario, plan: Plan) -> Lead:
    measure = compiled.measure(scenario.id)
    remarks: tuple[str, ...] = ()
    frequency, reduction = compiled.values(scenario.id, scenario.measure_id("reduction")).values()
    try:
        judgement = judged(compiled, measure, plan)
    except BowknotError as error:
        judgement, remarks = judged(compiled, measure, None), (f"The chance is not known. {error.problems[0]}",)
    happens, target, needed, chance = SCENARIO_FIGURES
    figures = [quantity_figure(happens, frequency, PER_YEAR).of(Result(compiled, measure.id))]
    if (today := compiled.value_today(measure)) is not None:
        designed = f"{format_quantity(frequency, PER_YEAR, 3)} as designed"
        figures = [
            quantity_figure(f"{happens}, today", today, PER_YEAR, designed).of(
                Result(compiled, measure.id, is_today=True)
            )
        ]
    figures.append(quantity_figure(target, tolerable(compiled, scenario.id), PER_YEAR))
    ratio = judgement.ratio or 0
    if not meets_target(ratio):
        gap = KeyFigure(needed, f"× {format_number(ratio, 4 if ratio > 1.01 else 6)}", need(ratio))
        figures.append(gap.of(Result(compiled, scenario.measure_id("reduction"), is_today=True)))
    else:
        figures.append(KeyFigure(needed, "None", f"a margin of × {format_number(1 / ratio, 3)}" if ratio else ""))
    if judgement.chance is not None:
        figures.append(KeyFigure(chance, format_percent(judgement.chance), "from the inputs' ranges"))
    else:
        figures.append(KeyFigure(chance, _UNKNOWN, "no input has a range" if judgement.state == "met" else ""))
    warnings = scenario_sentence(compiled, scenario, plan).warnings
    return Lead(_scenario_verdict(judgement, reduction), tuple(figures), judgement.status, remarks, warnings)


def function_lead(compiled: CompiledStudy, function: Model) -> Lead:
    whole = compiled.measure(function.id)
    values = compiled.values(whole.id, *(part.id for part in whole.parts))
    pfd, weakest = values[whole.id], max(whole.parts, key=lambda part: values[part.id])
    reduction, average, group = FUNCTION_FIGURES
    factor = format_number(1 / pfd if pfd else math.inf, 3)
    figures = (
        KeyFigure(reduction, factor, f"it fails 1 demand in {factor}"),
        KeyFigure(average, format_number(pfd), "its average chance of failing on demand").of(
            Result(compiled, whole.id)
        ),
        KeyFigure(group, format_percent(min(1, values[weakest.id] / pfd)) if pfd else _UNKNOWN, weakest.name),
    )
    return Lead(f'"{function.title}" is {band_words(pfd)}', figures, warnings=tuple(compiled.warnings([function.id])))


def equipment_lead(losses: Losses) -> Lead:
    compiled, model = losses.compiled, losses.model
    total, worst = losses.values["expected_loss"], max(losses.components(), key=lambda part: part.expected_loss)
    plans = replacements(compiled, model.model.id)
    due = sorted((plan for plan in plans if plan.due_after is not None), key=lambda plan: plan.due_after or 0)
    cost, failures, costliest, replacement = EQUIPMENT_FIGURES
    period = f"on average over the next {format_count(losses.horizon, 'year')}".replace(" 1 year", " year")
    figures = [
        quantity_figure(cost, total, model.main.unit, period if model.ages else "on average", digits=4).of(
            Result(compiled, model.main.id)
        ),
        quantity_figure(failures, losses.values["failure_rate"], PER_YEAR).of(
            Result(compiled, model.model.measure_id("failure_rate"))
        ),
        KeyFigure(costliest, format_percent(worst.expected_loss / total) if total else _UNKNOWN, worst.name),
    ]
    verdict = f"Failures cost {format_quantity(total, model.main.unit)}"
    if due:
        when = replacement_words(due[0], date.today().year)
        verdict = f'Replace "{due[0].component.title}" {when.lower()}'
        more = f", then {len(due) - 1} more" if due[1:] else ""
        figures.append(KeyFigure(replacement, when, due[0].component.title + more))
    elif plans:
        figures.append(KeyFigure(replacement, "None", "no planned replacement pays"))
    remarks = (replacement_sentence(plans, date.today().year),) if due[1:] or any(plan.grows for plan in due) else ()
    warnings = (*map(str, ages_assumed(model.components)), *losses.warnings)
    return Lead(verdict, tuple(figures[:MOST_FIGURES]), judged(compiled, model.main, None).status, remarks, warnings)


def pipeline_lead(compiled: CompiledStudy, pipeline: Model) -> Lead:
    measures = compiled.models[pipeline.id].measures
    values = compiled.values(*(measure.id for measure in measures))
    figures = tuple(
        quantity_figure(label, values[measure.id], measure.unit).of(Result(compiled, measure.id))
        for label, measure in zip(PIPELINE_FIGURES, measures, strict=True)
    )
    ruptures = values[measures[2].id]
    how_often = one_in(ruptures, PER_YEAR).replace("1 in", "once in") or f"{format_number(ruptures, 3)} times a year"
    screening = Status("For screening only", "doubt")
    return Lead(f"This route ruptures {how_often}", figures, screening, (), tuple(compiled.warnings([pipeline.id])))
