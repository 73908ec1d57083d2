"""A LOPA scenario: mitigated frequency = initiating frequency x conditions x modifiers x each credited layer's PFD."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ..study.keys import PartKey
from ..study.laws import Array, Values
from ..study.lopa import Cause, Layer, Modifier, Scenario
from ..study.schema import Study
from .as_designed import best_value, or_certain
from .base import PER_YEAR, CompiledModel, Measure
from .concerns import Concern
from .credit import against_cause, withheld
from .independence import Party, Reliance
from .influence import FALLING, LINEAR_RISING, RISING, Influences, merged
from .trees.joint import Joint

BEYOND_SIL_4 = 5
SIL_BORDERS = 10.0 ** np.arange(1, BEYOND_SIL_4 + 1)
"""Above each of these risk reductions, the next SIL is needed."""
# 0.1 x 0.1 x 0.1 / 1e-5 is a little over 100 in floating point, and must not tip into the next band.
_ROUNDING = 1e-12


def is_above(reduction: Any, border: float) -> Any:
    return reduction * (1 - _ROUNDING) > border


def sil_for(reduction: Array | float) -> Array:
    """SIL n covers 10^n < reduction <= 10^(n + 1). 0 is no SIL, and 5 is beyond SIL 4."""
    return np.sum([is_above(reduction, border) for border in SIL_BORDERS], axis=0, dtype=float)


def meets_target(reduction: Array | float) -> Array:
    return np.asarray(reduction * (1 - _ROUNDING) <= 1)


def pfd_in(study: Study, layer_id: str) -> float:
    return or_certain(best_value(study, study.find(Layer, layer_id).pfd))


@dataclass(frozen=True)
class Credit:
    cause: Cause
    layer: Layer
    withheld: str
    """Why the layer earns no credit against this cause; empty if it does."""
    dependent: bool = False
    vessels: tuple[str, ...] = ()
    """Tags that it has in common with the cause or another layer, but that are taken as no shared cause."""


class CompiledScenario(CompiledModel[Scenario]):
    @cached_property
    def causes(self) -> list[Cause]:
        return self.study.each(Cause, self.model.causes)

    def conditions(self, cause: Cause) -> list[Modifier]:
        return self.study.each(Modifier, dict.fromkeys((*cause.conditions, *self.model.modifiers)))

    def _party(self, owner: Cause | Layer, parameters: Sequence[str | None]) -> Party:
        starts = [("parameter", name) for name in parameters if name]
        reliance = Reliance.of(self.study, owner.title, {owner.key: owner}, starts)
        return Party(owner.key, reliance, is_cause=isinstance(owner, Cause))

    def start(self, cause: Cause) -> Party:
        return self._party(cause, [cause.frequency, *(one.probability for one in self.conditions(cause))])

    @cached_property
    def parties(self) -> dict[str, Party]:
        listed = dict.fromkeys(layer for cause in self.causes for layer in cause.layers)
        return {layer.id: self._party(layer, [layer.pfd]) for layer in self.study.each(Layer, listed)}

    def compared(self) -> Iterator[tuple[Party, Party]]:
        """Each two whose independence is judged. The second is a layer."""
        for cause in self.causes:
            yield from combinations((self.start(cause), *(self.parties[layer] for layer in cause.layers)), 2)

    def claimed(self, cause: Cause) -> list[Layer]:
        return [layer for layer in self.study.each(Layer, cause.layers) if layer.credited and layer.pfd]

    def _pencilled(self, layers: Sequence[Layer]) -> dict[str, list[Layer]]:
        """Those whose PFD is only typed, each with the listings of the same barrier that have a computed one."""
        computed: dict[str, list[Layer]] = defaultdict(list)
        for layer in (layer for layer in layers if layer.one_with and self.study.parameter(layer.pfd).has_source):
            computed[layer.one_with].append(layer)
        return {
            layer.id: computed[layer.one_with]
            for layer in layers
            if layer.one_with in computed and not self.study.parameter(layer.pfd).has_source
        }

    def _credits_against(self, cause: Cause) -> Iterator[Credit]:
        start, layers = self.start(cause), self.study.each(Layer, cause.layers)
        claimed = self.claimed(cause)
        reasons = {
            name: f'the computed "{computed[-1].title}" takes its place'
            for name, computed in self._pencilled(claimed).items()
        }
        rivals = {layer.id: self.parties[layer.id] for layer in claimed if layer.id not in reasons}
        reasons |= withheld(self.study, start, rivals, pfd_in, "layer")
        named = Counter(key for party in (start, *rivals.values()) for key in party.reliance.named)
        for layer in layers:
            own = self.parties[layer.id]
            if not layer.credited:
                yield Credit(cause, layer, "it is listed without credit")
            elif reason := reasons.get(layer.id) or against_cause(self.study, own, start):
                yield Credit(cause, layer, reason, dependent=True)
            elif not layer.pfd:
                yield Credit(cause, layer, "it has no PFD")
            else:
                protected = (
                    tag for key, tag in own.reliance.named.items() if named[key] > 1 and key not in own.reliance.tags
                )
                yield Credit(cause, layer, "", vessels=tuple(protected))

    @cached_property
    def credits(self) -> list[Credit]:
        return [credit for cause in self.causes for credit in self._credits_against(cause)]

    @cached_property
    def _joints(self) -> dict[tuple[str, bool], Joint]:
        return {
            (cause.id, mitigated): Joint(
                self.study, self.model, [cause.frequency, *(p for _, p in self.factors(cause, mitigated))]
            )
            for cause in self.causes
            for mitigated in (False, True)
        }

    def together(self, cause: Cause, mitigated: bool) -> Joint:
        return self._joints[cause.id, mitigated]

    def factors(self, cause: Cause, mitigated: bool = True) -> list[tuple[Modifier | Layer, str | None]]:
        """What multiplies a cause's frequency, in order, each with its parameter."""
        layers = [c.layer for c in self.credits if mitigated and c.cause is cause and not c.withheld]
        return [*((one, one.probability) for one in self.conditions(cause)), *((one, one.pfd) for one in layers)]

    def describe(self) -> tuple[Measure, ...]:
        parts = tuple(self.measure(str(PartKey("", cause.id)), cause.title, PER_YEAR) for cause in self.causes)
        return (
            self.measure("", self.model.title, PER_YEAR, headline=True, parts=parts),
            self.measure("unmitigated", "Frequency without layers", PER_YEAR),
            self.measure("reduction", "Further risk reduction needed", "times"),
            self.measure("sil", "SIL needed (0: a gap up to 10, or none; 5: beyond SIL 4)", ""),
        )

    def _frequency(self, cause: Cause, mitigated: bool, values: Values) -> Array:
        product = math.prod((values[p] for _, p in self.factors(cause, mitigated)), start=values[cause.frequency])
        return product * self.together(cause, mitigated).factor(values)

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        found = {str(PartKey("", cause.id)): self._frequency(cause, True, values) for cause in self.causes}
        total = np.sum(list(found.values()), axis=0)
        reduction = total / values[self.model.tolerable]
        unmitigated = np.sum([self._frequency(cause, False, values) for cause in self.causes], axis=0)
        return found | {"": total, "unmitigated": unmitigated, "reduction": reduction, "sil": sil_for(reduction)}

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences | None:
        if any(self.together(cause, True).matters for cause in self.causes):
            return None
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

    def concerns(self, values: Values) -> Iterator[Concern]:
        for cause in self.causes:
            yield from self.together(cause, True).concerns()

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
        names = ["Initiating events", *(step.title for step in steps)]
        if any(self.together(cause, True).matters for cause in self.causes):
            names.append("Shared events and tests")
            for row, cause in zip(rows, self.causes, strict=True):
                row.append(self.together(cause, True).factor(values)[0])
        return names, np.cumprod(rows, axis=1)
