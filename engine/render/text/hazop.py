"""The HAZOP worksheet as rows of text."""

from collections.abc import Sequence
from functools import cache, partial

from ...formats.numbers import format_count, format_quantity
from ...models.compiled import CompiledStudy
from ...study.criteria import Band, RiskCategory, RiskMatrix
from ...study.errors import BowknotError
from ...study.hazop import HazopNode, HazopRow
from ...study.lopa import Scenario
from ...study.schema import Study
from .process_safety import need


def category_of(study: Study, row: HazopRow) -> RiskCategory | None:
    return study.matrix.category(row.frequency, row.severity) if study.matrix else None


def _warnings(compiled: CompiledStudy, model_id: str) -> list[str]:
    place = f"{compiled.models[model_id].model.place}: "
    return [f"Warning: {text.removeprefix(place)}" for text in compiled.warnings([model_id])]


def _computed(compiled: CompiledStudy, model_id: str) -> list[str]:
    model = compiled.models[model_id]
    try:
        if isinstance(model.model, Scenario):
            frequency, reduction = compiled.values(model_id, model.model.measure_id("reduction")).values()
            return [
                f"LOPA: {format_quantity(frequency, 'per year', 3)}; further reduction: {need(reduction)}",
                *_warnings(compiled, model_id),
            ]
        shown = [measure for measure in model.measures if measure.headline][:3]
        values = compiled.values(*(measure.id for measure in shown))
        lines = [f"{measure.name}: {format_quantity(values[measure.id], measure.unit, 3)}" for measure in shown]
        return lines + _warnings(compiled, model_id)
    except BowknotError:
        return [f"Its {model.model.noun} has no result yet"]


def computed_words(compiled: CompiledStudy) -> dict[str, str]:
    """By the row: what its scenario and its bow-tie give."""
    computed = cache(partial(_computed, compiled))
    links = {row.id: filter(None, (row.scenario, row.bow_tie)) for row in compiled.study.hazop_rows}
    return {row: "\n".join(line for link in own for line in computed(link)) for row, own in links.items()}


def worksheet_sentence(study: Study) -> str:
    rows = study.hazop_rows
    if not rows:
        return "Type the first deviation. Tab moves on, and each cell is saved as you leave it."
    waiting = sum(one.is_open for row in rows for one in row.actions)
    words = f"{format_count(len(rows), 'deviation')} studied, with {format_count(waiting, 'open action')}."
    ranked = [category for row in rows if (category := category_of(study, row))]
    if study.matrix and ranked:
        worst = min(ranked, key=study.matrix.categories.index)
        words += f' The highest risk is "{worst.name}", in {ranked.count(worst)} of them.'
    return words


def matrix_key(matrix: RiskMatrix) -> str:
    def classes(bands: Sequence[Band]) -> str:
        return ", ".join(f"{number} {band.name}" for number, band in enumerate(bands, 1))

    return f"Frequency: {classes(matrix.frequencies)}. Severity: {classes(matrix.severities)}. {matrix.notes}"


def worksheet_cells(compiled: CompiledStudy, row: HazopRow) -> dict[str, list[str]]:
    """Give the lines of text in each column of one deviation."""
    category = category_of(compiled.study, row)
    origin = ", ".join(filter(None, (row.guide_word, row.parameter.lower())))
    return {
        "Deviation": [row.title + (f" ({origin})" if origin else "")],
        "Causes": [*row.causes],
        "Consequence": [*filter(None, [row.consequence, row.notes])],
        "Safeguards": [*row.safeguards],
        "Risk": [*filter(None, (category.name if category else "", row.frequency, row.severity))],
        "Actions": [
            f"{one.action} ({', '.join(filter(None, (one.owner, one.due and 'due ' + one.due, one.status)))})"
            for one in row.actions
        ],
        "Computed": [line for link in (row.scenario, row.bow_tie) if link for line in _computed(compiled, link)],
    }


def worksheet_rows(compiled: CompiledStudy) -> list[dict[str, str]]:
    study = compiled.study
    return [
        {"Node": study.find(HazopNode, row.node).title if row.node else ""}
        | {column: "; ".join(lines) for column, lines in worksheet_cells(compiled, row).items()}
        for row in study.hazop_rows
    ]
