"""The parts that a study's total is a sum of. Only some measures touch each, so it has fewer cases than the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..models.base import Measure
from ..study.alternatives import Alternative
from ..study.equipment import EquipmentLosses
from ..study.fault_trees import FaultTree
from ..study.keys import PartKey
from ..study.records import Key, Model
from ..study.schema import Study
from .options import Basis


@dataclass(frozen=True)
class Unit:
    """A model, one of its components, or a measure's own costs."""

    model: str
    component: str | None
    touched_by: tuple[int, ...]
    """The measures' positions."""
    must_build: tuple[int, ...] = ()
    """Of those, the ones that can make it count or not, by making or cutting a link to another counted result."""
    paying: Alternative | None = None

    def holds(self, model: str, key: str) -> bool:
        return model == self.model and self.component in (None, PartKey.parse(key).member)


def with_all_parts(measures: Sequence[Alternative]) -> Alternative:
    """It adds whatever any of them adds, and does nothing else."""
    added = (part for one in measures for part in one.parts if part.action == "add")
    return Alternative(id=" all parts", parts=tuple(dict.fromkeys(added)))


def _behind(study: Study, measures: Sequence[Alternative], starts: list[Key]) -> set[Key]:
    """With any stand-in, and with the money values."""
    prices = [("parameter", one.money) for one in study.economics.valuations if isinstance(one.money, str)]
    swaps = [swap for one in measures for swap in one.swaps]
    behind, size = set(study.index.behind([*starts, *prices])), 0
    while size != len(behind):
        size = len(behind)
        behind.update(
            study.index.behind([("model", one.replacement) for one in swaps if ("model", one.model) in behind])
        )
    return behind


def _touching(measures: Sequence[Alternative], keys: set[Key]) -> tuple[int, ...]:
    return tuple(at for at, one in enumerate(measures) if not keys.isdisjoint(one.subjects))


def _linking(study: Study, measures: Sequence[Alternative], model: Model, valued: list[Measure]) -> tuple[int, ...]:
    """Those that can make or cut a link from a valued result of this model into another valued model."""
    results = {part.id for one in valued if one.model == model.id for part in (one, *one.parts)}
    links = {one.key for one in study.parameters if one.measure in results}
    versions = [model.id, *(swap.replacement for one in measures for swap in one.swaps if swap.model == model.id)]
    links |= {("node", one.top or "") for one in study.each(Model, versions) if isinstance(one, FaultTree)}
    users = _behind(study, measures, [("model", one.model) for one in valued if one.model != model.id])
    if not results or links.isdisjoint(users):
        return ()

    def leads_there(key: Key) -> bool:
        return key in users and not links.isdisjoint(_behind(study, measures, [key]))

    def can_link(one: Alternative) -> bool:
        keys = [part.key for part in one.parts] + [("model", swap.model) for swap in one.swaps]
        keys += [("parameter", override.parameter) for override in one.overrides if override.factor is None]
        return any(map(leads_there, keys))

    return tuple(at for at, one in enumerate(measures) if can_link(one))


def _can_be_emptied(system: EquipmentLosses, measures: Sequence[Alternative]) -> bool:
    def changes(one: Alternative, action: str) -> set[str | None]:
        return {part.component for part in one.parts if part.action == action and part.component in system.components}

    added = {name for one in measures for name in changes(one, "add")}
    removed = {name for one in measures if not changes(one, "add") for name in changes(one, "remove")}
    return set(system.components) <= added | removed


def units_of(basis: Basis, measures: Sequence[Alternative]) -> Iterator[Unit]:
    study = basis.baseline.whole
    swapped = {swap.model for one in measures for swap in one.swaps}
    valued = [*(count.measure for count in basis.counting.counts), *basis.counting.within]
    for model in (
        model for model in study.models if model.id in swapped or any(one.model == model.id for one in valued)
    ):
        counts = [count.measure.key for count in basis.counting.counts if count.measure.model == model.id]
        linking = _linking(study, measures, model, valued)
        is_a_sum = counts == ["expected_loss"] and model.id not in swapped and not linking
        if isinstance(model, EquipmentLosses) and is_a_sum and not _can_be_emptied(model, measures):
            # A condition lists the components that it spares, which is no reason to join them.
            conditions = [need for name in model.conditions for need in study.index.needs["condition", name]]
            shared = [key for key in conditions if key[0] == "parameter"]
            for name in model.components:
                yield Unit(
                    model.id, name, _touching(measures, _behind(study, measures, [("component", name), *shared]))
                )
        else:
            own = _touching(measures, _behind(study, measures, [model.key]))
            yield Unit(model.id, None, tuple(sorted({*own, *linking})), linking)
    changes = [one.changed(capital_cost=None, running_cost=None) for one in measures]
    for at, one in enumerate(measures):
        behind = set(study.index.behind([("parameter", name) for name in one.cost_parameters]))
        if touching := _touching(changes, behind):
            yield Unit("", None, tuple(sorted({at, *touching})), paying=one)
