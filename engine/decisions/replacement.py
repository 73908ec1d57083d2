"""The age at which a wearing component is best replaced, by the level yearly cost of keeping to that age for good."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..models.compiled import CompiledStudy
from ..models.equipment import CompiledEquipment
from ..models.renewal import Life
from ..study.equipment import Component
from ..study.laws import Array

_OLDEST_HAZARD = 30.0
"""Beyond this, no part lives to be replaced."""
_MOST_PATCHES = 1000.0
_points, _weights = np.polynomial.legendre.leggauss(200)
_NODES = (_points + 1) / 2, _weights / 2


@dataclass(frozen=True, eq=False)
class Replacement:
    component: Component
    life: Life
    failure_cost: float
    planned_cost: float
    discount_rate: float = 0.0
    grows: bool = False
    """Whether one of its numbers grows, which the best age leaves out."""

    @property
    def undiscounted(self) -> Replacement:
        return replace(self, discount_rate=0.0)

    @property
    def _as_paid(self) -> tuple[float, float, float]:
        """The continuous rate d, and the planned and the failure's cost as paid at their year's start and end."""
        rate, force = self.discount_rate, math.log1p(self.discount_rate)
        return force, self.planned_cost * (1 + rate) * force / rate, self.failure_cost * force / rate

    def _discounted_cost_at(self, ages: Array) -> Array:
        """r x the present value of all cycles. Each is worth Cp exp(-dT) R(T) + Cf x its discounted failures."""
        (force, planned, failure), new = self._as_paid, self.life.new
        nodes, weights = _NODES
        times, at_age = ages[..., None] * nodes, np.exp(-force * ages)
        if self.component.on_failure == "patch":
            failures = at_age * new.hazard(ages) + force * ages * (np.exp(-force * times) * new.hazard(times) @ weights)
            return self.discount_rate * (planned * at_age + failure * failures) / -np.expm1(-force * ages)
        ending = force * ages * (np.exp(-force * times - new.hazard(times)) @ weights)
        reached = at_age * (1 - new.failed(ages))
        failures = at_age * new.failed(ages) + force * ages * (np.exp(-force * times) * new.failed(times) @ weights)
        return self.discount_rate * (planned * reached + failure * failures) / ending

    def cost_at(self, ages: Array) -> Array:
        """Undiscounted, (Cp R(T) + Cf (1 - R(T))) / integral of R; for a part that is patched, (Cp + Cf H(T)) / T."""
        if self.discount_rate:
            return self._discounted_cost_at(np.asarray(ages, float))
        new = self.life.new
        if self.component.on_failure == "patch":
            return (self.planned_cost + self.failure_cost * new.hazard(ages)) / ages
        failed = new.failed(ages)
        return (self.planned_cost * (1 - failed) + self.failure_cost * failed) / new.time_in_service(ages)

    @property
    def cost_without(self) -> float | None:
        """Of running it to failure. A patched part has no such level: it only gets worse."""
        if self.component.on_failure == "patch" or not self.life.first_year:
            return None
        return float(
            self.cost_at(np.array(self._oldest)) if self.discount_rate else self.failure_cost * self.life.long_run_rate
        )

    @property
    def reason_against(self) -> str:
        """Why no planned replacement pays; empty if one does."""
        if self.life.shape <= 1 or not self.life.first_year:
            return "it does not wear out"
        if self.planned_cost >= self.failure_cost:
            return "a planned replacement costs as much as a failure"
        if (self.discount_rate or self.component.on_failure == "replace") and self._gain_from_waiting(self._oldest) > 0:
            return "it wears too slowly"
        return ""

    @property
    def _oldest(self) -> float:
        hazard = _OLDEST_HAZARD if self.component.on_failure == "replace" else _MOST_PATCHES
        return float(self.life.scale * hazard ** (1 / self.life.shape))

    def _gain_from_waiting(self, age: float) -> float:
        """It has the sign of minus the cost's slope."""
        new, years = self.life.new, np.array(age)
        rate = new.shape * new.hazard(years) / years
        if self.discount_rate:
            force, planned, failure = self._as_paid
            later = float(self.cost_at(years)) / self.discount_rate
            # Waiting earns interest on the replacement and all that follows it, and risks a failure meanwhile.
            at_stake = failure if self.component.on_failure == "patch" else failure - planned
            return float(force * (planned + later) - at_stake * rate)
        excess = rate * new.time_in_service(years) - new.failed(years)
        return float(self.planned_cost / (self.failure_cost - self.planned_cost) - excess)

    @property
    def best_age(self) -> float | None:
        from scipy.optimize import brentq

        if self.reason_against:
            return None
        life = self.life
        if (self.component.on_failure == "patch" and not self.discount_rate) or not self.planned_cost:
            return float(life.scale * (self.planned_cost / ((life.shape - 1) * self.failure_cost)) ** (1 / life.shape))
        return float(brentq(self._gain_from_waiting, 1e-9 * self._oldest, self._oldest))

    @property
    def due_after(self) -> float | None:
        """Years from now, if it lasts that long."""
        age = self.best_age
        return None if age is None else max(0.0, age - float(self.life.age))


def replacements(compiled: CompiledStudy, model_id: str) -> list[Replacement]:
    """For each component that has a replacement cost, at the best estimates."""
    model = compiled.models[model_id]
    if not isinstance(model, CompiledEquipment) or compiled.gaps(model_id):
        return []
    values = compiled.best_values(model_id)
    modes = model.modes(values)
    return [
        Replacement(
            one,
            replace(service.life[0], limit=None),
            float(cost[0]),
            float(values[one.replacement_cost][0]),
            compiled.study.economics.discount_rate,
            any(compiled.study.parameter(name).growth for _, name in compiled.study.index.needs[one.key]),
        )
        for one, service, cost in zip(model.components, modes.services, modes.cost, strict=True)
        if one.replacement_cost
    ]


def replacement_warnings(compiled: CompiledStudy, model_id: str) -> list[str]:
    others = (model for model in compiled.study.models if model.id != model_id)
    return [
        f'The best ages weigh only each component\'s own costs, not what its failures cause in "{one.title}". '
        "To weigh that too, compare replacements as alternatives."
        for one in others
        if ("model", model_id) in compiled.needs(one.id)
    ]
