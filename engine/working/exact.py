"""The exact values of a circuit's nodes, where plain multiplication does not give them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .. import logic
from ..models.base import PER_YEAR, PROBABILITY
from ..models.trees.base import solved
from ..models.trees.circuit import TreeLogic
from ..models.trees.timeline import Timeline
from ..models.trees.variables import Variable
from ..study.fault_trees import FACTORS_ADD_UP_WITHIN
from ..study.laws import Array
from .chances import Odds, diagram_roots
from .quantities import Home, Limit
from .terms import ZERO, Term, as_term, total
from .worker import Worker

LARGEST_DIAGRAM = 20_000
"""The most nodes of a decision diagram that get a formula each."""
_ROWS_FOR_ALL_DIAGRAMS = 150_000
_MOST_NAMED = 3
TOO_LARGE = "Its decision diagram is too large for formulas, so Bowknot has worked it out."
TIME_AVERAGE = (
    "Tested events are likeliest to be failed at the same times, unless their tests are staggered. "
    "So the mean over time is taken after the gates, and not before."
)


class Circuitry:
    """A circuit's variables as terms, and what its nodes have in common."""

    def __init__(self, worker: Worker, tree: TreeLogic) -> None:
        self.worker, self.tree = worker, tree
        self._variables: dict[int, Odds] = {}

    def variable(self, number: int) -> Odds:
        if number not in self._variables:
            self._variables[number] = self._odds_of(self.tree.variables[number])
        return self._variables[number]

    def _odds_of(self, variable: Variable) -> Odds:
        worker, values = self.worker, self.worker.scope.values
        chance, name = as_term(variable.chance(values)), variable.name
        if not chance.is_number(0):
            note = (
                "This is its mean between tests: about half its rate times the interval." if variable.sawtooth else ""
            )
            words = f"{name}: share of the time" if variable.frequency else name
            chance = worker.number(
                ("chance", variable.id), words, PROBABILITY, chance, note=note, limits=self._limits(variable, chance)
            )
        if not variable.frequency:
            return Odds(chance)
        frequency = as_term(variable.frequency(values)) * (1 - chance if variable.only_while_sound else 1)
        note = "It can only fail while it is sound." if variable.only_while_sound else ""
        return Odds(chance, worker.number(("frequency", variable.id), name, PER_YEAR, frequency, note=note))

    def _limits(self, variable: Variable, chance: Term) -> list[Limit]:
        """What the engine would refuse."""
        found = [Limit(chance > 1, f'"{variable.name}" lasts more than all of the time')] if variable.duration else []
        group = self.tree.groups.get(variable.nodes[0]) if variable.nodes else None
        if group and group.method in ("alpha", "phi"):
            is_off = (
                abs(total(self.worker.scope.values[factor] for factor in group.factors) - 1) > FACTORS_ADD_UP_WITHIN
            )
            found.append(Limit(is_off, f'The factors of "{group.title}" do not add up to 1'))
        return found

    @cached_property
    def _supports(self) -> list[int]:
        """For each node, a bit for each variable below it. Ask only once the circuit is complete."""
        found: list[int] = []
        for node in self.tree.circuit.nodes:
            bits = 1 << node.number if node.operator == "variable" else 0
            for child in node.inputs:
                bits |= found[child]
            found.append(bits)
        return found

    @cached_property
    def _tested(self) -> int:
        return sum(1 << number for number, variable in enumerate(self.tree.variables) if variable.sawtooth)

    def numbers_below(self, position: int) -> list[int]:
        return _set_bits(self._supports[position])

    def shared(self, positions: Sequence[int]) -> list[Variable]:
        """The events that are below more than one of these nodes."""
        once = twice = 0
        for position in positions:
            twice |= once & self._supports[position]
            once |= self._supports[position]
        return [self.tree.variables[number] for number in _set_bits(twice)]

    def are_tested_together(self, positions: Sequence[int]) -> bool:
        return sum(bool(self._supports[position] & self._tested) for position in positions) > 1

    def varies(self, position: int) -> bool:
        """Whether its mean over time differs from what the events' own means give."""
        tested = self._tested and self._tested & self._supports[position]
        tests = (self.tree.variables[number].sawtooth for number in _set_bits(tested))
        return sum(len(test.offsets) for test in tests if test) > 1

    def terms_below(self, position: int) -> list[Term]:
        """All that a node's value depends on."""
        scope, found = self.worker.scope, list[Term]()
        for number in self.numbers_below(position):
            found += (term for term in self.variable(number) if not term.is_number())
            if test := self.tree.variables[number].sawtooth:
                found += (scope.parameter(offset) for offset in test.offsets if offset)
        return found


