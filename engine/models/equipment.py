"""Losses from failures of components in series, after Amare, Ayele and Barabady.

Repairable measures count every failure, whether it is patched or the part is replaced. First-failure measures stop at
the first one.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..study.equipment import Component, Condition, EquipmentLosses
from ..study.keys import PartKey, Window
from ..study.laws import HOURS_PER_YEAR, Array, Values
from .base import PER_YEAR, PROBABILITY, CompiledModel, Measure
from .concerns import Concern
from .growth import year_of
from .influence import FALLING, ONE_WAY, RISING, UNKNOWN, Influences, merged
from .renewal import Life, Service

REPLACEMENTS = "replacements"
"""As a part's key: what a component's planned replacements cost within the window."""
_CERTAIN_HAZARD = 40.0
_FIRST_FAILURE_NODES = 260
_NOTABLE_DOWNTIME = 0.05
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class Modes:
    """Arrays of [component, sample], with the operating conditions applied."""

    services: tuple[Service, ...]
    downtime: Array
    cost: Array
    """The mean cost of one failure."""
    scatter: Array

    @cached_property
    def shape(self) -> Array:
        return np.array([service.life.shape for service in self.services])

    def of_sample(self, sample: int) -> Modes:
        own = slice(sample, sample + 1)
        services = tuple(replace(service, life=service.life[own]) for service in self.services)
        return Modes(services, self.downtime[:, own], self.cost[:, own], self.scatter[:, own])

    def hazard(self, years: Array | float) -> Array:
        return np.array([service.hazard(np.asarray(years)) for service in self.services])

    def between(self, start: Array | float, end: Array | float, planned: bool = False) -> Array:
        """The mean number of failures, or of planned replacements."""
        times = np.array([np.broadcast_to(time, self.cost.shape[1]) for time in (start, end)], float)
        with np.errstate(all="ignore"):
            counts = np.array([(one.replacements if planned else one.failures)(times) for one in self.services])
        return np.maximum(counts[:, 1] - counts[:, 0], 0)

    @property
    def sigma(self) -> Array:
        """The standard deviation of the cost's logarithm."""
        return np.sqrt(np.log1p(self.scatter**2))

    def costs_more_than(self, limit: Array | float) -> Array:
        with np.errstate(all="ignore"):
            scattered = special.ndtr(np.log(self.cost / limit) / self.sigma - self.sigma / 2)
        return np.where((self.scatter > 0) & (self.cost > 0), scattered, self.cost > limit * (1 + 1e-12))

    def first(self, years: float) -> Array:
        """The probability that each fails first within the time: the integral of its hazard times all survivals."""
        if any(one.life.age.any() or one.life.limit or one.replaced_after for one in self.services):
            return self._first_in_steps(years)
        hazards = self.hazard(years)
        if (self.shape == self.shape[0]).all():
            return hazards * special.exprel(-hazards.sum(axis=0))
        # In y = ln(time), every term dies away exponentially below the point where failure has become certain. Against
        # the logarithm of the distance from there, the trapezoid rule converges exponentially.
        with np.errstate(divide="ignore"):
            end = np.minimum(0, (np.log(_CERTAIN_HAZARD / hazards) / self.shape).min(axis=0))
        nearest, farthest = np.log(1e-11 / self.shape.max(axis=0)), np.log(45 / self.shape.min(axis=0))
        step, total = (farthest - nearest) / _FIRST_FAILURE_NODES, np.zeros_like(hazards)
        for node in range(_FIRST_FAILURE_NODES + 1):
            distance = np.exp(nearest + node * step)
            so_far = hazards * np.exp(self.shape * (end - distance))
            total += so_far * (np.exp(-so_far.sum(axis=0)) * distance)
        return total * self.shape * step

    def _first_in_steps(self, years: float) -> Array:
        """For hazards that start from an age, or jump. Within a step they are taken to keep their proportions."""
        before, total = self.hazard(0), np.zeros(self.cost.shape)
        for time in years * np.linspace(0, 1, _FIRST_FAILURE_NODES + 1)[1:] ** 3:
            after = self.hazard(time)
            total += (after - before) * np.exp(-before.sum(axis=0)) * special.exprel((before - after).sum(axis=0))
            before = after
        return total


ADDS_UP = {
    "expected_loss": "expected_loss",
    "failure_rate": "failure_rate",
    "mtbf": "failure_rate",
    "availability": "down",
    "reliability": "hazard",
    "failure_probability": "hazard",
}
"""For each measure of the whole: which of its components' `shares` it follows from."""


