"""What counts in a study's total: every consequence that has a money value, each once."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from ..cached import cached_property
from ..models.base import PER_YEAR, Measure
from ..models.compiled import CompiledStudy
from ..study.bow_ties import BowTie
from ..study.fault_trees import FaultTree
from ..study.records import Amount, Key
from ..study.schema import Study


@dataclass(frozen=True)
class Count:
    measure: Measure
    money: Amount
    """What one unit of it is worth."""


def stand_ins(study: Study) -> frozenset[str]:
    """The models that exist only to stand in for another under some alternative."""
    swaps = [swap for one in study.alternatives for swap in one.swaps]
    return frozenset({swap.replacement for swap in swaps} - {swap.model for swap in swaps})


def is_money(study: Study, measure: Measure) -> bool:
    return measure.amount_unit == study.economics.currency


def count_of(study: Study, measure: Measure) -> Count | None:
    money = 1.0 if is_money(study, measure) else study.economics.money_for(measure.id)
    return None if money is None or measure.higher_is_better else Count(measure, money)


class Counting:
    def __init__(self, compiled: CompiledStudy, left_aside: Collection[str]) -> None:
        self._compiled, study = compiled, compiled.study
        measures = [measure for measure in compiled.measures.values() if measure.model not in left_aside]
        valued = [
            count
            for measure in measures
            if (count := count_of(study, measure)) and (measure.unit.endswith(PER_YEAR) or not is_money(study, measure))
        ]
        self._valued = [count.measure for count in valued]
        self.within: dict[Measure, Measure] = {}
        """Those that have a money value but are not added, each with the one that it is already in."""
        for count in reversed(valued):
            others = (
                other for other in self._near(count.measure) if other is not count.measure and other not in self.within
            )
            if whole := next((other for other in others if self._is_in(count.measure, other)), None):
                self.within[count.measure] = whole
        self.counts = [count for count in valued if count.measure not in self.within]
        self.unvalued = [
            measure
            for measure in measures
            if self._is_harm(measure)
            and not any(measure == other or self._is_in(measure, other) for other in self._near(measure))
        ]
        """Consequences that would count if they had a money value."""

    def _is_harm(self, measure: Measure) -> bool:
        kind = self._compiled.models[measure.model].model.kind
        is_yearly = measure.unit.endswith(PER_YEAR) or kind in ("fault_tree", "bow_tie")
        return measure.headline and is_yearly and not measure.higher_is_better

    def _near(self, part: Measure) -> list[Measure]:
        """The valued measures that this one could be in, so that not every pair of a large study is tried."""
        model = self._compiled.models[part.model].model
        keys = [model.key, ("node", model.top or "")] if isinstance(model, FaultTree) else [model.key]
        positions = {position for key in keys for position in self._valued_above.get(key, ())}
        return [self._valued[position] for position in sorted(positions)]

    @cached_property
    def _valued_above(self) -> dict[Key, list[int]]:
        """For each element, the positions of the valued measures whose models need it or share its HAZOP row."""
        scenarios: dict[str | None, list[Key]] = defaultdict(list)
        for row in self._compiled.study.hazop_rows:
            scenarios[row.bow_tie].append(("model", row.scenario or ""))
        positions = defaultdict(list)
        for position, measure in enumerate(self._valued):
            for key in (*self._compiled.needs(measure.model), *scenarios[measure.model]):
                positions[key].append(position)
        return positions

    def _is_in(self, part: Measure, whole: Measure) -> bool:
        """Whether it feeds the other, or is a part of it."""
        compiled, study = self._compiled, self._compiled.study
        model, other = (compiled.models[one.model].model for one in (part, whole))
        if model is other:
            if isinstance(model, BowTie) and not whole.key:
                return not part.parts
            how_often = [one.frequency.id for one in (whole, *whole.parts) if one.frequency]
            return part.id in how_often or (model.kind == "lopa" and not whole.key)
        behind = {part.id, *(one.id for one in part.parts)}
        if any(parameter.derived and parameter.measure in behind for parameter in compiled.parameters_of([other.id])):
            return True
        if isinstance(model, FaultTree):
            return ("node", model.top) in compiled.needs(other.id)
        # A HAZOP row's LOPA and its bow-tie are two views of one consequence.
        return any((row.scenario, row.bow_tie) == (model.id, other.id) for row in study.hazop_rows)

    def warnings(self) -> list[str]:
        return [
            f'"{part.name}" has a money value, but is not added: it is already in "{whole.name}".'
            for part, whole in self.within.items()
        ]
