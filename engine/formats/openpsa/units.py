"""Units of time in Open-PSA's expressions.

A parameter keeps the number and the unit that its file gives. A factor is written into an expression wherever two units
meet, so the rest of the reader, and any tool that reads an export, needs no units.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ...study.laws import HOURS_PER_YEAR
from ..numbers import parse_number
from ..xml_tree import Tag
from .declarations import Declarations, Scope, body, parts

MISSION_TIME = "system-mission-time"


class Unit(NamedTuple):
    """One of it is `size` hours^`power`. A rate in fit times hours has the power 0 and the size 1e-9."""

    power: float
    size: float = 1.0

    @property
    def in_years(self) -> bool:
        return self.power != 0 and math.isclose(self.size, HOURS_PER_YEAR**self.power)


_NONE = Unit(0)
_TIMED = {
    "hours": Unit(1),
    "hours-1": Unit(-1),
    "years": Unit(1, HOURS_PER_YEAR),
    "years-1": Unit(-1, 1 / HOURS_PER_YEAR),
    "fit": Unit(-1, 1e-9),
}
_UNTIMED = ("", "bool", "int", "float", "demands")
# The power of time in each argument, by the law and its number of arguments.
_LAWS = {
    ("exponential", 2): (-1, 1),
    ("GLM", 4): (0, -1, -1, 1),
    ("Weibull", 4): (1, 0, 1, 1),
    ("periodic-test", 4): (-1, 1, 1, 1),
    ("periodic-test", 5): (-1, -1, 1, 1, 1),
}
_COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
_SUMS = ("add", "sub", "min", "max", "mean", "neg", "abs", "uniform-deviate", "normal-deviate")
_ROUNDINGS = ("floor", "ceil", "mod")
# Wide enough to take 8,766 and 8,784 for the hours of a year.
_YEAR_TOLERANCE = 3e-3


@dataclass(frozen=True)
class _Quantity:
    unit: Unit = _NONE
    constant: float | None = None
    """Its value, if it is a fixed number without a unit."""
    multiplier: float = 1.0
    """The product of the constants that it has been multiplied by."""


def _stated_unit(tag: Tag) -> str:
    return tag.attributes.get("unit", "").strip().lower()


def convert_units(declared: Declarations, roots: Iterable[Tag]) -> list[str]:
    """Rewrite a model's expressions in place. Gives warnings."""
    converter, marked = _Converter(declared), []
    for tag in (tag for root in roots for tag in root.walk() if "unit" in tag.attributes):
        unit = _stated_unit(tag)
        if tag.name == MISSION_TIME and unit not in ("", "hours", "years"):
            raise tag.error(f'the mission time cannot be in "{unit}"', 'Use "hours" or "years".')
        if unit in _TIMED and tag.name in ("parameter", "define-parameter", MISSION_TIME):
            marked.append(tag)
        elif unit not in _UNTIMED:
            converter.note(
                tag,
                f'Open-PSA has no unit="{tag.attributes["unit"]}" on <{tag.name}>, so the number is taken as it '
                f"stands. To have it converted, make it a parameter in one of: {', '.join(_TIMED)}.",
            )
    foreign = [tag for tag in marked if _TIMED[_stated_unit(tag)].size != 1]
    if foreign:
        names = " and ".join(dict.fromkeys(map(_stated_unit, foreign)))
        converter.note(
            foreign[0],
            f"values in {names} are converted where they meet another unit, with 8,760 hours to a year and a fit as "
            "1e-9 per hour. SCRAM would not convert them, so its results may differ.",
        )
    # Frequencies are per year, so they may need converting even in a model that is all in hours.
    if foreign or (marked and any(parts(tag) for _, tag, _ in declared.all("initiator"))):
        converter.convert()
    return converter.warnings()


