"""Arithmetic on parameters, stored as a tree and never as code."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from .records import Fault, Record, Ref


class Formula(Record):
    """An operator on arguments. The operator "parameter" reads `parameter`; "mission_time" gives hours."""

    operator: str
    arguments: tuple["float | Formula", ...] = ()
    parameter: Annotated[str | None, Ref("parameter", "term", required=False)] = None


@dataclass(frozen=True)
class Operator:
    function: Callable[..., ArrayLike]
    fewest: int
    most: int | None


def _folding(function: np.ufunc) -> Operator:
    return Operator(lambda *arguments: reduce(function, arguments), 1, None)


OPERATORS: dict[str, Operator] = {
    "add": _folding(np.add),
    "sub": _folding(np.subtract),
    "mul": _folding(np.multiply),
    "div": _folding(np.divide),
}


def formula_faults(formula: Formula) -> Iterator[Fault]:
    operator = OPERATORS.get(formula.operator)
    count = len(formula.arguments)
    if formula.operator == "parameter":
        if formula.parameter is None:
            yield "its formula needs a parameter that is not there", "Change the formula first."
    elif operator is None:
        if formula.operator != "mission_time":
            yield f'its formula uses the unknown operator "{formula.operator}"', f"Use one of: {', '.join(OPERATORS)}."
    elif count < operator.fewest or count > (operator.most or count):
        yield f'"{formula.operator}" cannot take {count} arguments', "Correct the formula."
    for argument in formula.arguments:
        if isinstance(argument, Formula):
            yield from formula_faults(argument)


def evaluate_formula(formula: Formula | float, values: Mapping[str, ArrayLike], mission_time: float) -> ArrayLike:
    if not isinstance(formula, Formula):
        return formula
    if formula.parameter is not None:
        return values[formula.parameter]
    if formula.operator == "mission_time":
        return mission_time
    arguments = [np.asarray(evaluate_formula(part, values, mission_time), float) for part in formula.arguments]
    return OPERATORS[formula.operator].function(*arguments)
