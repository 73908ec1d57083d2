"""The parts that a study's total is a sum of. Only some measures touch each, so it has fewer cases than the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..study.alternatives import Alternative
from ..study.equipment import EquipmentLosses
from ..study.keys import PartKey
from ..study.records import Key
from ..study.schema import Study
from .counting import Counting
from .options import Basis


@dataclass(frozen=True)
class Unit:
    """A model, or one of its components."""

    model: str
    component: str | None
    touched_by: tuple[int, ...]
    """The measures' positions."""

    def holds(self, model: str, key: str) -> bool:
        return model == self.model and self.component in (None, PartKey.parse(key).member)


def with_all_parts(measures: Sequence[Alternative]) -> Alternative:
    """It adds whatever any of them adds, and does nothing else."""
    added = (part for one in measures for part in one.parts if part.action == "add")
    return Alternative(id=" all parts", parts=tuple(dict.fromkeys(added)))


def _touching(study: Study, measures: Sequence[Alternative], starts: list[Key]) -> tuple[int, ...]:
    prices = [("parameter", one.money) for one in study.economics.valuations if isinstance(one.money, str)]
    swaps = [swap for one in measures for swap in one.swaps]
    behind, size = set(study.index.behind([*starts, *prices])), 0
    while size != len(behind):
        size = len(behind)
        behind.update(
            study.index.behind([("model", one.replacement) for one in swaps if ("model", one.model) in behind])
        )
    return tuple(at for at, one in enumerate(measures) if not behind.isdisjoint(one.subjects))


def _can_be_emptied(system: EquipmentLosses, measures: Sequence[Alternative]) -> bool:
    def changes(one: Alternative, action: str) -> set[str | None]:
        return {part.component for part in one.parts if part.action == action and part.component in system.components}

    added = {name for one in measures for name in changes(one, "add")}
    removed = {name for one in measures if not changes(one, "add") for name in changes(one, "remove")}
    return set(system.components) <= added | removed


def units_of(basis: Basis, measures: Sequence[Alternative]) -> Iterator[Unit]:
    study = basis.baseline.whole
    swapped = {swap.model for one in measures for swap in one.swaps}
    # What is already in another model's loss counts again if a measure cuts the link, and the other way round.
    fullest = Counting(basis.compiled_with([with_all_parts(measures)]), basis.left_aside)
    within = [(part.model, whole.model) for one in (basis.counting, fullest) for part, whole in one.within.items()]
    wanted = {count.measure.model for count in basis.counting.counts} | swapped | {part for part, _ in within}
    for model in (model for model in study.models if model.id in wanted):
        counts = [count.measure.key for count in basis.counting.counts if count.measure.model == model.id]
        above = [("model", whole) for part, whole in within if part == model.id != whole]
        is_a_sum = counts == ["expected_loss"] and model.id not in swapped and not above
        if isinstance(model, EquipmentLosses) and is_a_sum and not _can_be_emptied(model, measures):
            # A condition lists the components that it spares, which is no reason to join them.
            conditions = [need for name in model.conditions for need in study.index.needs["condition", name]]
            shared = [key for key in conditions if key[0] == "parameter"]
            for name in model.components:
                yield Unit(model.id, name, _touching(study, measures, [("component", name), *shared]))
        else:
            yield Unit(model.id, None, _touching(study, measures, [model.key, *above]))