class _Converter:
    def __init__(self, declared: Declarations) -> None:
        self._declared = declared
        self._parameters: dict[str, _Quantity] = {}
        self._places: dict[str, list[Tag]] = {}

    def note(self, tag: Tag, remark: str) -> None:
        self._places.setdefault(remark, []).append(tag)

    def warnings(self) -> list[str]:
        found = []
        for remark, (first, *others) in self._places.items():
            more = f" and {len(others):,} more" if others else ""
            found.append(f"{first.file}, line {first.line}{more}: {remark}")
        return found

    def convert(self) -> None:
        for name in self._parameters_in_order():
            self._parameters[name] = self._parameter(*self._declared.definition("parameter", name))
        for _, tag, scope in self._declared.all("node"):
            if tag.name == "define-basic-event":
                self._all_pure(parts(tag), scope)
        for space in ("group", "tree", "rule"):
            for _, definition, scope in self._declared.all(space):
                for tag in list(definition.walk()):
                    if tag.name in ("distribution", "factor", "collect-expression", "if"):
                        self._all_pure(parts(tag)[:1], scope)
        for _, tag, scope in self._declared.all("initiator"):
            given = body(tag)
            if given and (frequency := body(given) if given.name == "frequency" else given):
                unit = self._read(frequency, scope).unit
                self._express(frequency, unit, _TIMED["years-1"])
                if unit == _TIMED["hours-1"]:
                    self.note(frequency, "a frequency in hours-1 is converted to one per year of 8,760 hours.")

    def _parameters_in_order(self) -> list[str]:
        """Each after those it uses, so that a long chain of them needs no recursion."""
        uses = {
            name: [self._declared.resolve("parameter", one, scope) for one in tag.walk() if one.name == "parameter"]
            for name, tag, scope in self._declared.all("parameter")
        }
        try:
            return list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            name = error.args[1][0]
            tag, _ = self._declared.definition("parameter", name)
            raise tag.error(f'the parameter "{name}" is computed from itself', "Break that circle.") from None

    def _parameter(self, definition: Tag, scope: Scope) -> _Quantity:
        expression, stated = body(definition), _TIMED.get(_stated_unit(definition))
        found = self._read(expression, scope) if expression else _Quantity()
        if stated and expression:
            self._express(expression, found.unit, stated)
        return _Quantity(stated) if stated else found

    def _read(self, tag: Tag, scope: Scope, pure: bool = False) -> _Quantity:
        """Make the expression agree within itself. `pure` says that a number without a unit is expected of it."""
        operands = tag.children
        if tag.name in ("float", "int"):
            return _Quantity(constant=parse_number(tag.attribute("value"), f"{tag.file}, line {tag.line}"))
        if tag.name == "parameter":
            return self._reference(tag, scope)
        if tag.name == MISSION_TIME:
            unit = _asked_unit(tag)
            _multiply(tag, 1 / unit.size)
            return _Quantity(unit)
        if tag.name in ("mul", "div") and operands:
            return self._product(tag, scope)
        if (tag.name, len(operands)) in (("pow", 2), ("sqrt", 1)):
            return self._power(tag, scope)
        if (tag.name, len(operands)) in _LAWS:
            self._law(tag, scope)
            return _Quantity()
        if tag.name in _COMPARISONS:
            self._alike(operands, scope)
            return _Quantity()
        if tag.name in _ROUNDINGS:
            unit = self._alike(operands, scope)
            if unit.power:
                return _Quantity(unit)
            # A ratio of two times must be a true ratio before it is rounded.
            for operand in operands:
                self._express(operand, unit, _NONE)
            return _Quantity()
        carriers, others = _carriers(tag)
        self._all_pure(others, scope)
        if pure:
            self._all_pure(carriers, scope)
            return _Quantity()
        return _Quantity(self._alike(carriers, scope))

    def _reference(self, tag: Tag, scope: Scope) -> _Quantity:
        found = self._parameters[self._declared.resolve("parameter", tag, scope)]
        stated = _TIMED.get(_stated_unit(tag))
        if stated and found.unit != _NONE and not _same(found.unit, stated):
            cause = f'"{tag.attribute("name")}" is used in {_stated_unit(tag)}, but defined in {_name(found.unit)}'
            raise tag.error(cause, "Give both the same unit, or leave it out here.")
        return _Quantity(stated) if stated else found

    def _all_pure(self, tags: Sequence[Tag], scope: Scope) -> None:
        for tag in tags:
            self._express(tag, self._read(tag, scope, pure=True).unit, _NONE)

    def _express(self, tag: Tag, unit: Unit, wanted: Unit) -> None:
        """Convert an expression from its unit. One without a unit is taken to be in the wanted one."""
        if unit.power == wanted.power:
            _multiply(tag, unit.size / wanted.size)
        elif unit.power * wanted.power < 0:
            raise tag.error(f"a value in {_name(unit)} stands where {_name(wanted)} belong", "Correct its unit.")
        elif unit.power == 0:
            _multiply(tag, unit.size)
        else:
            # The units do not cancel, so some number that is written without one must be a time or a rate.
            base = "years" if unit.in_years else "hours"
            _multiply(tag, 1 if unit.in_years else unit.size)
            if unit.size != 1:
                self._note_guess(tag, base)

    def _note_guess(self, tag: Tag, taken_as: str) -> None:
        self.note(
            tag,
            f"a time or rate without a unit meets one that has a unit, and is taken to be in {taken_as}. If it is "
            "not, make it a parameter with its unit.",
        )

    def _alike(self, tags: Sequence[Tag], scope: Scope) -> Unit:
        """Bring operands that are added or compared to one unit."""
        found = [self._read(tag, scope) for tag in tags]
        if found and all(_same(one.unit, found[0].unit) for one in found):
            return found[0].unit
        timed = [one.unit for one in found if one.unit.power]
        if not timed or any(unit.power != timed[0].power for unit in timed):
            shared = _NONE
        else:
            shared = timed[0] if all(_same(unit, timed[0]) for unit in timed) else Unit(timed[0].power)
        for tag, one in zip(tags, found, strict=True):
            if not one.unit.power and one.constant != 0 and any(unit.size != 1 for unit in timed):
                self._note_guess(tag, _name(shared) if shared.power else "hours")
            self._express(tag, one.unit, shared)
        return shared

    def _law(self, law: Tag, scope: Scope) -> None:
        """Arguments without a unit are in years if all the others are, and otherwise in hours."""
        arguments = list(zip(law.children, _LAWS[law.name, len(law.children)], strict=True))
        self._all_pure([tag for tag, power in arguments if not power], scope)
        time = law.children[-1]
        at_mission_time = time.name == MISSION_TIME
        timed = [(tag, power, self._read(tag, scope)) for tag, power in arguments[:-1] if power]
        # A law at the mission time is put in hours, so that it can become one of our own laws.
        timed.append((time, 1, _Quantity(_asked_unit(time)) if at_mission_time else self._read(time, scope)))
        stated = [found.unit for _, _, found in timed if found.unit.power]
        in_years = bool(stated) and all(unit.in_years for unit in stated)
        hours = HOURS_PER_YEAR if in_years else 1.0
        for tag, power, found in timed:
            if not found.unit.power and found.constant != 0 and any(unit.size != 1 for unit in stated):
                self._note_guess(tag, "years" if in_years else "hours")
            if not at_mission_time:
                self._express(tag, found.unit, Unit(power, hours**power))
            elif tag is not time:
                unit = found.unit if found.unit.power else Unit(power, found.unit.size * hours**power)
                self._express(tag, unit, Unit(power))

    def _product(self, tag: Tag, scope: Scope) -> _Quantity:
        power, size, multiplier, constants = 0.0, 1.0, 1.0, list[float]()
        for position, operand in enumerate(tag.children):
            found = self._read(operand, scope)
            divides = tag.name == "div" and position > 0
            power += -found.unit.power if divides else found.unit.power
            size *= _inverse(found.unit.size) if divides else found.unit.size
            factor = found.multiplier if found.constant is None else found.constant
            multiplier *= _inverse(factor) if divides else factor
            if found.constant is not None:
                constants.append(_inverse(factor) if divides else factor)
        if len(constants) == len(tag.children):
            return _Quantity(constant=multiplier)
        unit = _checked(tag, Unit(power, size))
        for factor in (multiplier, *constants):
            if converted := _converted_by(factor, unit):
                self.note(
                    tag,
                    f"the factor {factor:g} is taken as the file's own conversion of a unit, which is not made twice.",
                )
                return _Quantity(converted)
        return _Quantity(unit, multiplier=multiplier)

    def _power(self, tag: Tag, scope: Scope) -> _Quantity:
        base, exponent = self._read(tag.children[0], scope), _Quantity(constant=0.5)
        if tag.name == "pow":
            exponent = self._read(tag.children[1], scope, pure=True)
            self._express(tag.children[1], exponent.unit, _NONE)
        if not base.unit.power or exponent.constant is None:
            self._express(tag.children[0], base.unit, _NONE)
        try:
            if exponent.constant is not None and base.unit.power:
                unit = Unit(base.unit.power * exponent.constant, base.unit.size**exponent.constant)
                return _Quantity(_checked(tag, unit))
            if exponent.constant is not None and base.constant is not None:
                return _Quantity(constant=math.pow(base.constant, exponent.constant))
        except OverflowError, ValueError:
            raise tag.error("this power cannot be computed", "Correct its arguments.") from None
        return _Quantity()


