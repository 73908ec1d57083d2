"""The barrier register in words."""

from contextlib import suppress

from ...formats.numbers import format_number
from ...models.compiled import CompiledStudy
from ...models.today import without
from ...sheets.barriers import care_cells
from ...study.errors import BowknotError
from ...study.register import Registered


def uses_words(barrier: Registered) -> str:
    lines = []
    for model in barrier.models:
        against = dict.fromkeys(use.against for use in barrier.uses if use.model is model and use.against)
        lines.append(model.title + f": {'; '.join(against)}" * bool(against))
    return "\n".join(lines)


def _rise(compiled: CompiledStudy, weakened: CompiledStudy, model_id: str) -> str:
    model = compiled.models[model_id]
    shown = [measure for measure in model.measures if measure.parts and measure.headline] or [model.main]
    before, after = (one.values(*(measure.id for measure in shown)) for one in (compiled, weakened))
    rises = {one.name: f"× {format_number(after[one.id] / before[one.id], 3)}" for one in shown if before[one.id] > 0}
    if len(set(rises.values())) == 1:
        return next(iter(rises.values()))
    return ", ".join(f"{name} {rise}" for name, rise in rises.items())


def risk_without(compiled: CompiledStudy) -> dict[str, str]:
    """By the barrier: how many times higher each model's risk is without it, as designed."""
    found = {}
    for barrier in compiled.study.barriers:
        finished, lines = [model for model in barrier.models if not compiled.gaps(model.id)], []
        with suppress(BowknotError):
            weakened = CompiledStudy(without(compiled.study, barrier)) if finished else compiled
            for model in finished:
                lines.append(f"{model.title}: " * bool(barrier.models[1:]) + _rise(compiled, weakened, model.id))
        found[barrier.id] = "\n".join(lines) or "No result yet"
    return found


def register_rows(compiled: CompiledStudy, with_planned: bool = False) -> list[dict[str, str]]:
    rises, rows = risk_without(compiled), []
    for one in (compiled.whole if with_planned else compiled.study).barriers:
        cells = care_cells(one.care) | ({} if one.id in rises else {"status": "planned"})
        status = ", ".join(
            filter(None, (cells["status"], cells["reason"], cells["since"] and f"since {cells['since']}"))
        )
        rows.append(
            {"Barrier": one.title, "Type": cells["type"], "Owner": cells["owner"], "Status": status}
            | {"Used in": uses_words(one), "Risk without it": rises.get(one.id, "")}
            | {"What degrades it: controls": cells["factors"], "Notes": one.notes}
        )
    return rows
