"""The barrier register in words."""

from contextlib import suppress

from ...formats.numbers import format_count, format_number
from ...formats.shown import Shown
from ...models.compiled import CompiledStudy
from ...models.today import without
from ...sheets.barriers import care_cells
from ...study.errors import BowknotError
from ...study.register import Registered

Rises = list[tuple[str, dict[str, float]]]
"""For each model's title: the factor by which each of its results rises."""
_LONGEST_TITLE = 26


def uses_words(barrier: Registered) -> str:
    lines = []
    for model in barrier.models:
        against = dict.fromkeys(use.against for use in barrier.uses if use.model is model and use.against)
        lines.append(model.title + f": {'; '.join(against)}" * bool(against))
    return "\n".join(lines)


def uses_in_brief(barrier: Registered) -> Shown:
    """A model's name if that is short, and else a count."""
    title, whole = barrier.models[0].title, uses_words(barrier)
    fits = len(barrier.models) == 1 and len(title) <= _LONGEST_TITLE
    return Shown.of(whole, title if fits else format_count(len(barrier.models), "model"))


def _rises(compiled: CompiledStudy, barrier: Registered) -> Rises:
    finished, found = [model for model in barrier.models if not compiled.gaps(model.id)], []
    with suppress(BowknotError):
        weakened = CompiledStudy(without(compiled.study, barrier)) if finished else compiled
        for model in (compiled.models[model.id] for model in finished):
            shown = [measure for measure in model.measures if measure.parts and measure.headline] or [model.main]
            before, after = (study.values(*(measure.id for measure in shown)) for study in (compiled, weakened))
            factors = {m.name: after[m.id] / before[m.id] for m in shown if before[m.id] > 0}
            found.append((model.model.title, factors))
    return found


def _times(factor: float) -> str:
    return f"× {format_number(factor, 3)}"


def _rise_words(barrier: Registered, rises: Rises) -> str:
    lines = []
    for title, factors in rises:
        distinct = set(map(_times, factors.values()))
        each = ", ".join(f"{name} {_times(factor)}" for name, factor in factors.items())
        lines.append((f"{title}: " if barrier.models[1:] else "") + (distinct.pop() if len(distinct) == 1 else each))
    return "\n".join(lines) or "No result yet"


def risk_without(compiled: CompiledStudy) -> dict[str, str]:
    """By the barrier: how many times higher each model's risk is without it, as designed."""
    return {barrier.id: _rise_words(barrier, _rises(compiled, barrier)) for barrier in compiled.study.barriers}


def largest_rises(compiled: CompiledStudy) -> dict[str, str]:
    """By the barrier: the largest of those factors, with all of them behind it."""
    found: dict[str, str] = {}
    for barrier in compiled.study.barriers:
        rises = _rises(compiled, barrier)
        factors = [factor for _, by_measure in rises for factor in by_measure.values()]
        largest = _times(max(factors)) if factors else "–"
        found[barrier.id] = Shown.of(largest, largest, _rise_words(barrier, rises))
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
