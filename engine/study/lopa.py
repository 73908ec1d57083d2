"""Layer of protection analysis: the causes of one consequence, and the layers between them and it."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from .care import Care
from .equipped import Equipped
from .parameters import Parameter
from .records import FRACTION, MONEY, NON_NEGATIVE, POSITIVE, Element, Fault, Lookup, Model, Ref, number


class Layer(Equipped, Element):
    """A safeguard, which any scenario can share. Without a PFD it is listed, but earns no credit."""

    space = "layer"
    noun = "layer"

    pfd: Annotated[str | None, number("PFD", FRACTION, "probability", required=False)] = None
    credited: Annotated[bool, Field(title="claim credit")] = True
    care: Care | None = None


class Modifier(Element):
    """An enabling condition when a cause lists it; a conditional modifier when a scenario does."""

    space = "modifier"
    noun = "condition or modifier"

    probability: Annotated[str | None, number("probability", FRACTION, "probability")] = None


class Cause(Equipped, Element):
    space = "cause"
    noun = "cause"

    frequency: Annotated[str | None, number("initiating frequency", NON_NEGATIVE, "per year")] = None
    conditions: Annotated[tuple[str, ...], Ref("modifier", "enabling condition")] = ()
    layers: Annotated[tuple[str, ...], Ref("layer", "layer")] = ()


class Scenario(Model):
    """One consequence. Its own measure is the mitigated frequency, summed over its causes."""

    noun = "LOPA scenario"

    kind: Literal["lopa"] = "lopa"
    causes: Annotated[tuple[str, ...], Ref("cause", "cause")] = ()
    modifiers: Annotated[tuple[str, ...], Ref("modifier", "conditional modifier")] = ()
    tolerable: Annotated[str | None, number("tolerable frequency", POSITIVE, "per year")] = None

    def measure_keys(self) -> tuple[str, ...]:
        return "", "unmitigated", "reduction", "sil"

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if not self.causes:
            yield "it has no causes", "Add one."


class VotedGroup(Equipped, Element):
    """Like sensors, logic solvers or final elements. A common-cause share for detected failures defaults to half."""

    space = "voted_group"
    noun = "group"

    voting: Literal["1oo1", "1oo2", "2oo2", "2oo3"] = "1oo1"
    rate: Annotated[str | None, number("dangerous failures", NON_NEGATIVE, "per hour")] = None
    coverage: Annotated[str | None, number("diagnostic coverage", FRACTION, "fraction")] = None
    beta: Annotated[str | None, number("common cause", FRACTION, "fraction", required=False)] = None
    beta_detected: Annotated[str | None, number("common cause, detected", FRACTION, "fraction", required=False)] = None
    interval: Annotated[str | None, number("proof test interval", POSITIVE, "hours")] = None
    repair_time: Annotated[str | None, number("repair time", NON_NEGATIVE, "hours")] = None
    test_coverage: Annotated[str | None, number("proof test coverage", FRACTION, "fraction", required=False)] = None
    """The share of hidden failures that a proof test finds; all, if it is not given. The rest wait for the overhaul."""
    overhaul: Annotated[str | None, number("time to overhaul", POSITIVE, "hours", required=False)] = None
    test_cost: Annotated[str | None, number("cost of a test", NON_NEGATIVE, MONEY, required=False)] = None

    @property
    def redundant(self) -> bool:
        return self.voting in ("1oo2", "2oo3")

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if self.redundant and self.beta is None:
            yield "it is redundant, but has no common-cause share", "Enter one, such as 0.05."
        if self.test_coverage and not self.overhaul:
            coverage = study.find(Parameter, self.test_coverage)
            if coverage.value != 1 or coverage.shape:
                yield (
                    "its proof test misses failures, but it has no time to overhaul",
                    "Enter one, or the plant's life.",
                )


class SafetyFunction(Model):
    noun = "safety function"

    kind: Literal["safety_function"] = "safety_function"
    groups: Annotated[tuple[str, ...], Ref("voted_group", "group")] = ()

    def measure_keys(self) -> tuple[str, ...]:
        return ("",)

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if not self.groups:
            yield "it has no sensors, logic or final elements", "Add a group."
