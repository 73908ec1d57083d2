"""Whether a gouge, or a gouge in a dent, fails a pipe. Units are mm, MPa and J."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..study.laws import Array

_FLOW_STRESS, _FOLIAS, _REROUNDING = 1.15, 0.52, 1.43
_TENSION, _BENDING = (1.12, -0.23, 10.6, -21.7, 30.4), (1.12, -1.39, 7.32, -13.1, 14.0)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_NEGLIGIBLE_HAZARD = 60.0


@dataclass(frozen=True, eq=False)
class Weibull:
    shape: Array
    scale: Array

    def hazard(self, size: Array) -> Array:
        return (size / self.scale) ** self.shape

    def above(self, size: Array) -> Array:
        return np.exp(-self.hazard(size))

    def size_at(self, hazard: Array) -> Array:
        return self.scale * hazard ** (1 / self.shape)

    def nodes(self, start: Array | float, stop: Array | float) -> tuple[Array, Array]:
        """Sizes and weights, as [node, sample], that integrate over the distribution between two hazards.

        Squaring crowds the nodes toward the start, where the size is not smooth in the hazard.
        """
        share = (_NODES[:, None] + 1) / 2
        span = np.minimum(stop - start, _NEGLIGIBLE_HAZARD)
        hazard = start + span * share**2
        return self.size_at(hazard), _WEIGHTS[:, None] * span * share * np.exp(-hazard)


@dataclass(frozen=True, eq=False)
class Damage:
    length: Weibull
    depth: Weibull
    dent: Weibull
    dent_share: Array


@dataclass(frozen=True, eq=False)
class Pipe:
    diameter: Array
    wall: Array
    strength: Array
    toughness: Array
    pressure: Array

    @property
    def hoop_stress(self) -> Array:
        return self.pressure * self.diameter / (2 * self.wall)

    @property
    def _load(self) -> Array:
        return self.hoop_stress / (_FLOW_STRESS * self.strength)

    def _bulging(self, length: Array) -> Array:
        return np.sqrt(1 + _FOLIAS * length**2 / (self.diameter * self.wall))

    @property
    def rupture_length(self) -> Array:
        """A failure longer than this ruptures; a shorter one leaks."""
        return np.sqrt((self._load**-2 - 1) * self.diameter * self.wall / _FOLIAS)

    def critical_depth(self, length: Array) -> Array:
        """The NG-18 equation, solved for the depth at which a gouge fails."""
        return self.wall * (1 - self._load) / (1 - self._load / self._bulging(length))

    def _dent_terms(self, depth: Array) -> tuple[Array, Array, Array, Array]:
        """The ligament's flow stress; the geometry factor without a dent and per mm of one; the fracture term."""
        share = depth / self.wall
        tension, bending = (np.asarray(polyval(share, terms), float) for terms in (_TENSION, _BENDING))
        stress = _FLOW_STRESS * self.strength * (1 - share)
        energy = np.exp((np.log(0.738 * self.toughness) - 1.9) / 0.57)
        per_dent = _REROUNDING * (5.1 * bending / self.wall - 1.8 * tension / self.diameter)
        return stress, tension, per_dent, 113 * 1.5 * np.pi * 207_000 * energy / (stress**2 * 53.55 * depth)

    def critical_dent(self, depth: Array) -> Array:
        """The dent-gouge equation, solved for the dent depth at which a gouge this deep fails."""
        with np.errstate(all="ignore"):
            stress, plain, per_dent, fracture = self._dent_terms(depth)
            factor = np.sqrt(-fracture / np.log(np.cos(np.pi / 2 * self.hoop_stress / stress)))
            return np.where(stress > self.hoop_stress, np.maximum((factor - plain) / per_dent, 0), 0)

    def chances(self, damage: Damage) -> tuple[Array, Array]:
        """That one hit makes it leak, and that it makes it rupture, by Gauss-Legendre integration."""
        border = damage.length.hazard(self.rupture_length)
        short, long = (
            (weights * damage.depth.above(self.critical_depth(lengths))).sum(axis=0)
            for lengths, weights in (damage.length.nodes(0, border), damage.length.nodes(border, np.inf))
        )
        # Beyond some depth a gouge fails without any dent. Ending the integral there keeps its integrand smooth.
        shallow, deep = np.zeros_like(self.wall), self.wall * (1 - self._load)
        for _ in range(22):
            middle = (shallow + deep) / 2
            holds = self.critical_dent(middle) > 0
            shallow, deep = np.where(holds, middle, shallow), np.where(holds, deep, middle)
        depths, weights = damage.depth.nodes(0, damage.depth.hazard(deep))
        dented = damage.dent_share * (
            (weights * damage.dent.above(self.critical_dent(depths))).sum(axis=0) + damage.depth.above(deep)
        )
        plain = 1 - damage.dent_share
        return plain * short - dented * np.expm1(-border), plain * long + dented * np.exp(-border)

    def simulated_chances(self, damage: Damage, hits: int, random: np.random.Generator) -> tuple[float, float]:
        """The same for one pipe, by drawing hits and testing each against the limit states as they are written."""
        length, depth, dent = (
            one.size_at(random.exponential(size=hits)) for one in (damage.length, damage.depth, damage.dent)
        )
        share, flow = depth / self.wall, _FLOW_STRESS * self.strength
        with np.errstate(all="ignore"):
            gouge_holds = self.hoop_stress < flow * (1 - share) / (1 - share / self._bulging(length))
            stress, plain, per_dent, fracture = self._dent_terms(depth)
            dent_holds = self.hoop_stress < 2 / np.pi * stress * np.arccos(
                np.exp(-fracture / (plain + per_dent * dent) ** 2)
            )
        fails = (share >= 1) | ~np.where(random.random(hits) < damage.dent_share, dent_holds, gouge_holds)
        ruptures = self.hoop_stress >= flow / self._bulging(length)
        return float(np.mean(fails & ~ruptures)), float(np.mean(fails & ruptures))