def _asked_unit(mission_time: Tag) -> Unit:
    """The element itself always evaluates to hours, whichever unit it asks for."""
    return _TIMED[_stated_unit(mission_time) or "hours"]


def _carriers(tag: Tag) -> tuple[list[Tag], list[Tag]]:
    """The operands whose unit is the result's, and the others, which have none."""
    operands = tag.children
    if tag.name in _SUMS:
        return operands, []
    if tag.name in ("ite", "gamma-deviate"):
        return operands[1:], operands[:1]
    if tag.name == "lognormal-deviate" and len(operands) == 3:
        return operands[:1], operands[1:]
    if tag.name == "switch":
        cases = [case.children for case in operands if case.name == "case" and case.children]
        otherwise = [operand for operand in operands if operand.name != "case"]
        return [*(case[-1] for case in cases if len(case) > 1), *otherwise], [case[0] for case in cases]
    return [], operands


def _converted_by(factor: float, unit: Unit) -> Unit | None:
    """The unit that this factor converts to, as dividing years-1 by 8760 does to hours-1."""
    for other in (Unit(unit.power), *_TIMED.values()):
        is_other = other.power == unit.power and not _same(other, unit)
        if is_other and math.isclose(factor, unit.size / other.size, rel_tol=_YEAR_TOLERANCE):
            return other
    return None


def _checked(tag: Tag, unit: Unit) -> Unit:
    if not (1e-150 < unit.size < 1e150 and abs(unit.power) < 30):
        raise tag.error("its unit is too high a power of time", "Divide each time by another before multiplying.")
    return Unit(unit.power) if math.isclose(unit.size, 1) else unit


def _multiply(tag: Tag, factor: float) -> None:
    if not math.isclose(factor, 1):
        operands = [replace(tag), Tag("float", {"value": repr(factor)}, tag.file, tag.line)]
        tag.name, tag.attributes, tag.children = "mul", {}, operands


def _inverse(value: float) -> float:
    return 1 / value if value else math.nan


def _same(one: Unit, other: Unit) -> bool:
    return one.power == other.power and math.isclose(one.size, other.size)


def _name(unit: Unit) -> str:
    return next((name for name, known in _TIMED.items() if _same(unit, known)), f"time to the power {unit.power:g}")
