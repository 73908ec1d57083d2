"""Sums as they are typed in a spreadsheet: "=4000*8760". They are parsed, and never run."""

import ast
import math
import operator
import re
from collections.abc import Callable

from ..study.errors import BowknotError

_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_NUMBER = re.compile(r"[\d.,]+(?:[eE][+-]?\d+)?\s*(?:%|[kM]\b)?")
_LONGEST = 200


def worked_out(formula: str, read_number: Callable[[str], float], place: str) -> float:
    """`read_number` reads each number in it, so that decimal marks and "80k" mean what they do elsewhere."""
    cure = "Use numbers, + - * / ^ and brackets, as in =4000*8760."
    plain = _NUMBER.sub(lambda number: f"({read_number(number[0].strip())!r})", formula[:_LONGEST])
    plain = plain.replace("×", "*").replace("x", "*").replace("−", "-").replace("^", "**").strip()
    try:
        value = _value(ast.parse(plain, mode="eval").body) if len(formula) <= _LONGEST else math.nan
    except SyntaxError, ValueError, ArithmeticError, RecursionError:
        value = math.nan
    if not math.isfinite(value):
        raise BowknotError(place, f'"={formula}" cannot be worked out', cure)
    return value


def _value(node: ast.expr) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return node.value
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
    if isinstance(node, ast.UnaryOp) and type(node.op) in _OPERATORS:
        return _OPERATORS[type(node.op)](_value(node.operand))
    raise ValueError(node)
