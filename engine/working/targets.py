"""Whether a result misses its targets, as terms, so that a workbook's verdict follows its inputs."""

from collections.abc import Iterator
from functools import partial, reduce
from typing import Any

import numpy as np

from ..analysis.tails import Tails, has_tails, is_at_least
from ..models.base import Measure
from ..models.lopa import is_above
from ..study.criteria import Criterion
from .equipment import EquipmentWorker
from .lopa import ScenarioWorker
from .quantities import Quantity
from .scope import Scope
from .terms import Term, choice, operation, total

_MOST_SIZES = 60
_AS_LARGE = "It is the sum of the frequencies of all events that have at least its size."


def misses(scope: Scope, measure: Measure) -> Term | None:
    """1 if the result misses any of its targets, and else 0. None if it has none."""
    found = list(_misses(scope, measure))
    return reduce(lambda first, second: operation("logical_or", first, second), found) if found else None


def limit_of(scope: Scope, measure: Measure) -> Term | None:
    """The target, where that is one number in the result's own unit."""
    worker = scope.worker(measure.model)
    is_a_scenario = isinstance(worker, ScenarioWorker) and not measure.key
    return scope.parameter(worker.model.tolerable) if is_a_scenario else None


def target_name(scope: Scope, measure: Measure) -> str:
    """For a target that is no one number."""
    lines = (one.name or "Criterion line" for one in scope.study.criteria if one.measure == measure.id)
    return "; ".join(lines) or "Tolerable risk of each component"


def _misses(scope: Scope, measure: Measure) -> Iterator[Term]:
    worker = scope.worker(measure.model)
    if isinstance(worker, ScenarioWorker) and not measure.key:
        yield is_above(worker.result("reduction"), 1)
    for place, criterion in enumerate(scope.study.criteria if has_tails(measure) else ()):
        if criterion.measure == measure.id:
            yield is_above(_against_line(scope, measure, criterion, place), 1)
    if isinstance(worker, EquipmentWorker) and worker.model.tolerable and measure == worker.compiled.main:
        yield _too_unreliable(worker) > 0


def _against_line(scope: Scope, measure: Measure, criterion: Criterion, place: int) -> Quantity:
    """The largest ratio of the curve of frequency against size to the line."""
    worker, name = scope.worker(measure.model), f"{measure.name}, over {criterion.name or 'the criterion line'}"
    parts = [(part, scope.measure(part.frequency.id)) for part in measure.parts if part.frequency]
    if len(parts) > _MOST_SIZES:
        worst, note = Tails(scope.compiled, measure.id).against(criterion)[0], "Bowknot has compared the two curves."
        return worker.step(("line", place), name, "times", worst, frozen=[scope.measure(measure.id)], note=note)
    events = []
    for part, frequency in parts:
        size = choice(frequency > 0, scope.measure(part.id) / frequency, 0)
        events.append(
            (part, frequency, worker.step(("size", part.id), f"{part.name}: size", measure.amount_unit, size))
        )
    ratios: list[Any] = []
    for part, _, size in events:
        as_large = total(frequency * is_at_least(other, size) for _, frequency, other in events)
        reached = worker.step(
            ("reached", part.id), f"{part.name}, or as large", "per year", as_large, note=_AS_LARGE, is_large=True
        )
        ratio = choice(size > 0, reached * size**criterion.slope / criterion.constant, 0)
        ratios.append(worker.step(("line", place, part.id), f"{part.name}, over the line", "times", ratio))
    return worker.step(("line", place), name, "times", reduce(partial(operation, "maximum"), ratios))


def _too_unreliable(worker: EquipmentWorker) -> Quantity:
    """A component needs the reliability 1 - tolerable risk / cost."""
    tolerable, found = worker.scope.parameter(worker.model.tolerable), []
    for part in worker.compiled.components:
        risk = worker.cost(part) * -np.expm1(-worker.hazard(part))
        money = worker.scope.study.economics.currency
        found.append(worker.step(("risk", part.id), f"{part.title}: risk in the operating period", money, risk))
    return worker.step("weak", "Components above the tolerable risk", "", total(risk > tolerable for risk in found))
