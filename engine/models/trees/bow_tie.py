"""A bow-tie's measures. Each path is one Boolean root, so events shared by causes and barriers count once."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...study.bow_ties import BowTie, Step
from ...study.fault_trees import Event
from ...study.laws import HOURS_PER_YEAR, Array, Values
from ...study.tags import mentions, plain_tag, tags_in
from ..base import PER_YEAR, PROBABILITY, Measure
from ..influence import LINEAR, LINEAR_FALLING, LINEAR_RISING, Influences, merged
from .base import BeyondExact, TreeModel
from .circuit import TreeLogic

Path = tuple[int, ...]
_ROUNDING = 1e-9


@dataclass(frozen=True)
class EndResult:
    name: str
    frequency: float
    return_period: float | None
    """In years; None where the results are per demand."""
    contributions: tuple[tuple[Measure, float], ...]
    """Its part of each expected consequence."""


class CompiledBowTie(TreeModel[BowTie]):
    """The roots are the initiator, then each complete path."""

    @property
    def top(self) -> str | None:
        return self.model.initiator

    @cached_property
    def steps(self) -> dict[Path, Step]:
        return {step.path: step for step in self.model.steps()}

    @cached_property
    def leaves(self) -> list[Step]:
        return [step for step in self.steps.values() if not step.branch.branches]

    @property
    def unit(self) -> str:
        """The unit of the top event and the end events."""
        if self.by_frequency or self.model.basis == "year":
            return PER_YEAR
        return PROBABILITY if self.model.count is None else "per demand"

    @cached_property
    def _terms(self) -> dict[str, list[tuple[int, Path, str | None]]]:
        """For each key but the top event's: its roots, their paths, and the category whose amount weighs them."""
        terms: dict[str, list[tuple[int, Path, str | None]]] = defaultdict(list)
        for position, leaf in enumerate(self.leaves, start=1):
            if end := leaf.branch.end:
                terms[end].append((position, leaf.path, None))
                for category in self.model.categories:
                    for key in (category.id, _part_key(category.id, end)):
                        terms[key].append((position, leaf.path, category.id))
        return dict(terms)

    def describe(self) -> tuple[Measure, ...]:
        model = self.model
        period = PER_YEAR if self.unit == PER_YEAR else "per demand"
        plain = not model.categories
        top_name = self.study.node(self.top).title if self.top else model.title
        top = self.measure("", top_name, self.unit, headline=plain and not model.ends)
        ends = [self.measure(end.id, end.title, self.unit, headline=plain) for end in model.ends]
        expected = []
        for category in model.categories:
            unit = f"{category.unit} {period}".strip()
            parts = tuple(self.measure(_part_key(category.id, end.key), end.name, unit, frequency=end) for end in ends)
            expected.append(self.measure(category.id, category.title, unit, headline=True, parts=parts, frequency=top))
        return (*expected, top, *ends)

    @property
    def main(self) -> Measure:
        """Without consequences, where the last path ends: as trees are drawn, nothing has held there."""
        last = None if self.model.categories else self.leaves[-1].branch.end
        return next((measure for measure in self.measures if measure.key == last), self.measures[0])

    def _siblings(self, step: Step) -> list[Step]:
        return self.model.steps_after(self.steps[step.path[:-1]]) if step.path else [step]

    def build(self, switches: Values | None = None, also: Sequence[str] = ()) -> tuple[TreeLogic, list[int]]:
        tree = TreeLogic(self.study, [self.top, *(step.chance.node for step in self.steps.values()), *also], switches)
        reached = self._reached(tree)
        return tree, [tree.node(self.top), *(reached[leaf.path] for leaf in self.leaves)]

    def _reached(self, tree: TreeLogic) -> dict[Path, int]:
        initiator, reached = tree.node(self.top), dict[Path, int]()
        for path, step in self.steps.items():
            before = reached[path[:-1]] if path else initiator
            reached[path] = tree.circuit.all_of([before, *self._conditions(tree, step)])
        return reached

    def _conditions(self, tree: TreeLogic, step: Step) -> list[int]:
        """A fork with a "rest" branch is a partition: of two outcomes that both occur, the first listed is taken."""

        def occurs(other: Step) -> int:
            node = tree.node(other.chance.node)
            return tree.circuit.negation(node) if other.chance.negated else node

        siblings = self._siblings(step)
        own = [occurs(step)] if step.chance.by_node else []
        if all(sibling.chance.kind != "rest" for sibling in siblings):
            return own
        rivals = siblings if step.chance.kind == "rest" else siblings[: step.path[-1]]
        return own + [tree.circuit.negation(occurs(rival)) for rival in rivals if rival.chance.by_node]

    @cached_property
    def _rival_shares(self) -> dict[Path, list[str | None]]:
        return {
            path: [sibling.chance.share for sibling in self._siblings(step) if sibling.chance.by_share]
            for path, step in self.steps.items()
            if step.chance.kind == "rest"
        }

    def _share(self, step: Step, values: Values) -> Array | float:
        if step.chance.by_share:
            return values[step.chance.share]
        shares = self._rival_shares.get(step.path)
        if not shares:
            return 1.0
        rest = 1 - np.sum([values[share] for share in shares], axis=0)
        if step.barrier and (rest < -_ROUNDING).any():
            raise self.model.error(
                f'the outcomes of "{step.barrier.title}" add up to as much as {1 - np.nanmin(rest):.4g}',
                "Narrow their ranges so that the sum stays within 1, or split the fork into two barriers.",
            )
        return np.maximum(rest, 0)

    def _count(self, values: Values) -> Array:
        return np.ones(1) if self.model.count is None else values[self.model.count]

    def _path_weight(self, path: Path, values: Values) -> Array:
        return self._count(values) * self.path_share(path, values)

    def path_share(self, path: Path, values: Values) -> Array:
        """The product of the plain probabilities along a path."""
        weight = np.ones(1)
        for depth in range(len(path) + 1):
            share = self._share(self.steps[path[:depth]], values)
            if not isinstance(share, float):
                weight = weight * share
        return weight

    def weights(self, key: str, values: Values) -> dict[int, Array]:
        if not key:
            return {0: self._count(values)}
        ends = {end.id: end for end in self.model.ends}
        weights = {}
        for position, path, category in self._terms.get(key, ()):
            weight = self._path_weight(path, values)
            if category is not None:
                weight = weight * values[ends[self.steps[path].branch.end or ""].amount(category)]
            weights[position] = weight
        return weights

    def weight_influences(self, key: str, signed: Callable[[str], bool]) -> dict[int, tuple[Influences, bool]]:
        ends, found = {end.id: end for end in self.model.ends}, {}
        for position, path, category in self._terms.get(key, ()) if key else [(0, None, None)]:
            factors = [(self.model.count, LINEAR_RISING)]
            for step in [] if path is None else (self.steps[path[:depth]] for depth in range(len(path) + 1)):
                factors.append((step.chance.share, LINEAR_RISING))
                factors += [(share, LINEAR_FALLING) for share in self._rival_shares.get(step.path, ())]
            amount = ends[self.steps[path or ()].branch.end or ""].amount(category) if category else None
            if not (positive := amount is None or signed(amount)):
                factors = [(parameter, LINEAR) for parameter, _ in factors]
            uses = [(parameter, use) for parameter, use in (*factors, (amount, LINEAR_RISING)) if parameter]
            found[position] = merged(uses), positive
        return {**found}

    def path_values(self, values: Values) -> dict[Path, float]:
        """How often each branch is reached; NaN where the model is unfinished. The start's is the top event's."""
        tree, _ = self.build()
        reached = self._reached(tree)
        found = np.full(len(reached), np.nan)
        if not self.settled_by_constants(values) and self.solvable:
            with suppress(BeyondExact):
                solution, chances = self.solve(tree, list(reached.values()), nested=True), tree.chances(values)
                found = (
                    solution.rates(chances, tree.frequencies(values))
                    if self.by_frequency
                    else solution.probabilities(chances)
                )[:, 0]
        return {
            path: float(self._path_weight(path, values)[0] * value) for path, value in zip(reached, found, strict=True)
        }

    def end_results(self, values: Values) -> list[EndResult]:
        roots = self.root_values(values)
        totals = [measure for measure in self.measures if measure.parts]
        results = []
        for end in self.model.ends:
            frequency = float(self.combine(end.id, values, roots)[0])
            period = (1 / frequency if frequency else np.inf) if self.unit == PER_YEAR else None
            parts = [float(self.combine(_part_key(total.key, end.id), values, roots)[0]) for total in totals]
            results.append(EndResult(end.title, frequency, period, tuple(zip(totals, parts, strict=True))))
        return results

    def _shared_equipment(self, causes: list[Event]) -> list[str]:
        """Separate events are independent, which is doubtful where a cause and a barrier name the same thing."""
        tagged = {plain_tag(tag): cause for cause in causes for tag in tags_in(cause.name)}
        failures = {step.chance.node: step.barrier for step in self.steps.values() if step.barrier and step.chance.node}
        return [
            f'{self.model.place}: the cause "{cause.title}" and the barrier "{barrier.title}" seem to be the same '
            "equipment, but are taken as independent. If one failure is both, use the same event for the two."
            for node, barrier in failures.items()
            for cause in (
                *map(tagged.get, map(plain_tag, tags_in(barrier.name))),
                *(c for c in causes if c.name and mentions(c.name, barrier.name)),
            )
            if cause and cause.key not in self.study.index.below([("node", node)], "node")
        ]

    def warnings(self, values: Values) -> list[str]:
        found = []
        study = self.study
        causes = [study.index.elements[key] for key in study.index.below([("node", self.top or "")], "node")]
        timed = any(isinstance(cause, Event) and cause.law.timed for cause in causes)
        if timed and not self.by_frequency and self.model.basis == "year" and study.mission_time != HOURS_PER_YEAR:
            found.append(
                f"{self.model.place}: its initiator is read as a probability per year, but is computed over a mission "
                f"time of {study.mission_time:g} hours. Set the mission time to 8760, or the basis to per demand."
            )
        found += self._shared_equipment([cause for cause in causes if isinstance(cause, Event)])
        start, *paths = self.root_values(values)[:, 0]
        total = sum(self.path_share(leaf.path, values)[0] * path for leaf, path in zip(self.leaves, paths, strict=True))
        start *= self.path_share((), values)[0]
        if abs(total - start) > 1e-6 * start > 0:
            found.append(
                f"{self.model.place}: its paths add up to {100 * total / start:.4g} % of the initiator, "
                "because some forks leave out an outcome or have outcomes that overlap."
            )
        return found


def _part_key(category: str, end: str) -> str:
    return f"{category}[{end}]"