def of_the_whole(sums: Mapping[str, Array]) -> dict[str, Array]:
    """The measures that follow from these sums over all components."""
    formulas: dict[str, Callable[[Array], Array]] = {
        "mtbf": lambda rate: HOURS_PER_YEAR / rate,
        "availability": lambda down: 1 / (1 + down),
        "reliability": lambda hazard: np.exp(-hazard),
        "failure_probability": lambda hazard: -np.expm1(-hazard),
    }
    return {key: formulas.get(key, lambda total: total)(sums[share]) for key, share in ADDS_UP.items() if share in sums}


def _is_later(values: Values) -> bool:
    return Window.START in values and bool(values[Window.START].any())


def _or_zero(parameter: str | None, values: Values) -> Array:
    return values[parameter] if parameter else np.zeros(len(values[None]))


class CompiledEquipment(CompiledModel[EquipmentLosses]):
    @cached_property
    def components(self) -> list[Component]:
        return self.study.each(Component, self.model.components)

    @property
    def with_plans(self) -> list[Component]:
        return [component for component in self.components if component.has_plan]

    @property
    def mission_years(self) -> float:
        return self.study.mission_time / HOURS_PER_YEAR

    @property
    def ages(self) -> bool:
        return bool(self.with_plans) or any(one.shape or one.installed_after for one in self.components)

    def describe(self) -> tuple[Measure, ...]:
        money, measure = self.study.economics.currency, self.measure
        yearly = f"{money} {PER_YEAR}"
        rates = [measure(str(PartKey("failure_rate", c.id)), c.title, PER_YEAR) for c in self.components]
        losses = [
            measure(str(PartKey("expected_loss", c.id)), c.title, yearly, frequency=rate)
            for c, rate in zip(self.components, rates, strict=True)
        ]
        rate = measure("failure_rate", "Failure rate", PER_YEAR, headline=True, parts=tuple(rates), is_commercial=True)
        measures = (
            measure(
                "expected_loss",
                "Expected loss",
                yearly,
                headline=True,
                parts=tuple(losses),
                frequency=rate,
            ),
            rate,
            measure("mtbf", "Mean time between failures", "hours", higher_is_better=True),
            measure("availability", "Availability", PROBABILITY, higher_is_better=True),
            measure("reliability", "Reliability over the operating period", PROBABILITY, higher_is_better=True),
            measure("failure_probability", "Failure within the operating period", PROBABILITY),
            measure("potential_loss", "Expected potential loss (first failure)", money),
            measure("conditional_loss", "Expected loss given a first failure", money),
            measure("exceeds_limit", "First failure costs more than the limit", PROBABILITY),
            measure("exceeds_limit_given_failure", "The same, given a failure", PROBABILITY),
        )
        return measures[: len(self.model.measure_keys())]

    def window(self, values: Values) -> tuple[Array | float, Array]:
        """The years that its rates are the mean of."""
        return values.get(Window.START, 0.0), values.get(Window.END, values[self.model.horizon])

    def _factor(self, component: Component, field: str, values: Values) -> Array:
        """What the operating conditions that are in force do to its hazard, its downtime or its cost."""
        product = np.ones(len(values[None]))
        for condition in self.study.each(Condition, self.model.conditions):
            if getattr(condition, field) and component.id not in condition.spares:
                product = product * np.where(values[condition.active], values[getattr(condition, field)], 1)
        return product

    def service(self, part: Component, values: Values) -> Service:
        shape = np.ones(len(values[None])) if part.rate else values[part.shape]
        first_year = values[part.rate] if part.rate else values[part.scale] ** -shape
        age = _or_zero(None if part.rate else part.age, values)
        life = Life(first_year * self._factor(part, "hazard", values), shape, age, part.replaced_at_age)
        renews = part.on_failure == "replace" and bool(part.shape or part.replaced_at_age)
        service = Service(life, renews, part.installed_after, part.replaced_after)
        return service.new_after(float(values[Window.ALL_NEW][0])) if Window.ALL_NEW in values else service

    def downtime(self, part: Component, values: Values) -> Array:
        return _or_zero(part.downtime, values) * self._factor(part, "downtime", values)

    def cost(self, part: Component, values: Values) -> Array:
        """The mean cost of one failure."""
        items = values[part.cost] + _or_zero(part.mobilisation, values) + _or_zero(part.environment, values)
        lost_production = _or_zero(part.production, values) * self.downtime(part, values)
        return (items + lost_production) * self._factor(part, "cost", values)

    def modes(self, values: Values, only: Sequence[Component] = ()) -> Modes:
        parts = only or self.components
        rows = [(self.downtime(one, values), self.cost(one, values), _or_zero(one.scatter, values)) for one in parts]
        return Modes(tuple(self.service(part, values) for part in parts), *map(np.array, zip(*rows, strict=True)))

    def mission_hazards(self, modes: Modes, values: Values) -> Array:
        """Over a mission that starts in the year that is asked about."""
        if not _is_later(values):
            return modes.hazard(self.mission_years)
        start = year_of(values[Window.START], values[Window.END])
        return np.array([service.hazard_from(start, self.mission_years) for service in modes.services])

    def first_failures(self, modes: Modes, values: Values) -> Array:
        """The chance that each fails first. In a later year, they are taken to keep their proportions."""
        if not _is_later(values):
            return modes.first(self.mission_years)
        hazards = self.mission_hazards(modes, values)
        return hazards * special.exprel(-hazards.sum(axis=0))

    def shares(
        self, components: Sequence[Component], modes: Modes, values: Values, wanted: Set[str]
    ) -> dict[str, Array]:
        """At least the wanted ones of what adds up over components, as [component, sample]."""
        (start, end), found = self.window(values), {}
        if wanted - {"hazard", REPLACEMENTS}:
            rates = found["failure_rate"] = modes.between(start, end) / (end - start)
            found |= {"expected_loss": rates * modes.cost, "down": rates * modes.downtime / HOURS_PER_YEAR}
        if "hazard" in wanted:
            found["hazard"] = self.mission_hazards(modes, values)
        if REPLACEMENTS in wanted:
            free = np.zeros(len(values[None]))
            prices = [values[part.replacement_cost] if part.has_plan else free for part in components]
            found[REPLACEMENTS] = modes.between(start, end, planned=True) * prices
        return found

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        modes, asked = self.modes(values), {PartKey.parse(key).whole for key in keys}
        wanted = {ADDS_UP.get(key, key if key == REPLACEMENTS else "hazard") for key in asked}
        wanted |= {"failure_rate"} if _is_later(values) else set(ADDS_UP.values())
        shares = self.shares(self.components, modes, values, wanted)
        found = of_the_whole({share: rows.sum(axis=0) for share, rows in shares.items()})
        for share in shares.keys() - {"down", "hazard"}:
            found |= {
                str(PartKey(share, part.id)): row for part, row in zip(self.components, shares[share], strict=True)
            }
        if not found.keys() >= set(keys):
            first = self.first_failures(modes, values)
            found["potential_loss"] = (first * modes.cost).sum(axis=0)
            found["conditional_loss"] = found["potential_loss"] / found["failure_probability"]
            found["exceeds_limit"] = (first * modes.costs_more_than(values[self.model.limit])).sum(axis=0)
            found["exceeds_limit_given_failure"] = found["exceeds_limit"] / found["failure_probability"]
        return found

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences:
        kind, only = PartKey.parse(key)
        hazard = {"mtbf": FALLING, "availability": FALLING, "reliability": FALLING}.get(kind, RISING)
        first_only = kind in ("potential_loss", "conditional_loss") or kind.startswith("exceeds")
        # A mode that fails sooner keeps the others from failing first, so there a hazard can act both ways.
        hazard = UNKNOWN if first_only else hazard
        costly = first_only or kind == "expected_loss"
        roles = dict.fromkeys(("rate", "hazard"), hazard) | {"active": ONE_WAY}
        roles |= {"scale": FALLING.through(hazard), "shape": ONE_WAY.through(hazard)}
        if any(one.age or one.has_plan or one.on_failure == "replace" for one in self.components if one.shape):
            roles |= dict.fromkeys(("scale", "shape", "hazard", "age"), UNKNOWN)
        if costly:
            roles |= dict.fromkeys(("cost", "mobilisation", "production", "environment", "downtime"), RISING)
        elif kind == "availability":
            roles["downtime"] = FALLING
        if kind.startswith("exceeds"):
            roles |= {"scatter": UNKNOWN, "limit": FALLING}
        elif not first_only and any(component.shape for component in self.components):
            roles["horizon"] = UNKNOWN
        parts = [component for component in self.components if only in ("", component.id)]
        holders = (self.model, *parts, *self.study.each(Condition, self.model.conditions))
        return merged(
            (held, use) for one in holders for role, use in roles.items() if (held := getattr(one, role, None))
        )

    def warnings(self, values: Values) -> list[str]:
        with np.errstate(all="ignore"):
            down = 1 - float(self.evaluate(values, [])["availability"][0])
        if down <= _NOTABLE_DOWNTIME:
            return []
        return [
            f"{self.model.place} is down {100 * down:.0f} % of the time. Failures and losses are counted per year of "
            "running, so per calendar year they are lower by that share."
        ]


def ages_assumed(components: Iterable[Component]) -> Iterator[Concern]:
    """Where any that is replaced on failure has no age. An old part would fail far more often."""
    if ageless := [part for part in components if part.shape and not part.age and part.on_failure == "replace"]:
        names = ", ".join(f'"{part.title}"' for part in ageless[:_MOST_NAMED])
        others = " and others" if len(ageless) > _MOST_NAMED else ""
        finding = f"Taken as new, for want of an age: {names}{others}."
        yield Concern("age", tuple(part.key for part in ageless), finding, "Enter it under Equipment losses; 0 is new.")
