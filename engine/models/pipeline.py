"""How often third-party damage makes a pipeline leak or rupture: hit rate x factors x the chance that a hit does."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..digits import format_number
from ..study.keys import PartKey
from ..study.laws import Array, Values
from ..study.pipelines import FACTORS, Pipeline, Segment
from ..study.records import marked_fields
from .base import PER_YEAR, CompiledModel, Measure
from .concerns import Concern
from .impossible import rule_out
from .influence import FALLING, LINEAR, LINEAR_RISING, ONE_WAY, RISING, UNKNOWN, Influences, merged
from .pipe_damage import Damage, Pipe, Weibull

PER_LENGTH = "per 1000 km yr"
SCREENING = (
    "This is a screening model. Its dent-gouge equation was not checked against its source, though it agrees within "
    "10 % with a second, public form on one pipe. Weighting dents by their share of hits is our own choice, and other "
    "rules give up to 3.6 times more. No published FFREQ result was available to validate it."
)
_THICKEST_WALL = 0.1


@dataclass(frozen=True)
class CrossCheck:
    measure: Measure
    integrated: float
    simulated: float
    margin: float
    """The half-width of the simulation's 95 % interval."""


class CompiledPipeline(CompiledModel[Pipeline]):
    @cached_property
    def segments(self) -> list[Segment]:
        return self.study.each(Segment, self.model.segments)

    def describe(self) -> tuple[Measure, ...]:
        def total(key: str, name: str) -> Measure:
            parts = tuple(self.measure(str(PartKey(key, one.id)), one.title, PER_YEAR) for one in self.segments)
            return self.measure(key, name, PER_YEAR, parts=parts)

        return (
            self.measure("rupture", "Rupture frequency", PER_LENGTH, headline=True),
            self.measure("leak", "Leak frequency", PER_LENGTH, headline=True),
            total("ruptures_a_year", "Ruptures on the route"),
            total("leaks_a_year", "Leaks on the route"),
        )

    def damage(self, values: Values) -> Damage:
        model = self.model
        return Damage(
            Weibull(values[model.length_shape], values[model.length_scale]),
            Weibull(values[model.depth_shape], values[model.depth_scale]),
            Weibull(values[model.dent_shape], values[model.dent_scale]),
            values[model.dent_share],
        )

    def pipe(self, values: Values, own_wall: str | None = None) -> Pipe:
        model = self.model
        diameter, wall, strength = values[model.diameter], values[model.wall], values[model.strength]
        pressure = (
            values[model.pressure] if model.pressure else values[model.design_factor] * 2 * strength * wall / diameter
        )
        pipe = Pipe(diameter, values[own_wall or model.wall], strength, values[model.toughness], pressure)
        rule_out(
            pipe.wall > _THICKEST_WALL * diameter,
            lambda at: model.error(
                f"a wall of {format_number(pipe.wall[at])} mm is more than a tenth of the diameter, "
                f"{format_number(diameter[at])} mm",
                "These equations are for thin-walled pipe. Check that both are in mm.",
            ),
        )
        rule_out(
            pipe.hoop_stress > strength * (1 + 1e-12),
            lambda at: model.error(
                f"its hoop stress, {format_number(pipe.hoop_stress[at])} MPa, "
                f"is beyond its yield of {format_number(strength[at])} MPa",
                "Lower the pressure (1 MPa is 10 bar), or check the wall and the ranges of both.",
            ),
        )
        return pipe

    def hits(self, values: Values, segment: Segment) -> Array:
        factors = [values[held] for field in FACTORS if (held := getattr(segment, field))]
        return np.prod([values[self.model.hit_rate], values[segment.length] / 1000, *factors], axis=0)

    def _length(self, values: Values) -> Array:
        """In 1000 km."""
        return np.sum([values[segment.length] for segment in self.segments], axis=0) / 1000

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        damage, found = self.damage(values), dict[str, Array]()
        chances = {wall: self.pipe(values, wall).chances(damage) for wall in {one.wall for one in self.segments}}
        for position, kind in enumerate(("leak", "rupture")):
            parts = {
                str(PartKey(f"{kind}s_a_year", s.id)): self.hits(values, s) * chances[s.wall][position]
                for s in self.segments
            }
            total = np.sum(list(parts.values()), axis=0)
            found |= parts | {f"{kind}s_a_year": total, kind: total / self._length(values)}
        return found

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences:
        known = dict.fromkeys(("hit_rate", *FACTORS), LINEAR_RISING) | {"dent_share": LINEAR, "toughness": FALLING}
        known |= {
            "depth_scale": RISING,
            "dent_scale": RISING,
            "length": LINEAR_RISING if "year" in PartKey.parse(key).whole else ONE_WAY,
        }
        if key.startswith("rupture"):
            known |= dict.fromkeys(("pressure", "design_factor", "length_scale"), RISING)
        return merged(
            (held, known.get(field, UNKNOWN))
            for holder in (self.model, *self.segments)
            for field, ref in marked_fields(type(holder)).items()
            if ref.space == "parameter" and (held := getattr(holder, field))
        )

    def cross_check(self, values: Values, hits: int) -> list[CrossCheck]:
        """The rupture and leak frequencies again, from this many simulated hits on each wall."""
        random, damage = np.random.default_rng(0), self.damage(values)
        means, variances = np.zeros(2), np.zeros(2)
        for wall in dict.fromkeys(segment.wall for segment in self.segments):
            chances = np.array(self.pipe(values, wall).simulated_chances(damage, hits, random)[::-1])
            rate = sum(self.hits(values, one)[0] for one in self.segments if one.wall == wall) / self._length(values)[0]
            means += rate * chances
            variances += rate**2 * np.maximum(chances, 1 / hits) * (1 - chances) / hits
        found = self.evaluate(values, [])
        return [
            CrossCheck(measure, float(found[measure.key][0]), mean, 1.96 * variance**0.5)
            for measure, mean, variance in zip(self.measures, means.tolist(), variances.tolist(), strict=False)
        ]

    def design_curves(self, values: Values, design_factor: float, walls: Array) -> tuple[Array, Array]:
        """Leak and rupture frequency against the wall at one design factor, with the route's factors as they are."""
        own = self.pipe(values)
        pipe = Pipe(
            own.diameter, walls, own.strength, own.toughness, design_factor * 2 * own.strength * walls / own.diameter
        )
        rate = sum(self.hits(values, segment) for segment in self.segments) / self._length(values)
        leak, rupture = pipe.chances(self.damage(values))
        return rate * leak, rate * rupture

    def warnings(self, values: Values) -> list[str]:
        return [f"{self.model.place}: a screening model, not validated against published failure frequencies."]

    def concerns(self, values: Values) -> Iterator[Concern]:
        model = self.model
        for parameter in map(self.study.parameter, (model.wall, model.strength, model.diameter)):
            if model.design_factor and parameter.family():
                yield Concern(
                    "design factor",
                    (model.key, parameter.key),
                    f'{model.place}: its load is a design factor, so the pressure moves with "{parameter.title}" '
                    "through its range.",
                    "Give the pressure instead to hold that fixed.",
                )

    def side_effects(self, values: Values, original: CompiledModel[Any], original_values: Values) -> list[str]:
        factor = self.model.design_factor
        if not (factor and isinstance(original, CompiledPipeline)):
            return []
        before, after = original.pipe(original_values).pressure[0], self.pipe(values).pressure[0]
        asked_for = original_values[original.model.design_factor][0]
        if np.isclose(after, before * values[factor][0] / asked_for, 1e-9, 0) or np.isclose(after, before, 1e-9, 0):
            return []
        return [
            f"{self.model.place}: as its load is a design factor, this change also "
            f"{'raises' if after > before else 'lowers'} the pressure, from {before:.1f} to {after:.1f} MPa. "
            "To keep the pressure, give that instead of the design factor."
        ]
