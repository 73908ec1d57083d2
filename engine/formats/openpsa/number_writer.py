"""Parameters and failure laws as Open-PSA expressions."""

import math
from statistics import NormalDist
from xml.etree.ElementTree import Element

from ...models.compiled import CompiledStudy
from ...study import laws
from ...study.fault_trees import Event
from ...study.parameters import Parameter
from .markup import Names, definition, element, number

# SCRAM refuses a deviate that comes within this many standard deviations of an invalid value.
_LOGNORMAL_REACH, _NORMAL_REACH = 3, 6


class NumberWriter:
    def __init__(self, compiled: CompiledStudy, losses: dict[str, list[str]]) -> None:
        self._study, self._losses = compiled.study, losses
        self.values = compiled.resolve(self._study.parameters, {}, 1)
        self._names, self._written = Names(), set[str]()
        self.definitions: list[Element] = []

    def best(self, parameter_id: str | None) -> float:
        return float(self.values[parameter_id][0])

    def _time(self) -> Element:
        """The format has no place for the mission time, and tools assume a year."""
        hours = self._study.mission_time
        return element("system-mission-time") if hours == laws.HOURS_PER_YEAR else number(hours)

    def reference(self, parameter_id: str | None) -> Element:
        waiting = [self._study.parameter(parameter_id)]
        for parameter in waiting:
            if parameter.id not in self._written:
                self._written.add(parameter.id)
                name = self._named(parameter.id).attrib["name"]
                self.definitions.append(definition("parameter", name, parameter.title, self._expression(parameter)))
                waiting += map(
                    self._study.parameter, parameter.formula.operands if parameter.formula and parameter.derived else ()
                )
        return self._named(waiting[0].id)

    def _named(self, parameter_id: str) -> Element:
        return element("parameter", name=self._names.of(parameter_id, parameter_id.removeprefix("parameter.")))

    def _expression(self, parameter: Parameter) -> Element:
        if (formula := parameter.formula) and not parameter.set_as:
            operands = [self._named(operand) for operand in formula.operands]
            if len(operands) == 1 and formula.operator in ("add", "sub", "mul", "div", "min", "max", "mean"):
                return operands[0]
            return element(formula.operator, *operands) if operands else self._time()
        deviate = self._deviate(parameter)
        if parameter.has_source:
            self._losses["Results of other models are written as plain numbers"].append(parameter.title)
        elif (deviate is None and parameter.shape) or parameter.fuzzy or parameter.evidence:
            self._losses["Uncertainty that is no deviate with the best estimate as its mean is left out"].append(
                parameter.title
            )
        return number(self.best(parameter.id)) if deviate is None else deviate

    def _deviate(self, parameter: Parameter) -> Element | None:
        if (family := parameter.family()) is None:
            return None
        start, scale, (shape, other, *_) = family.location, family.scale, (*family.shapes, 0, 0)
        domain, best = self._study.index.domain(parameter.id), self.best(parameter.id)
        factor = math.exp(min(shape * NormalDist().inv_cdf(0.95), 100))
        if family.name == "lognorm" and scale * math.exp(_LOGNORMAL_REACH * shape) <= domain.high:
            kind, mean, arguments = "lognormal", scale * math.exp(shape**2 / 2), [best, factor, 0.95]
        elif family.name == "norm" and not any(domain.fault(best + way * _NORMAL_REACH * scale) for way in (-1, 1)):
            kind, mean, arguments = "normal", start, [start, scale]
        elif family.name == "uniform":
            kind, mean, arguments = "uniform", start + scale / 2, [start, start + scale]
        elif family.name == "gamma" and domain.high == math.inf:
            kind, mean, arguments = "gamma", shape * scale, [shape, scale]
        elif family.name == "beta" and (start, scale) == (0, 1):
            kind, mean, arguments = "beta", shape / (shape + other), [shape, other]
        else:
            return None
        return element(f"{kind}-deviate", *map(number, arguments)) if math.isclose(mean, best, rel_tol=1e-12) else None

    def law(self, event: Event) -> Element:
        law, held = event.law, self.reference
        if isinstance(law, laws.Probability):
            return held(law.probability)
        if isinstance(law, laws.Rate):
            return element("exponential", held(law.rate), self._time())
        if isinstance(law, laws.Repairable):
            return element(
                "GLM", number(0), held(law.rate), element("div", number(1), held(law.repair_time)), self._time()
            )
        if isinstance(law, laws.WeibullLife) and not (law.delay and self.best(law.delay) < 0):
            delay = held(law.delay) if law.delay else number(0)
            return element("Weibull", held(law.scale), held(law.shape), delay, self._time())
        if isinstance(law, laws.PeriodicTest):
            self._losses["Tested events are written as their means, which understates those that fail together"].append(
                event.title
            )
            return number(law.chance(self.values, 0)[0])
        self._losses["Laws that the format lacks are written as plain probabilities"].append(event.title)
        return number(law.chance(self.values, self._study.mission_time)[0])
