"""The chances and frequencies of Boolean logic, as terms."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .. import logic
from .quantities import DiagramNode, Home
from .terms import ONE, ZERO, Term, either, product, total


class Odds(NamedTuple):
    """The chance that something is true, and how often a year it becomes true."""

    chance: Term
    frequency: Term = ZERO

    def of(self, is_frequency: bool) -> Term:
        return self.frequency if is_frequency else self.chance


NEVER, ALWAYS = Odds(ZERO), Odds(ONE)


def _completing(inputs: Sequence[Odds], lets_through: Callable[[Odds], Term]) -> Term:
    """How often one input occurs while all the others let it through."""
    factors = [(at, factor) for at, odds in enumerate(inputs) if not (factor := lets_through(odds)).is_number(1)]
    return total(
        product([odds.frequency, *(factor for other, factor in factors if other != at)])
        for at, odds in enumerate(inputs)
        if not odds.frequency.is_number(0)
    )


def all_of(inputs: Sequence[Odds]) -> Odds:
    """For independent inputs, as are the functions that follow."""
    return Odds(product(odds.chance for odds in inputs), _completing(inputs, lambda odds: odds.chance))


def any_of(inputs: Sequence[Odds]) -> Odds:
    return Odds(either(odds.chance for odds in inputs), _completing(inputs, lambda odds: 1 - odds.chance))


def opposite(odds: Odds) -> Odds:
    return Odds(1 - odds.chance, -odds.frequency)


def depending_on(asked: Odds, high: Odds, low: Odds, is_false: Term | None = None) -> Odds:
    """`high` where the asked one is true, and `low` where it is not. `is_false` is 1 - its chance, if more precise."""
    otherwise = 1 - asked.chance if is_false is None else is_false
    frequency = asked.chance * high.frequency + otherwise * low.frequency
    if not asked.frequency.is_number(0):
        frequency = asked.frequency * (high.chance - low.chance) + frequency
    return Odds(asked.chance * high.chance + otherwise * low.chance, frequency)


def odd_of(inputs: Sequence[Odds], named: Callable[[str, Odds], Odds]) -> Odds:
    found = inputs[0]
    for count, odds in enumerate(inputs[1:], start=1):
        so_far = named(f"An odd number of the first {count}", found) if count > 1 else found
        found = depending_on(odds, opposite(so_far), so_far)
    return found


def at_least(wanted: int, inputs: Sequence[Odds], named: Callable[[str, Odds], Odds]) -> Odds:
    """Built up input by input, from the chances of each smaller count among the inputs before."""
    reached = {0: ALWAYS}
    for seen, odds in enumerate(inputs, start=1):
        counts = range(max(1, wanted - len(inputs) + seen), min(wanted, seen) + 1)
        found = {count: depending_on(odds, reached[count - 1], reached.get(count, NEVER)) for count in counts}
        if 1 < seen < len(inputs):
            found = {count: named(f"At least {count} of the first {seen}", own) for count, own in found.items()}
        reached = {0: ALWAYS} | found
    return reached.get(wanted, NEVER)


def diagram_roots(solution: logic.Solution, variables: Sequence[Odds], names: Sequence[str], home: Home) -> list[Odds]:
    """Each root of a decision diagram, with a quantity for each node. `names` are those of the variables."""
    nodes = [NEVER, ALWAYS]
    rows = zip(solution.level[2:].tolist(), solution.high[2:].tolist(), solution.low[2:].tolist(), strict=True)
    order, sources = solution.order.tolist(), solution.sources.tolist()
    for level, high, low in rows:
        true, false = sources[level]
        asked = nodes[true] if true >= 0 else variables[order[level]]
        name = "a group of events" if true >= 0 else names[order[level]]
        found = depending_on(asked, nodes[high], nodes[low], nodes[false].chance if false >= 0 else None)
        chance, frequency = (
            DiagramNode(name, unit, term, home) if term.operator not in ("number", "quantity") else term
            for term, unit in zip(found, ("probability", "per year"), strict=True)
        )
        nodes.append(Odds(chance, frequency))
    return [nodes[root] for root in solution.roots.tolist()]