def _set_bits(bits: int) -> list[int]:
    return [at for at, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]


def shared_words(shared: Sequence[Variable]) -> str:
    names = list(dict.fromkeys(variable.name for variable in shared))
    quoted = ", ".join(f'"{name}"' for name in names[:_MOST_NAMED])
    if names[_MOST_NAMED:]:
        quoted += f" and {len(names) - _MOST_NAMED:,} more"
    return f"{quoted} {'are' if names[1:] else 'is'} in more than one of these rows, but can only occur once."


class Solved:
    """Some nodes of a circuit, by their decision diagram. Each value is a formula if it can be, and else a constant."""

    def __init__(
        self, circuitry: Circuitry, positions: Sequence[int], nested: bool, most_nodes: int = LARGEST_DIAGRAM
    ) -> None:
        self._circuitry, self._worker, self._most_nodes = circuitry, circuitry.worker, most_nodes
        self._nested = nested
        self._places = {position: place for place, position in enumerate(positions)}
        self._search = logic.search(circuitry.tree.circuit, positions, nested)

    @cached_property
    def _solution(self) -> logic.Solution:
        first = solved(self._search, self._worker.model)
        return self._search.smallest if 0 < self._most_nodes < len(first.level) < 20 * self._most_nodes else first

    @property
    def fits(self) -> bool:
        return len(self._solution.level) - 2 <= self._most_nodes

    @cached_property
    def _formulas(self) -> list[Odds] | None:
        """From each event's own mean. Scopes whose events are the same quantities share them."""
        if not self.fits:
            return None
        circuitry, scope, solution = self._circuitry, self._worker.scope, self._solution
        used = set(solution.order.tolist())
        variables = [
            circuitry.variable(at) if at in used else Odds(ZERO) for at in range(len(circuitry.tree.variables))
        ]
        names = [variable.name for variable in circuitry.tree.variables]
        spent: list[int] = scope.working.kept("rows of diagrams", list)

        def build() -> list[Odds] | None:
            if sum(spent) + len(solution.level) > _ROWS_FOR_ALL_DIAGRAMS:
                return None
            spent.append(len(solution.level))
            return diagram_roots(solution, variables, names, Home(scope.case, self._worker.model, scope.span))

        return scope.working.kept((solution, *(term.signature for odds in variables for term in odds)), build)

    @cached_property
    def _means(self) -> tuple[Array, Array]:
        """The engine's own chances and frequencies, as [node, span]."""
        scope, solution = self._worker.scope, self._solution
        timeline = Timeline(self._circuitry.tree)

        def measured(chances: Array, frequencies: Array) -> Array:
            return np.vstack([solution.probabilities(chances), solution.rates(chances, frequencies)])

        def mean() -> Any:
            return np.split(timeline.mean(scope.numbers(self._worker.model.id), measured), 2)

        key = "means", solution, scope.compiled, scope.spans, tuple(one.id for one in self._circuitry.tree.variables)
        return scope.working.kept(key, mean)

    def odds(self, position: int, topic: Any, name: str) -> Odds:
        return Odds(*(self._term(position, topic, name, is_frequency) for is_frequency in (False, True)))

    def _term(self, position: int, topic: Any, name: str, is_frequency: bool) -> Term:
        circuitry, worker = self._circuitry, self._worker
        live = self._formulas[self._places[position]].of(is_frequency) if self._formulas else None
        if live is not None and (live.is_number(0) or not circuitry.varies(position)):
            return live
        mean = float(self._means[is_frequency][self._places[position], worker.scope.at])
        # The gates of a large tree are only shown on the page, where nothing can change a 0.
        is_only_shown = self._nested and not self.fits
        if not mean and (is_only_shown or (is_frequency and not circuitry.tree.counted)):
            return ZERO
        frozen = circuitry.terms_below(position)
        if live is None or not live.value:
            unit, note = PER_YEAR if is_frequency else PROBABILITY, TOO_LARGE if live is None else TIME_AVERAGE
            return worker.step(("exact", topic, is_frequency), name, unit, mean, frozen=frozen, note=note)
        name = f"{name}: factor for averaging over time"
        topic = "time", topic, is_frequency
        return live * worker.step(topic, name, "times", mean / live.value, frozen=frozen, note=TIME_AVERAGE)
