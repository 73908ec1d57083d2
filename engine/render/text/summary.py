"""A study's contents, inputs and review record as rows of text, for pages and the report."""

from datetime import date
from typing import Any

from ...digits import format_given
from ...edits.review import subjects
from ...formats.numbers import format_bounds, format_number, format_quantity
from ...models.base import CompiledModel, Measure
from ...models.compiled import CompiledStudy
from ...models.estimates import Estimate
from ...models.trees.bow_tie import CompiledBowTie
from ...sheets.actions import Actions
from ...study.actions import action_register
from ...study.bow_ties import BowTie
from ...study.hazop import HazopRow
from ...study.parameters import Parameter
from ...study.records import Model, plain
from ...study.review import RecordedDecision
from ...study.schema import Study
from .decisions import range_words, stated
from .speech import spoken


def estimate_words(estimate: Estimate) -> str:
    unit = estimate.measure.unit
    if estimate.value is not None:
        return format_quantity(estimate.value, unit)
    return format_bounds(estimate.low, estimate.high) + ("" if unit in ("", "probability") else f" {unit}")


def leading_measures(model: CompiledModel[Any]) -> list[Measure]:
    """Without consequences a bow-tie has only frequencies, of which two say enough."""
    if isinstance(model, CompiledBowTie) and not model.model.categories:
        return list(dict.fromkeys((model.measures[0], model.main)))
    return [measure for measure in model.measures if measure.headline][:3]


def headline_words(compiled: CompiledStudy, estimate: Estimate, digits: int = 4) -> str:
    """With today's value first, where a barrier's status changes it."""
    measure = estimate.measure
    if estimate.value is None:
        return estimate_words(estimate)
    if not estimate.solved or (today := compiled.value_today(measure)) is None:
        return spoken(estimate.value, measure.unit, digits)
    designed = (
        format_quantity(estimate.value, measure.unit, 3).removesuffix(f" {measure.unit}").removesuffix(" per year")
    )
    return f"{spoken(today, measure.unit, 3)} today, {designed} as designed"


def origin(study: Study, parameter: Parameter) -> str:
    """Where a derived parameter comes from."""
    if formula := parameter.formula:
        operands = ", ".join(f'"{study.parameter(operand).title}"' for operand in formula.operands)
        return f"computed as {formula.operator}({operands})"
    return f'taken from "{CompiledStudy(study).measure(parameter.measure or "").name}"'


def _knowledge(study: Study, parameter: Parameter) -> str:
    parts = []
    if shape := parameter.shape:
        details = [
            f"{name.replace('_', ' ')} {format_number(value) if isinstance(value, float) else value}"
            for name, value in plain(shape).items()
            if name != "kind"
        ]
        ends = [range_words(parameter)] if parameter.range else []
        parts.append(", ".join((shape.title, *ends, *details)))
    if parameter.fuzzy:
        parts.append(f"fuzzy ({', '.join(map(format_number, parameter.fuzzy.corners(study)))})")
    if evidence := parameter.evidence:
        masses = (
            f"{format_given(one.failure)}/{format_given(one.success)}/{format_given(one.ignorance)}"
            for one in evidence.experts
        )
        parts.append(
            f"evidence for failure/success/don't know: {', '.join(masses)}" if evidence.experts else "total ignorance"
        )
    return "; ".join(parts) or "no range given"


def input_row(study: Study, parameter: Parameter) -> dict[str, str]:
    best = origin(study, parameter) if parameter.derived else stated(parameter.changed(low=None, high=None))
    knowledge = "" if parameter.derived else _knowledge(study, parameter)
    return {"Input": parameter.title, "Best estimate": best, "Uncertainty": knowledge, "Source": parameter.source}


def input_rows(study: Study) -> list[dict[str, str]]:
    titles = study.input_titles
    return [input_row(study, parameter) | {"Input": titles[parameter.id]} for parameter in study.parameters]


def action_rows(study: Study) -> list[dict[str, str]]:
    """The open ones first, by their dates."""
    sheet = Actions(study)
    register = sorted(action_register(study), key=lambda one: (not one.is_open, not one.due, one.due))
    rows = [{sheet.titles[key]: text for key, text in sheet.cells_of(one).items()} for one in register]
    for one, row in zip(register, rows, strict=True):
        row["Status"] += ", overdue" * one.is_overdue
    return rows


def note_rows(study: Study) -> list[dict[str, str]]:
    """Those on parts. A model's own, a barrier's and a HAZOP row's are shown with them."""
    in_register = {
        id(use.holder) for barrier in study.barriers for use in barrier.uses if use.holder.notes == barrier.notes
    }
    noted: list[tuple[Any, str]] = [
        (one, one.noun) for one in study.elements() if not isinstance(one, Model | HazopRow)
    ]
    for model in study.models_of(BowTie):
        noted += [
            *((one, "barrier or condition") for one in model.barriers),
            *((one, "end event") for one in model.ends),
        ]
    return [
        {"About": f"{one.title} ({noun.replace('parameter', 'input')})", "Note": one.notes}
        for one, noun in noted
        if one.notes and id(one) not in in_register
    ]


def title_block(study: Study, version: int | None) -> dict[str, str]:
    """`version` is the study's number in its workspace."""
    revision = study.revision or (f"saved version {version}" if version else f"model {study.model_fingerprint[:8]}")
    signed = {"Author": study.author or "not stated", "Approver": study.approver or "not yet approved"}
    return signed | {"Date": date.today().isoformat(), "Revision": revision}


def comment_rows(study: Study) -> list[dict[str, str]]:
    names = subjects(study) if study.comments else {}
    return [
        {
            "About": names.get(one.about, f"{one.subject}, since deleted"),
            "Comment": one.text,
            "By": one.author,
            "When": one.when,
        }
        for one in study.comments
    ]


def decision_words(study: Study, decision: RecordedDecision) -> tuple[str, str, bool]:
    """What was decided and why; who did so and on what; and whether the model has changed since."""
    changed = decision.fingerprint != study.model_fingerprint
    revision = f"on saved version {decision.revision}" if decision.revision else ""
    record = f"{', '.join(filter(None, (decision.author, decision.when, revision)))}."
    said = f" The results then said: {decision.verdict}" if decision.verdict else ""
    state = " The model has changed since this decision." if changed else " The model is unchanged since."
    return f"Decided: {decision.choice}. Reasons: {decision.reasons}", record + state + said, changed
