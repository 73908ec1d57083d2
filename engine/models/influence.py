"""How a measure depends on a parameter, as far as its model can prove. Range finding relies on this."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ..study.formulas import Formula


@dataclass(frozen=True)
class Influence:
    trend: int = 0
    """1 if it never lowers the measure, -1 if it never raises it, else 0."""
    degree: int | None = None
    """At most this, if the measure is a polynomial in it."""
    one_way: bool = False
    """Whether it moves the measure one way while all others are held, though which way may depend on them."""

    @property
    def at_ends(self) -> bool:
        """Whether the measure's extremes lie at the ends of its range."""
        return self.one_way or self.trend != 0 or self.degree == 1

    def through(self, outer: Influence) -> Influence:
        degree = self.degree * outer.degree if self.degree and outer.degree else None
        return Influence(self.trend * outer.trend, degree, self.at_ends and outer.at_ends)


UNKNOWN, ONE_WAY = Influence(), Influence(one_way=True)
RISING, FALLING = Influence(1), Influence(-1)
LINEAR, LINEAR_RISING, LINEAR_FALLING = Influence(0, 1), Influence(1, 1), Influence(-1, 1)
Influences = Mapping[str, Influence]


def merged[K](uses: Iterable[tuple[K, Influence]], added: bool = False) -> dict[K, Influence]:
    """One influence for each key from all its uses. They may multiply, unless they are known to be `added`."""
    found: dict[K, Influence] = {}
    for key, use in uses:
        if other := found.get(key):
            degree = None
            if use.degree and other.degree:
                degree = max(use.degree, other.degree) if added else use.degree + other.degree
            use = Influence(use.trend if use.trend == other.trend else 0, degree)
        found[key] = use
    return found


def formula_influences(formula: Formula, signed: Callable[[str], bool]) -> Influences:
    positive = all(map(signed, formula.operands))
    first, others = {
        "add": (LINEAR_RISING, LINEAR_RISING),
        "mean": (LINEAR_RISING, LINEAR_RISING),
        "sub": (LINEAR_RISING, LINEAR_FALLING),
        "neg": (LINEAR_FALLING, UNKNOWN),
        "mul": (LINEAR_RISING, LINEAR_RISING) if positive else (LINEAR, LINEAR),
        "div": (LINEAR_RISING, FALLING) if positive else (LINEAR, UNKNOWN),
        "exponential": (RISING, RISING) if positive else (ONE_WAY, ONE_WAY),
        **dict.fromkeys(("exp", "log", "log10", "sqrt", "min", "max"), (RISING, RISING)),
    }.get(formula.operator, (UNKNOWN, UNKNOWN))
    return merged((operand, others if position else first) for position, operand in enumerate(formula.operands))
