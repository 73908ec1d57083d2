"""What experts say about a number: fuzzy numbers, words on a scale, and masses of evidence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..digits import format_number
from .records import Element, Fault, Id, Lookup, Record, Ref

Corners = tuple[float, float, float, float]
"""Of a trapezoid: lowest, the two ends of what is fully possible, highest. A triangle's middle two are equal."""
Mass = Annotated[float, Field(ge=0, le=1)]
Rule = Literal["dempster", "yager"]
RULE_TITLES: dict[str, str] = {"dempster": "Dempster's rule", "yager": "Yager's rule"}
_MASS_ROUNDING = 1e-3


class Term(Record):
    """A word and the fuzzy number that it stands for."""

    name: Id
    lowest: float
    likely: float
    likely_up_to: float | None = None
    highest: float

    @property
    def corners(self) -> Corners:
        return self.lowest, self.likely, self.likely if self.likely_up_to is None else self.likely_up_to, self.highest


def term_faults(terms: tuple[Term, ...]) -> Iterator[Fault]:
    if len({term.name for term in terms}) < len(terms):
        yield "two of its words are the same", "Name each differently."
    for term in terms:
        if list(term.corners) != sorted(term.corners):
            yield f'the numbers of "{term.name}" are out of order', "Keep lowest ≤ likely ≤ highest."


class Scale(Element):
    space = "scale"
    noun = "scale of words"

    terms: tuple[Term, ...] = ()

    def faults(self, study: Lookup) -> Iterator[Fault]:
        return term_faults(self.terms)


class Opinion(Record):
    """Either a word of the scale, or numbers."""

    expert: str = ""
    word: str = ""
    lowest: float | None = None
    likely: float | None = None
    likely_up_to: float | None = None
    highest: float | None = None
    weight: Annotated[float, Field(gt=0)] = 1.0

    def corners(self, scale: Scale | None) -> Corners | None:
        if self.word:
            return next((term.corners for term in (scale.terms if scale else ()) if term.name == self.word), None)
        if self.lowest is None or self.likely is None or self.highest is None:
            return None
        return self.lowest, self.likely, self.likely if self.likely_up_to is None else self.likely_up_to, self.highest


class Fuzzy(Record):
    opinions: Annotated[tuple[Opinion, ...], Field(min_length=1)]
    scale: Annotated[str | None, Ref("scale", "scale of words", required=False)] = None
    pooling: Literal["weighted", "ouache"] = "weighted"
    factor: Annotated[float, Field(gt=0)] = 1.0
    """By which an alternative has scaled the parameter."""

    def _scale(self, study: Lookup) -> Scale | None:
        return study.find(Scale, self.scale) if self.scale else None

    def corners(self, study: Lookup) -> Corners:
        """Weighted: the mean of each corner. Ouache: the middle of the experts' peaks, with their mean spreads."""
        each = np.array([opinion.corners(self._scale(study)) for opinion in self.opinions])
        if len(each) == 1:
            pooled = each[0]
        elif self.pooling == "weighted":
            weights = [opinion.weight for opinion in self.opinions]
            pooled = np.clip(np.average(each, axis=0, weights=weights), each.min(axis=0), each.max(axis=0))
        else:
            left, right = ((each.min(axis=0) + each.max(axis=0)) / 2)[1:3]
            spreads = np.diff(each).mean(axis=0)
            pooled = np.array([left - spreads[0], left, right, right + spreads[2]])
        lowest, left, right, highest = (float(f"{corner:.15g}") for corner in self.factor * pooled)
        return lowest, left, right, highest

    def faults(self, study: Lookup) -> Iterator[Fault]:
        for number, opinion in enumerate(self.opinions, start=1):
            corners, whose = opinion.corners(self._scale(study)), f"opinion {number}"
            numbers = opinion.lowest, opinion.likely, opinion.likely_up_to, opinion.highest
            if opinion.word and any(value is not None for value in numbers):
                yield f"{whose} has both a word and numbers", "Keep one of the two."
            elif corners is None and opinion.word:
                yield f'{whose} says "{opinion.word}", which is not on its scale', "Change the opinion or the scale."
            elif corners is None:
                yield f"{whose} is incomplete", "Give a word, or the lowest, likely and highest values."
            elif list(corners) != sorted(corners):
                yield f"the numbers of {whose} are out of order", "Keep lowest ≤ likely ≤ highest."
            if self.pooling == "ouache" and opinion.weight != self.opinions[0].weight:
                yield f"{whose} has a weight of its own, which Ouache's rule does not use", "Make the weights equal."


class Masses(Record):
    """One expert's evidence on an event. Rounding is taken out of the mass on success."""

    expert: str = ""
    failure: Mass
    success: Mass
    ignorance: Annotated[Mass, Field(title="don't know")]
    trust: Mass = 1.0
    """Discounting: the share of the masses that is kept. The rest becomes "don't know"."""


@dataclass(frozen=True)
class Belief:
    belief: float
    plausibility: float
    conflict: float = 0.0

    @property
    def bet(self) -> float:
        return (self.belief + self.plausibility) / 2


class Evidence(Record):
    """With no experts, it is total ignorance."""

    experts: tuple[Masses, ...] = ()
    factor: Annotated[float, Field(gt=0)] = 1.0
    """By which an alternative has scaled the parameter."""

    def combined(self, rule: Rule) -> Belief | None:
        """All experts at once, so their order does not matter. None where Dempster's rule meets total conflict."""
        fails, holds, unknown, conflict = 0.0, 0.0, 1.0, 0.0
        for masses in self.experts:
            failure = masses.trust * masses.failure
            success = masses.trust * max(0, round(1 - masses.failure - masses.ignorance, 15))
            ignorance = masses.trust * min(masses.ignorance, 1 - masses.failure) + (1 - masses.trust)
            conflict += fails * success + holds * failure
            fails = fails * (failure + ignorance) + unknown * failure
            holds = holds * (success + ignorance) + unknown * success
            unknown *= ignorance
        if rule == "yager":
            return Belief(fails, min(1, fails + unknown + conflict), conflict)
        agreed = fails + unknown + holds
        return Belief(fails / agreed, (fails + unknown) / agreed, conflict) if agreed else None

    def faults(self) -> Iterator[Fault]:
        for number, masses in enumerate(self.experts, start=1):
            total = masses.failure + masses.success + masses.ignorance
            if abs(total - 1) > _MASS_ROUNDING:
                whose = f'"{masses.expert}"' if masses.expert else f"expert {number}"
                yield (
                    f"failure, success and don't know of {whose} add up to {format_number(total, 6)}",
                    "Make them add up to 1.",
                )
