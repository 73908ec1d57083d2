"""Logic in which a part's being there is a variable, certain or impossible in each sample."""

from collections import ChainMap
from dataclasses import replace
from functools import partial
from typing import Any

from ...study.bow_ties import Barrier, BowTie
from ...study.fault_trees import Event, Gate
from ...study.keys import Path, Under
from ...study.laws import Array, Values
from ...study.lines import line_of
from ..credit import Contest
from ..trees.circuit import TreeLogic
from ..trees.preventive import contest_on
from ..trees.variables import Number, Variable
from .credit import changing_the_chance, where_credited
from .presence import Presence, Terms, Where, any_chosen

_NEEDS_ALL = ("and", "noisy_and", "inhibit")


def _chance_under(chance: Number, under: Under, values: Values) -> Array:
    return chance(ChainMap({under.parameter: values[under]}, values))  # type: ignore[arg-type]  # It is only read.


class UndecidedLogic(TreeLogic):
    def __init__(self, presence: Presence, *arguments: Any, **options: Any) -> None:
        self._presence, self._barriers = presence, dict[tuple[str, str], int]()
        super().__init__(presence.study, *arguments, **options)

    def flag(self, where: Where) -> int:
        return self._add(Variable("", "", (), lambda values: where(values).astype(float), "adjustment"))

    def _add(self, variable: Variable) -> int:
        """A tested event gets a variable for each interval that it can have, so that all samples share one calendar."""
        test = variable.sawtooth
        if not test or not (options := self._presence.options_for(test.interval)):
            return super()._add(variable)
        versions = []
        for under, where in options.items():
            own = replace(
                variable, chance=partial(_chance_under, variable.chance, under), sawtooth=replace(test, interval=under)
            )
            versions.append(self.circuit.all_of([self.flag(where), super()._add(own)]))
        return self.circuit.any_of(versions)

    def has_barrier(self, model: BowTie, barrier: Barrier) -> int:
        if (model.id, barrier.id) not in self._barriers:
            terms = self._presence.of_barrier(model.key, barrier.id)
            self._barriers[model.id, barrier.id] = self.flag(terms) if terms.vary else self.circuit.TRUE
        return self._barriers[model.id, barrier.id]

    def has_cause(self, model: BowTie, cause: Event) -> int:
        if ("cause", model.id, cause.id) not in self._made:
            where = self._presence.on_the_way(("node", model.initiator or ""), cause.key)
            self._made["cause", model.id, cause.id] = self.flag(where) if where else self.circuit.TRUE
        return self._made["cause", model.id, cause.id]

    def _flag_or_true(self, where: Where) -> int:
        return self.circuit.TRUE if where == Terms() else self.flag(where)

    def winning(self, contest: Contest[Path]) -> dict[Path, int]:
        if not any(changing_the_chance(self._presence, party) for party in contest.parties.values()):
            return super().winning(contest)
        credited = where_credited(self._presence, contest, dict.fromkeys(contest.parties, Terms()))
        return {fork: self._flag_or_true(where) for fork, where in credited.items()}

    def _inputs(self, gate: Gate) -> list[int]:
        if not gate.is_line:
            return super()._inputs(gate)
        line, circuit = line_of(self.study, gate), self.circuit
        present = {barrier.id: self._presence.of_member(gate.key, barrier.key) for barrier in line.barriers}
        credited = where_credited(self._presence, contest_on(self.study, line), present)
        return [
            circuit.any_of([self.nodes[child], circuit.negation(self._flag_or_true(credited[child]))])
            if child in credited
            else self._input(gate, child)
            for child in gate.children
            if child in credited or child == gate.threat
        ]

    def _logic_of(self, node: Event | Gate) -> int:
        logic, undecided = super()._logic_of(node), self._presence.undecided
        forcing = [(one.id, entry.occurs) for one in undecided for entry in one.forced if entry.node == node.id]
        for occurs in dict.fromkeys(occurs for _, occurs in forcing):
            names = [name for name, forced_as in forcing if forced_as == occurs]
            logic = self.circuit.fixed_where(self.flag(partial(any_chosen, names)), occurs, logic)
        return logic

    def _input(self, gate: Gate, child: str) -> int:
        logic, terms = super()._input(gate, child), self._presence.of_member(gate.key, ("node", child))
        if not terms.vary:
            return logic
        return self.circuit.fixed_where(self.flag(lambda values: ~terms(values)), gate.kind in _NEEDS_ALL, logic)
