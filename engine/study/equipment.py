"""Equipment whose components or failure modes are in series: any one failure stops it, and costs money."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from .records import MONEY, NON_NEGATIVE, POSITIVE, SWITCH, Element, Fault, Lookup, Model, Ref, number


class Component(Element):
    """Its hazard is a constant rate, or else a Weibull life. The items of its cost add up."""

    space = "component"
    noun = "component"

    rate: Annotated[str | None, number("failures", NON_NEGATIVE, "per year", required=False)] = None
    scale: Annotated[str | None, number("Weibull scale", POSITIVE, "years", required=False)] = None
    shape: Annotated[str | None, number("Weibull shape", POSITIVE, required=False)] = None
    downtime: Annotated[str | None, number("downtime", NON_NEGATIVE, "hours", required=False)] = None
    cost: Annotated[str | None, number("repair cost", NON_NEGATIVE, MONEY)] = None
    mobilisation: Annotated[str | None, number("mobilisation", NON_NEGATIVE, MONEY, required=False)] = None
    production: Annotated[str | None, number("lost production", NON_NEGATIVE, f"{MONEY} per hour", required=False)] = (
        None
    )
    environment: Annotated[str | None, number("environment", NON_NEGATIVE, MONEY, required=False)] = None
    scatter: Annotated[str | None, number("cost variation", NON_NEGATIVE, "sd/mean", required=False)] = None
    """How much the cost differs from one failure to the next, which is then lognormal."""
    age: Annotated[str | None, number("age", NON_NEGATIVE, "years", required=False)] = None
    on_failure: Literal["patch", "replace"] = "patch"
    """Whether a failure leaves it as old as it was, or as new."""
    replacement_cost: Annotated[str | None, number("replacement cost", NON_NEGATIVE, MONEY, required=False)] = None
    """Of a planned one."""
    replaced_at_age: Annotated[float | None, Field(ge=0.01)] = None
    replaced_after: tuple[Annotated[float, Field(ge=0)], ...] = ()
    """Years from now."""
    installed_after: Annotated[float, Field(ge=0)] = 0.0

    @property
    def has_plan(self) -> bool:
        return bool(self.replaced_at_age or self.replaced_after)

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if self.rate and (self.scale or self.shape):
            yield "it has both a failure rate and a Weibull life", "Clear one of the two."
        elif not self.rate and not (self.scale and self.shape):
            yield "it does not say how often it fails", "Enter its failures a year, or a Weibull scale and shape."
        if self.production and not self.downtime:
            yield "it loses production by the hour, but has no downtime", "Enter its downtime."
        if self.has_plan and not self.replacement_cost:
            yield "it is to be replaced, but has no replacement cost", "Enter that under Equipment losses."


class Condition(Element):
    """An operating condition, such as extreme cold. Factors of several conditions multiply."""

    space = "condition"
    noun = "operating condition"

    active: Annotated[str | None, number("in force", SWITCH, "switch")] = None
    hazard: Annotated[str | None, number("factor on hazard", NON_NEGATIVE, required=False)] = None
    downtime: Annotated[str | None, number("factor on downtime", NON_NEGATIVE, required=False)] = None
    cost: Annotated[str | None, number("factor on cost", NON_NEGATIVE, required=False)] = None
    spares: Annotated[tuple[str, ...], Ref("component", "unaffected component")] = ()


class EquipmentLosses(Model):
    """First-failure measures run over the study's mission time, the repairable ones over `horizon`."""

    noun = "equipment"

    kind: Literal["equipment"] = "equipment"
    components: Annotated[tuple[str, ...], Ref("component", "component")] = ()
    conditions: Annotated[tuple[str, ...], Ref("condition", "operating condition")] = ()
    horizon: Annotated[str | None, number("period to add up", POSITIVE, "years")] = None
    total_limit: Annotated[str | None, number("limit on the total loss", NON_NEGATIVE, MONEY, required=False)] = None
    limit: Annotated[str | None, number("limit on one loss", NON_NEGATIVE, MONEY, required=False)] = None
    tolerable: Annotated[str | None, number("tolerable risk", NON_NEGATIVE, MONEY, required=False)] = None

    def measure_keys(self) -> tuple[str, ...]:
        repairable = ("expected_loss", "failure_rate", "mtbf", "availability")
        first = ("reliability", "failure_probability", "potential_loss", "conditional_loss")
        return (*repairable, *first, *(("exceeds_limit", "exceeds_limit_given_failure") if self.limit else ()))

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if not self.components:
            yield "it has no components", "Add one."
