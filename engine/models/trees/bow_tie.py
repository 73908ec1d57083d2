"""A bow-tie's measures. Each path is one Boolean root, so events shared by causes and barriers count once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...digits import format_number
from ...study.bow_ties import BowTie, Step
from ...study.keys import PartKey, Path
from ...study.laws import Array, Values
from ..base import PER_YEAR, PROBABILITY, Measure
from ..concerns import Concern
from ..impossible import rule_out
from ..independence import Party
from ..influence import LINEAR, LINEAR_FALLING, LINEAR_RISING, Influences, merged
from .base import BeyondExact, TreeModel
from .bow_tie_concerns import cancelled_losses, large_yearly_chance
from .circuit import TreeLogic
from .credit_words import doubtful_credit, refused_credit
from .paths import Paths
from .starts import Starts
from .timeline import Timeline

_ROUNDING = 1e-9


@dataclass(frozen=True)
class EndResult:
    id: str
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
    def paths(self) -> Paths:
        return Paths(self.study, self.model)

    @property
    def steps(self) -> dict[Path, Step]:
        return self.paths.steps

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
                    for key in (category.id, str(PartKey(category.id, end))):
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
            parts = tuple(
                self.measure(str(PartKey(category.id, end.key)), end.name, unit, frequency=end) for end in ends
            )
            expected.append(self.measure(category.id, category.title, unit, headline=True, parts=parts, frequency=top))
        return (*expected, top, *ends)

    @property
    def main(self) -> Measure:
        """Without consequences, where the last path ends: as trees are drawn, nothing has held there."""
        last = None if self.model.categories else self.leaves[-1].branch.end
        return next((measure for measure in self.measures if measure.key == last), self.measures[0])

    def build(
        self, switches: Values | None = None, also: Sequence[str] = (), as_states: bool = False, split: bool = False
    ) -> tuple[TreeLogic, list[int]]:
        tree, reached = self.path_logic(switches, also, None if as_states else self.starts, split)
        return tree, [tree.node(self.top), *(reached[leaf.path] for leaf in self.leaves)]

    def path_logic(
        self, switches: Values | None, also: Sequence[str], starts: Starts | None, split: bool = False
    ) -> tuple[TreeLogic, dict[Path, int]]:
        """The circuit, and for each branch the place in it that is true when the branch is reached."""
        tops = [self.top, *(step.chance.node for step in self.steps.values()), *also]
        tree = self.new_logic(tops, switches, starts, split)
        reached = self.paths.reached(tree)
        if not (tree.lasting and self._asks_about_lasting_cause(tree)):
            return tree, reached
        # A cause that lasts could then move an incident from one path to another, long after its start.
        tree = self.new_logic(tops, switches, starts, split=True)
        circuit, reached = tree.circuit, self.paths.reached(tree)
        starts_now = circuit.negation(tree.before_any_instant(tree.node(self.top)))
        return tree, {path: circuit.all_of([root, starts_now]) for path, root in reached.items()}

    def _asks_about_lasting_cause(self, tree: TreeLogic) -> bool:
        asked = [step.chance.node for step in self.steps.values()]
        asked += [one.cause.id for found in self.paths.mitigation.dependences.values() for one in found if one.cause]
        nodes = (tree.circuit.nodes[at] for at in tree.circuit.below(tree.node(name) for name in asked if name))
        return any(node.operator == "variable" and tree.variables[node.number].lasting for node in nodes)

    @cached_property
    def rival_shares(self) -> dict[Path, list[str | None]]:
        return {
            path: [sibling.chance.share for sibling in self.paths.siblings(step) if self.paths.is_weighed(sibling)]
            for path, step in self.steps.items()
            if step.chance.kind == "rest"
        }

    def share(self, step: Step, values: Values) -> Array | float:
        if self.paths.is_weighed(step):
            return values[step.chance.share]
        shares = self.rival_shares.get(step.path)
        if not shares:
            return 1.0
        rest = 1 - np.sum([values[share] for share in shares], axis=0)
        if barrier := step.barrier:
            rule_out(
                rest < -_ROUNDING,
                lambda _: self.model.error(
                    f'the outcomes of "{barrier.title}" add up to as much as {format_number(1 - np.nanmin(rest))}',
                    "Narrow their ranges so that the sum stays within 1, or split the fork into two barriers.",
                ),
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
            share = self.share(self.steps[path[:depth]], values)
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
                factors.append((step.chance.share if self.paths.is_weighed(step) else None, LINEAR_RISING))
                factors += [(share, LINEAR_FALLING) for share in self.rival_shares.get(step.path, ())]
            amount = ends[self.steps[path or ()].branch.end or ""].amount(category) if category else None
            if not (positive := amount is None or signed(amount)):
                factors = [(parameter, LINEAR) for parameter, _ in factors]
            uses = [(parameter, use) for parameter, use in (*factors, (amount, LINEAR_RISING)) if parameter]
            found[position] = merged(uses), positive
        return {**found}

    def path_values(self, values: Values) -> dict[Path, float]:
        """How often each branch is reached; NaN where the model is unfinished. The start's is the top event's."""
        tree, reached = self.path_logic(None, (), self.starts)
        found = np.full(len(reached), np.nan)
        if not self.settled_by_constants(values) and self.solvable:
            with suppress(BeyondExact):
                solution = self.solve(tree, list(reached.values()), nested=True)
                found = Timeline(tree).mean(values, self.measuring(solution))[:, 0]
        return {
            path: float(self._path_weight(path, values)[0] * value) for path, value in zip(reached, found, strict=True)
        }

    def end_results(self, values: Values) -> list[EndResult]:
        roots = self.root_values(values)
        totals = [measure for measure in self.measures if measure.parts]
        results = []
        for end in (end for end in self.model.ends if end.id in self._terms):
            frequency = float(self.combine(end.id, values, roots)[0])
            period = (1 / frequency if frequency else np.inf) if self.unit == PER_YEAR else None
            parts = [float(self.combine(str(PartKey(total.key, end.id)), values, roots)[0]) for total in totals]
            results.append(EndResult(end.id, end.title, frequency, period, tuple(zip(totals, parts, strict=True))))
        return results

    def compared(self) -> Iterator[tuple[Party, Party]]:
        return self.paths.mitigation.compared()

    def warnings(self, values: Values) -> list[str]:
        return [*super().warnings(values), *refused_credit(self.study, self.model, self.paths.mitigation)]

    def concerns(self, values: Values) -> Iterator[Concern]:
        yield from super().concerns(values)
        yield from doubtful_credit(self.study, self.model, self.paths.mitigation)
        start, *paths = self.root_values(values)[:, 0]
        if self.unit == PER_YEAR and not self.by_frequency:
            yield from large_yearly_chance(self.study, self.model, values, start)
        yield from cancelled_losses(self.study, self.model, self.paths.forks.values(), values)
        total = sum(self.path_share(leaf.path, values)[0] * path for leaf, path in zip(self.leaves, paths, strict=True))
        start *= self.path_share((), values)[0]
        if abs(total - start) > 1e-6 * start > 0:
            yield Concern(
                "paths",
                (self.model.key,),
                f"{self.model.place}: its paths add up to {format_number(100 * total / start)} % of the initiator, "
                "because some forks leave out an outcome or have outcomes that overlap.",
                'Let one outcome of each fork be "the rest".',
            )
