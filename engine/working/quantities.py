"""The named numbers of a working: inputs, steps that have a formula, and constants that no formula can give."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..study.records import ANY_NUMBER, Domain, Model
from .terms import Term, as_term


class Home(NamedTuple):
    """What a quantity belongs to. The workbook places it by this."""

    case: str = ""
    """Such as "Today", or an alternative's name. It is empty for the study as designed."""
    model: Model | None = None
    span: tuple[float, float] | None = None
    """In a ledger: the years from now that it is for."""
    topic: Hashable = None
    """It is the same for the quantities that say one thing of different years."""


class Limit(NamedTuple):
    """Where a formula stops holding."""

    is_passed: Term
    words: str
    is_refused: bool = True
    """Whether the engine refuses what lies beyond it. Otherwise it has another formula there."""


class Quantity(Term):
    """Its one operand is its formula. Where that is no way for a person to check it, it has an explanation too."""

    def __init__(
        self,
        name: str,
        unit: str,
        formula: Term,
        home: Home,
        *,
        note: str = "",
        explain: Callable[[], Term] | None = None,
        plain: Term | None = None,
        frozen: Iterable[Term] = (),
        limits: Iterable[Limit] = (),
        is_large: bool = False,
        is_correction: bool = False,
        is_refused: bool = False,
    ) -> None:
        super().__init__("quantity", (formula,), formula.value)
        self.name, self.unit, self.formula, self.home, self.note = name, unit, formula, home, note
        self.plain = plain
        """What plain multiplication would give, with the safeguards that earn no credit."""
        self.frozen = tuple(frozen)
        """What it depends on in a way that its formula does not follow."""
        self.limits = tuple(limits)
        self.is_large = is_large
        """Whether its explanation is too much for a workbook."""
        self.is_correction = is_correction
        """Whether it is the row that takes plain multiplication to the exact result."""
        self.is_refused = is_refused
        """Whether it is a safeguard that earns no credit."""
        self._explain = explain

    @property
    def signature(self) -> Hashable:
        return "quantity", id(self)

    @cached_property
    def explanation(self) -> Term:
        """The same number, from rows that a person can follow."""
        return self._explain() if self._explain else self.formula

    @property
    def is_constant(self) -> bool:
        """Whether the engine has worked it out by a method that has no formula."""
        return bool(self.frozen) and self.formula.is_number()


class Input(Quantity):
    """A number that the user gave."""

    def __init__(
        self,
        name: str,
        unit: str,
        value: float,
        *,
        source: str = "",
        domain: Domain = ANY_NUMBER,
        parameter: str = "",
        alternative: str = "",
    ) -> None:
        """It has the id of its parameter, and of the alternative whose own value or factor it is."""
        super().__init__(name, unit, as_term(value), Home())
        self.source, self.domain, self.parameter, self.alternative = source, domain, parameter, alternative


class DiagramNode(Quantity):
    """One node of a decision diagram: p x high + (1 - p) x low."""


def quantities_in(term: Term) -> Iterator[Quantity]:
    """The quantities that a formula names, from left to right."""
    if isinstance(term, Quantity):
        yield term
    else:
        for operand in term.operands:
            yield from quantities_in(operand)


def below(starts: Iterable[Term], needs: Callable[[Quantity], Iterable[Term]]) -> list[Quantity]:
    """The starts' quantities and all that they need, each after what it needs."""
    found: dict[int, Quantity] = {}
    waiting = [(quantity, False) for start in starts for quantity in quantities_in(start)][::-1]
    seen: set[int] = set()
    while waiting:
        quantity, is_done = waiting.pop()
        if is_done:
            found[id(quantity)] = quantity
        elif id(quantity) not in seen:
            seen.add(id(quantity))
            needed = [other for term in needs(quantity) for other in quantities_in(term)]
            waiting += [(quantity, True), *((other, False) for other in reversed(needed))]
    return list(found.values())
