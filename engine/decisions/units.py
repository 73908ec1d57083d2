"""The parts that a study's total is a sum of. Only some measures touch each, so it has fewer cases than the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..study.alternatives import Alternative, Part
from ..study.bow_ties import BowTie
from ..study.equipment import EquipmentLosses
from ..study.keys import PartKey
from ..study.purchases import covered_by_capital
from ..study.records import Key, references
from ..study.schema import Study
from .options import Basis
from .testing import priced_tests


@dataclass(frozen=True)
class Unit:
    """A model, one of its components, a measure's own costs, or one thing's proof tests."""

    model: str
    component: str | None
    touched_by: tuple[int, ...]
    """The measures' positions."""
    must_build: tuple[int, ...] = ()
    """Of those, the ones that decide whether it is there at all."""
    paying: Alternative | None = None
    tested: Key | None = None
    wears: bool = False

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


def _placing(study: Study, measures: Sequence[Alternative], tested: Key) -> tuple[int, ...]:
    """Those that can put a tested thing into a model, or take it out."""

    def holds_it(key: Key) -> bool:
        return tested in study.index.below([key])

    def places(part: Part) -> bool:
        if not part.barrier:
            return holds_it(part.key)
        model = study.find(BowTie, part.model)
        chances = (step.chance for step in model.steps() if step.barrier and step.barrier.id == part.barrier)
        return any(holds_it((ref.space, name)) for chance in chances for ref, name in references(chance) if name)

    def moves_it(measure: Alternative) -> bool:
        swapped = (("model", name) for swap in measure.swaps for name in (swap.model, swap.replacement))
        return any(map(places, measure.parts)) or any(map(holds_it, swapped))

    return tuple(at for at, measure in enumerate(measures) if moves_it(measure))


def _tests(study: Study, measures: Sequence[Alternative]) -> Iterator[Unit]:
    counts = [model.count for model in study.models_of(BowTie)]
    for test in priced_tests(study):
        numbers = study.index.behind(("parameter", name) for name in (test.cost, test.interval, *counts) if name)
        placing = _placing(study, measures, test.of)
        yield Unit("", None, tuple(sorted({*_touching(measures, set(numbers)), *placing})), placing, tested=test.of)


def _can_be_emptied(system: EquipmentLosses, measures: Sequence[Alternative]) -> bool:
    def changes(one: Alternative, action: str) -> set[str | None]:
        return {part.component for part in one.parts if part.action == action and part.component in system.components}

    added = {name for one in measures for name in changes(one, "add")}
    removed = {name for one in measures if not changes(one, "add") for name in changes(one, "remove")}
    return set(system.components) <= added | removed


def units_of(basis: Basis, measures: Sequence[Alternative]) -> Iterator[Unit]:
    study = basis.baseline.whole
    swapped = {swap.model for one in measures for swap in one.swaps}
    valued = [count.measure for count in basis.counting.counts]
    for model in (
        model for model in study.models if model.id in swapped or any(one.model == model.id for one in valued)
    ):
        counts = [count.measure.key for count in basis.counting.counts if count.measure.model == model.id]
        is_a_sum = counts == ["expected_loss"] and model.id not in swapped
        if isinstance(model, EquipmentLosses) and is_a_sum and not _can_be_emptied(model, measures):
            # A condition lists the components that it spares, which is no reason to join them.
            conditions = [need for name in model.conditions for need in study.index.needs["condition", name]]
            shared = [key for key in conditions if key[0] == "parameter"]
            for name in model.components:
                yield Unit(
                    model.id,
                    name,
                    _touching(measures, _behind(study, measures, [("component", name), *shared])),
                    wears=True,
                )
        else:
            behind = _behind(study, measures, [model.key])
            yield Unit(
                model.id, None, _touching(measures, behind), wears=any(space == "component" for space, _ in behind)
            )
    yield from _tests(study, measures)
    changes = [one.changed(capital_cost=None, running_cost=None, life=None) for one in measures]
    for at, one in enumerate(measures):
        behind = set(
            study.index.behind(
                [("parameter", name) for name in (*one.cost_parameters, *covered_by_capital(study, one))]
            )
        )
        if touching := _touching(changes, behind):
            yield Unit("", None, tuple(sorted({at, *touching})), paying=one)
