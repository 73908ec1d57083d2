"""Open-PSA's numbers, arithmetic, failure laws and random deviates as parameters."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from ...study.distributions import Beta, Gamma, Lognormal, Normal, Uniform
from ...study.errors import BowknotError
from ...study.formulas import OPERATORS, Formula
from ...study.laws import AnyLaw, Probability, Rate, Repairable, WeibullLife
from ...study.parameters import Parameter
from ...study.records import PROBABILITY
from ..numbers import parse_number
from ..xml_tree import Tag
from .declarations import Declarations, Scope, body, label, only, unsupported
from .units import MISSION_TIME

TRUTH = {"true": 1.0, "1": 1.0, "false": 0.0, "0": 0.0}
_NUMBERS = ("float", "int", "bool", "constant", "pi")
_DEVIATES = {"uniform": (2,), "normal": (2,), "lognormal": (2, 3), "gamma": (2,), "beta": (2,)}
_UNITS = {"hours-1": "per hour", "years-1": "per year", "float": "", "int": "", "bool": ""}
_Z95 = NormalDist().inv_cdf(0.95)


def truth(tag: Tag) -> float:
    if (text := tag.attribute("value").lower()) not in TRUTH:
        raise tag.error(f'"{text}" is not a state', 'Write "true" or "false".')
    return TRUTH[text]


class Expressions:
    """A named parameter's id is "parameter.NAME". A number inside a formula gets its owner's id and a "#"."""

    def __init__(self, declared: Declarations) -> None:
        self._declared = declared
        self.parameters: dict[str, Parameter] = {}
        self.warnings: list[str] = []
        self._unnamed = 0
        for name, tag, scope in declared.all("parameter"):
            unit = tag.attributes.get("unit", "")
            self.add(body(tag), scope, f"parameter.{name}", label(tag) or tag.attribute("name"), _UNITS.get(unit, unit))

    def add(self, tag: Tag | None, scope: Scope, parameter_id: str, name: str, unit: str = "") -> str:
        fields = {} if tag is None else self._fields(tag, scope, parameter_id, name)
        if tag and unit == "probability" and (fault := PROBABILITY.fault(fields.get("value", 0))):
            raise tag.error(f'the probability {fields["value"]:g} of "{parameter_id}" {fault}', "Enter 0 to 1.")
        self.parameters[parameter_id] = Parameter(id=parameter_id, name=name, unit=unit, **fields)
        return parameter_id

    def operand(self, tag: Tag, scope: Scope, owner: str, name: str, unit: str = "") -> str:
        """The parameter that an expression names, or a new one for it."""
        if tag.name == "parameter":
            return f"parameter.{self._declared.resolve('parameter', tag, scope)}"
        self._unnamed += 1
        return self.add(tag, scope, f"{owner.partition('#')[0]}#{self._unnamed}", name, unit)

    def law(self, tag: Tag | None, scope: Scope, event_id: str, name: str) -> AnyLaw:
        """One of our laws where the expression is just that; otherwise a probability."""
        if tag is None or tag.name != "parameter":
            timed = self._timed_law(tag, scope, event_id, name) if tag and tag.children else None
            return timed or Probability(probability=self.add(tag, scope, event_id, name, "probability"))
        return Probability(probability=self.operand(tag, scope, event_id, name))

    def _timed_law(self, tag: Tag, scope: Scope, event_id: str, name: str) -> AnyLaw | None:
        def held(position: int, words: str, unit: str) -> str:
            return self.operand(tag.children[position], scope, event_id, f"{name}: {words}", unit)

        time, shape = tag.children[-1], (tag.name, len(tag.children))
        if time.name != MISSION_TIME:
            return None
        if shape == ("exponential", 2):
            return Rate(rate=held(0, "failure rate", "per hour"))
        if shape == ("Weibull", 4):
            return WeibullLife(
                scale=held(0, "life", "hours"), shape=held(1, "shape", ""), delay=held(2, "delay", "hours")
            )
        if shape == ("GLM", 4) and tag.children[0].name == tag.children[2].name == "float":
            on_demand, repair = _number(tag.children[0]), _number(tag.children[2])
            if on_demand == 0 and repair > 1e-300:
                hours = Parameter(id=f"{event_id}#repair", name=f"{name}: repair time", value=1 / repair, unit="hours")
                self.parameters[hours.id] = hours
                return Repairable(rate=held(1, "failure rate", "per hour"), repair_time=hours.id)
        return None

    def _fields(self, tag: Tag, scope: Scope, owner: str, name: str) -> dict[str, Any]:
        if tag.name in _NUMBERS:
            return {"value": _number(tag)}
        if tag.name.removesuffix("-deviate") in _DEVIATES and tag.name.endswith("-deviate"):
            return _deviate(tag, [self.constant(child, scope) for child in tag.children])
        operator, operands = ("add", [tag]) if tag.name == "parameter" else _operation(tag)
        ids = tuple(self.operand(one, scope, owner, f"{name}: part {n}") for n, one in enumerate(operands, start=1))
        return {"formula": Formula(operator=operator, operands=ids)}

    def constant(self, tag: Tag, scope: Scope, depth: int = 0) -> float:
        """The value of an expression that must be neither random nor change with time."""
        if tag.name in _NUMBERS:
            return _number(tag)
        if tag.name.endswith("-deviate") or tag.name == MISSION_TIME or depth > 100:
            raise tag.error(f"<{tag.name}> stands where a fixed number is needed", "Put a number in its place.")
        if tag.name == "parameter":
            definition, home = self._declared.definition("parameter", self._declared.resolve("parameter", tag, scope))
            self.warnings.append(
                f'The parameter "{tag.attribute("name")}" is copied into a deviate or a condition as a fixed number. '
                "Changing it later does not change that."
            )
            return self.constant(only(definition), home, depth + 1)
        operator, operands = _operation(tag)
        with np.errstate(all="ignore"):
            found = OPERATORS[operator][0](*(np.array([self.constant(one, scope, depth + 1)]) for one in operands))
        return float(found[0])


def _number(tag: Tag) -> float:
    if tag.name in ("pi", "bool", "constant"):
        return math.pi if tag.name == "pi" else truth(tag)
    return parse_number(tag.attribute("value"), f"{tag.file}, line {tag.line}")


def _operation(tag: Tag) -> tuple[str, list[Tag]]:
    if tag.name == "switch" and tag.children:
        case, *others = tag.children
        if case.name != "case":
            return "add", tag.children
        tag = Tag("ite", {}, tag.file, tag.line, [*case.children, Tag("switch", {}, tag.file, tag.line, others)])
    if tag.name not in OPERATORS:
        raise unsupported(tag)
    _, fewest, most = OPERATORS[tag.name]
    if not fewest <= len(tag.children) <= most:
        takes = f"{fewest} or more" if most > 100 else " or ".join(map(str, range(fewest, most + 1)))
        raise tag.error(f"<{tag.name}> with {len(tag.children)} arguments is not supported", f"It takes {takes}.")
    return tag.name, tag.children


def _deviate(tag: Tag, given: list[float]) -> dict[str, Any]:
    """The best estimate is the mean, as the format has it."""
    kind = tag.name.removesuffix("-deviate")
    if len(given) not in _DEVIATES[kind]:
        raise tag.error(f"<{tag.name}> has {len(given)} arguments", f"Give it {_DEVIATES[kind][-1]}.")
    first, second = given[:2]
    try:
        if kind == "uniform":
            fields = {"value": (first + second) / 2, "low": first, "high": second, "distribution": Uniform()}
        elif kind == "normal":
            fields = {"value": first, "distribution": Normal(sd=second) if second else None}
        elif kind == "gamma":
            fields = {"value": first * second, "distribution": Gamma(shape=first, scale=second)}
        elif kind == "beta":
            fields = {"value": first / (first + second), "distribution": Beta(alpha=first, beta=second)}
        else:
            mean = first if given[2:] else math.exp(first + second**2 / 2)
            sigma = math.log(second) / NormalDist().inv_cdf(given[2]) if given[2:] else second
            factor = second if given[2:] == [0.95] else math.exp(sigma * _Z95)
            fields = {"value": mean, "distribution": Lognormal(best="mean", error_factor=factor) if sigma else None}
        Parameter.made({"id": kind, **fields})
    except ValueError, ArithmeticError, BowknotError:
        listed = ", ".join(f"{value:g}" for value in given)
        raise tag.error(f"no <{tag.name}> has the arguments {listed}", "Correct them.") from None
    return fields
