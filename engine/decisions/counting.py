"""What counts in a study's total: every consequence that has a money value, unless it is said to be in another."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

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
    is_harm: bool = False
    """Whether ALARP weighs it against the net cost."""


def stand_ins(study: Study) -> frozenset[str]:
    """The models that exist only to stand in for another under some alternative."""
    swaps = [swap for one in study.alternatives for swap in one.swaps]
    return frozenset({swap.replacement for swap in swaps} - {swap.model for swap in swaps})


def is_money(study: Study, measure: Measure) -> bool:
    return measure.amount_unit == study.economics.currency


def is_harm(study: Study, measure: Measure) -> bool:
    """Where the study does not say, all is harm but money and lost running time."""
    stated = (mark.is_harm for mark in study.economics.harms if mark.measure == measure.id)
    return next(stated, not (is_money(study, measure) or measure.is_commercial))


def count_of(study: Study, measure: Measure) -> Count | None:
    money = 1.0 if is_money(study, measure) else study.economics.money_for(measure.id)
    return None if money is None or measure.higher_is_better else Count(measure, money, is_harm(study, measure))


class Counting:
    def __init__(self, compiled: CompiledStudy, left_aside: Collection[str]) -> None:
        self._compiled, study = compiled, compiled.study
        self._measures = [measure for measure in compiled.measures.values() if measure.model not in left_aside]
        valued = {
            measure.id: count
            for measure in self._measures
            if (count := count_of(study, measure)) and (measure.unit.endswith(PER_YEAR) or not is_money(study, measure))
        }
        self._valued = [count.measure for count in valued.values()]
        self.within: dict[Measure, Measure] = {}
        """Those that have a money value but are not added, each with the one that it is said to be in."""
        for same in study.economics.same_losses:
            if same.part in valued and same.whole in valued and valued[same.whole].measure not in self.within:
                self.within[valued[same.part].measure] = valued[same.whole].measure
        self.counts = [count for count in valued.values() if count.measure not in self.within]

    @cached_property
    def consequences(self) -> list[Measure]:
        """All that could be given a money value."""
        return [measure for measure in self._measures if measure in self._valued or self._is_a_consequence(measure)]

    @cached_property
    def unvalued(self) -> list[Measure]:
        """Consequences that have no money value, and lead to none that has."""
        return [
            measure
            for measure in self.consequences
            if not any(measure == other or self._is_in(measure, other) for other in self._near(measure))
            # Time down and outages are two ways to price one stop, and either will do.
            and not (measure.is_commercial and any(other.model == measure.model for other in self._near(measure)))
        ]

    def leads_to(self, measure: Measure) -> Measure | None:
        """A valued consequence that this one feeds, or is a part of."""
        return next((other for other in self._near(measure) if other != measure and self._is_in(measure, other)), None)

    def overlaps(self) -> Iterator[tuple[Measure, Measure]]:
        """Each valued consequence that may be the same loss as another, with that other."""
        paired: set[tuple[Measure, Measure]] = set()
        for part in reversed(self._valued):
            whole = self.within.get(part) or self.leads_to(part)
            if whole and (whole, part) not in paired:
                paired.add((part, whole))
                yield part, whole

    def _is_a_consequence(self, measure: Measure) -> bool:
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
            return part.id in how_often or (model.kind in ("lopa", "fault_tree") and not whole.key)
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
