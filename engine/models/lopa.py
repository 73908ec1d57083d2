"""A LOPA scenario: mitigated frequency = initiating frequency x conditions x modifiers x each credited layer's PFD."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..study.fault_trees import Event
from ..study.laws import Array, Values
from ..study.lopa import Cause, Layer, Modifier, Scenario
from ..study.records import Key
from ..study.tags import mentions, plain_tag, tags_in
from .base import PER_YEAR, CompiledModel, Measure
from .influence import FALLING, LINEAR_RISING, RISING, Influences, merged

BEYOND_SIL_4 = 5
# 0.1 x 0.1 x 0.1 / 1e-5 is a little over 100 in floating point, and must not tip into the next band.
_ROUNDING = 1e-12


def sil_for(reduction: Array | float) -> Array:
    """SIL n covers 10^n < reduction <= 10^(n + 1). 0 is no SIL, and 5 is beyond SIL 4."""
    return np.searchsorted(10.0 ** np.arange(1, 6), reduction * (1 - _ROUNDING)).astype(float)


def meets_target(reduction: Array | float) -> Array:
    return np.asarray(reduction * (1 - _ROUNDING) <= 1)


@dataclass(frozen=True)
class Credit:
    cause: Cause
    layer: Layer
    withheld: str
    """Why the layer earns no credit against this cause; empty if it does."""
    dependent: bool = False


class CompiledScenario(CompiledModel[Scenario]):
    @cached_property
    def causes(self) -> list[Cause]:
        return self.study.each(Cause, self.model.causes)

    def _conditions(self, cause: Cause) -> list[Modifier]:
        return self.study.each(Modifier, dict.fromkeys((*cause.conditions, *self.model.modifiers)))

    def _relies_on(self, equipment: Sequence[str], parameters: Sequence[str | None]) -> dict[Key, str]:
        """The equipment and the events behind some numbers, each with its name."""
        study, found = self.study, {}
        tags = [*equipment]
        for key in study.index.below(("parameter", name) for name in parameters if name):
            element = study.index.elements[key]
            tags += tags_in(element.title) if isinstance(element, Event) else getattr(element, "equipment", ())
            if hasattr(element, "equipment") or (isinstance(element, Event) and not element.house):
                found[key] = element.title
            found |= {g.key: g.title for g in study.groups if key[0] == "node" and element.id in g.members}
        return {("tag", plain_tag(tag)): tag for tag in tags} | found

    @cached_property
    def credits(self) -> list[Credit]:
        """Of two layers that depend on each other, the one listed first gets the credit."""
        found = []
        for cause in self.causes:
            numbers = [cause.frequency, *(condition.probability for condition in self._conditions(cause))]
            taken = [("the cause", self._relies_on(cause.equipment, numbers))]
            for layer in self.study.each(Layer, cause.layers):
                own = self._relies_on(layer.equipment, [layer.pfd]) | {layer.key: layer.title}
                shared = [f'it shares "{own[key]}" with {who}' for who, theirs in taken for key in own if key in theirs]
                shared += ["the cause is named for it"] * mentions(cause.title, layer.title)
                if not layer.credited:
                    found.append(Credit(cause, layer, "it is listed without credit"))
                elif shared:
                    found.append(Credit(cause, layer, shared[0], dependent=True))
                elif not layer.pfd:
                    found.append(Credit(cause, layer, "it has no PFD"))
                else:
                    found.append(Credit(cause, layer, ""))
                    taken.append((f'the layer "{layer.title}"', own))
        return found

    def factors(self, cause: Cause, mitigated: bool = True) -> list[tuple[Modifier | Layer, str | None]]:
        """What multiplies a cause's frequency, in order, each with its parameter."""
        layers = [c.layer for c in self.credits if mitigated and c.cause is cause and not c.withheld]
        return [*((one, one.probability) for one in self._conditions(cause)), *((one, one.pfd) for one in layers)]

    def describe(self) -> tuple[Measure, ...]:
        parts = tuple(self.measure(f"[{cause.id}]", cause.title, PER_YEAR) for cause in self.causes)
        return (
            self.measure("", self.model.title, PER_YEAR, headline=True, parts=parts),
            self.measure("unmitigated", "Frequency without layers", PER_YEAR),
            self.measure("reduction", "Further risk reduction needed", "times"),
            self.measure("sil", "SIL needed (0 is none, 5 is beyond SIL 4)", ""),
        )

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        def frequency(cause: Cause, mitigated: bool) -> Array:
            return np.prod([values[cause.frequency], *(values[p] for _, p in self.factors(cause, mitigated))], axis=0)

        found = {f"[{cause.id}]": frequency(cause, True) for cause in self.causes}
        total = np.sum(list(found.values()), axis=0)
        reduction = total / values[self.model.tolerable]
        unmitigated = np.sum([frequency(cause, False) for cause in self.causes], axis=0)
        return found | {"": total, "unmitigated": unmitigated, "reduction": reduction, "sil": sil_for(reduction)}

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences:
        rising = RISING if key == "sil" else LINEAR_RISING
        numbers = [
            p for c in self.causes for p in (c.frequency, *(p for _, p in self.factors(c, key != "unmitigated")))
        ]
        target = [(self.model.tolerable, FALLING)] * (key in ("reduction", "sil"))
        return merged((name, use) for name, use in (*((p, rising) for p in numbers), *target) if name)

    def warnings(self, values: Values) -> list[str]:
        return [
            f'{self.model.place}: "{credit.layer.title}" earns no credit against "{credit.cause.title}", '
            f"as {credit.withheld}."
            for credit in self.credits
            if credit.dependent
        ]

    def staircase(self, values: Values) -> tuple[list[str], Array]:
        """The steps' names, and each cause's frequency after each: [cause, step]."""
        own = [dict(self.factors(cause)) for cause in self.causes]
        steps = sorted(
            dict.fromkeys(step for factors in own for step in factors),
            key=lambda s: (isinstance(s, Layer), s.id in self.model.modifiers),
        )
        rows = [
            [values[cause.frequency][0], *(values[factors[step]][0] if step in factors else 1 for step in steps)]
            for cause, factors in zip(self.causes, own, strict=True)
        ]
        return ["Initiating events", *(step.title for step in steps)], np.cumprod(rows, axis=1)
