"""The working of a bow-tie: each path's factors, each end event's paths, and each consequence's end events."""

from collections.abc import Iterator
from functools import cached_property

from ..models.base import PROBABILITY
from ..models.trees.bow_tie import CompiledBowTie
from ..study.bow_ties import Step
from ..study.keys import PartKey, Path
from .chances import ALWAYS, Odds
from .fault_trees import TreeWorker
from .gates import Gates, Recipe
from .quantities import Limit, Quantity
from .scope import Scope
from .terms import ONE, Term, as_term, product, total

_ROUNDING = 1e-9
_LASTING = "A cause that lasts is asked about again on this path, so the incident counts only as it starts."


class BowTieWorker(TreeWorker):
    compiled: CompiledBowTie

    def __init__(self, scope: Scope, compiled: CompiledBowTie) -> None:
        super().__init__(scope, compiled)
        tree, self._reached = compiled.path_logic(None, (), compiled.starts)
        self._start = tree.node(compiled.top)
        self.gates = Gates(self, tree, [self._start, *(self._reached[leaf.path] for leaf in compiled.leaves)])
        self._taken = {path: compiled.paths.taken(tree, step) for path, step in compiled.steps.items()}
        self._is_plain = {
            path: reached == tree.circuit.all_of([self._reached[path[:-1]] if path else self._start, self._taken[path]])
            for path, reached in self._reached.items()
        }

    @cached_property
    def _top(self) -> Odds:
        return self.gates.top(self.model.initiator)

    @property
    def _count(self) -> Term:
        return self.scope.parameter(self.model.count) if self.model.count else ONE

    def work_out(self, key: str) -> Quantity:
        model, (whole, end_id) = self.model, PartKey.parse(key)
        ends = {end.id: end for end in model.ends}
        if not key:
            return self.top_result(key, self._top.of(self.compiled.by_frequency) * self._count)
        if key in ends:
            return self._end(key)
        reached = dict.fromkeys(leaf.branch.end for leaf in self.compiled.leaves)
        if not end_id:
            return self.as_result(key, total(self.result(str(PartKey(key, end))) for end in ends if end in reached))
        amount = self.scope.parameter(ends[end_id].amount(whole)) if end_id in reached else 0
        whole_measure = self.scope.compiled.measure(model.measure_id(whole))
        name = f'{whole_measure.name} from "{ends[end_id].title}"'
        return self.step(key, name, whole_measure.unit, self.result(end_id) * amount)

    def _end(self, end_id: str) -> Quantity:
        leaves = [leaf for leaf in self.compiled.leaves if leaf.branch.end == end_id]
        if len(leaves) == 1:
            return self._path(leaves[0], self.scope.compiled.measure(self.model.measure_id(end_id)).name)
        return self.as_result(end_id, total(self._path(leaf, self._path_name(leaf)) for leaf in leaves))

    def _steps_to(self, path: Path) -> list[Step]:
        return [self.compiled.steps[path[:depth]] for depth in range(len(path) + 1)]

    def _path_name(self, leaf: Step) -> str:
        return "; ".join(self._answer(step) for step in self._steps_to(leaf.path) if step.barrier)

    def _answer(self, step: Step) -> str:
        if not step.barrier:
            return "The start"
        return f"{step.barrier.title.removesuffix('?')}: {step.barrier.outcomes[step.branch.outcome].name}"

    def _path(self, leaf: Step, name: str) -> Quantity:
        """The top event, times each answer on the way, times the number of like assets."""
        steps, is_frequency = self._steps_to(leaf.path), self.compiled.by_frequency
        inputs = [self._start, *(self._taken[step.path] for step in steps)]

        def rows() -> list[Odds]:
            return [self._top, *map(self._event_on, steps)]

        recipe = Recipe(leaf.path, name, self._reached[leaf.path], "and", inputs, rows, doubt=self._doubt(steps))
        formula, explain = self.gates.formula(recipe, is_frequency)
        weight = product([*map(self._share_on, steps), self._count])
        return self.step(
            ("path", leaf.path),
            name,
            self.compiled.unit,
            formula * weight,
            explain=explain and (lambda: explain() * weight),
            is_large=self.gates.is_large,
        )

    def _doubt(self, steps: list[Step]) -> str:
        if not self._is_plain[()]:
            return _LASTING
        return " ".join(dict.fromkeys(words for step in steps for words in self._refusals(step)))

    def _refusals(self, step: Step) -> Iterator[str]:
        if self._is_plain[step.path] or not step.barrier:
            return
        found = self.compiled.paths.mitigation.dependences.get(step.path[:-1], ())
        for dependence in found:
            against = f' against "{dependence.cause.title}"' if dependence.cause else ""
            yield f'"{dependence.barrier.title}" earns no credit{against}, as {dependence.reason}.'
        if not found:
            yield f'"{step.barrier.title}" earns credit only where no better barrier on the same equipment does.'

    def _event_on(self, step: Step) -> Odds:
        position = self._taken[step.path]
        if position == self.gates.tree.circuit.TRUE and not step.chance.by_node:
            return ALWAYS
        return self.gates.answer(position, self._answer(step), step.chance.node)

    def _share_on(self, step: Step) -> Term:
        values, rivals = self.scope.values, self.compiled.rival_shares.get(step.path)
        share = (
            total([1, *(-values[name] for name in rivals)]) if rivals else as_term(self.compiled.share(step, values))
        )
        if share.is_number():
            return share
        words = f'The outcomes of "{step.barrier.title if step.barrier else ""}" add up to more than 1'
        limits = [Limit(share < -_ROUNDING, words)] if rivals and rivals[1:] else []
        return self.number(
            ("share", step.barrier and step.barrier.id), self._answer(step), PROBABILITY, share, limits=limits
        )
