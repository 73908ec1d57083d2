"""The warnings that the user can act on, put as questions. Where the cure is one step, it is the other answer."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ..decisions.concerns import money_concerns
from ..decisions.options import Basis
from ..edits.elements import put
from ..edits.trees import change_law
from ..models.compiled import CompiledStudy
from ..models.concerns import Concern, Kind
from ..models.equipment import ages_assumed
from ..models.progress import OutOfTime, within_seconds
from ..models.trees.meanings import meanings_in
from ..sampling.sampler import marginal
from ..study.alternatives import Override
from ..study.errors import BowknotError
from ..study.fault_trees import CommonCauseGroup, Event, Forced, Gate
from ..study.laws import Frequency, Probability
from ..study.records import Key
from ..study.schema import Study
from ..study.units import conversion
from ..suggest.availability import trees_with_repairs
from .doubt import Doubt

About = tuple[Key, ...]
_SECONDS_FOR_A_MODEL = 2
_NOTABLE_CUT = 0.01


@dataclass(frozen=True)
class _Question:
    words: str
    assumed: str
    other: str = ""
    cure: Callable[[About, Study], Study] | None = None


def _converted(about: About, study: Study) -> Study:
    parameter = study.parameter(about[0][1])
    unit = study.unit_for(parameter)
    factor = conversion(parameter.unit, unit) or 1
    study = put(study, parameter.times(factor).changed(unit=unit))
    return _with_overrides_converted(study, parameter.id, lambda value: value * factor)


def _with_overrides_converted(study: Study, parameter_id: str, convert: Callable[[float], float]) -> Study:
    """The values that alternatives give a number are in the same terms as its own."""

    def converted(override: Override) -> Override:
        if override.parameter != parameter_id or not override.value:
            return override
        factor = convert(override.value) / override.value
        ends = {end: value * factor for end in ("low", "high") if (value := getattr(override, end)) is not None}
        distribution = override.distribution and override.distribution.scaled(factor)
        return override.changed(value=override.value * factor, distribution=distribution, **ends)

    alternatives = (one.changed(overrides=tuple(map(converted, one.overrides))) for one in study.alternatives)
    return study.changed(alternatives=tuple(alternatives))


def _times_a_year(chance: float) -> float:
    """What has the chance p of happening in a year happens -ln(1 - p) times a year."""
    if chance >= 1:
        raise BowknotError("", "a chance of 1 stands for no one frequency")
    return -math.log1p(-chance)


def _as_frequencies(about: About, study: Study) -> Study:
    for node in map(study.node, sorted(meanings_in(study).threats_of([about[0][1]]))):
        if isinstance(node, Event) and isinstance(node.law, Probability):
            chance = study.parameter(node.law.probability)
            if chance.has_source:
                raise node.error("its chance is computed")
            study = change_law(study, node, Frequency)
            frequency = study.parameter(getattr(study.event(node.id).law, "frequency", None))
            study = put(study, frequency.scaled_to(_times_a_year(chance.value or 0)))
            study = _with_overrides_converted(study, frequency.id, _times_a_year)
        elif isinstance(node, Gate) and node.kind != "or" and not node.threat:
            raise node.error(f'"{node.title}" does not say which of its inputs is the threat')
    return study


def _as_a_line(about: About, study: Study) -> Study:
    gate, threat = study.find(Gate, about[0][1]), about[1][1]
    return put(study, gate.changed(kind="and", inputs=gate.children, condition=None, threat=threat))


def _taken_as_failed(about: About, study: Study) -> Study:
    if about[-1][0] != "node":
        raise BowknotError("", "it has no one event for its failure")
    others = (entry for entry in study.forced if entry.node != about[-1][1])
    return study.changed(forced=(*others, Forced(node=about[-1][1], occurs=True)))


def _as_alpha_factors(about: About, study: Study) -> Study:
    return put(study, study.find(CommonCauseGroup, about[0][1]).changed(method="alpha"))


_MEANT = _Question("Is that meant?", "Yes, leave it so")
_NEAR_ENOUGH = _Question("Is that near enough?", "Yes, leave it so")
_QUESTIONS: dict[Kind, _Question] = {
    "age": _Question("Are they new?", "Yes, they are new"),
    "chance as frequency": _Question(
        "Can it happen more than once in a year?", "No, leave it so", "Yes, make it a frequency", _as_frequencies
    ),
    "cost": _Question("Is it free?", "Yes, it costs nothing"),
    "level wear": _NEAR_ENOUGH,
    "late new life": _NEAR_ENOUGH,
    "means multiplied": _Question("Are their tests at unrelated times?", "Yes, leave it so"),
    "money value": _Question("May the decision leave that out?", "Yes, leave it out"),
    "no frequency": _NEAR_ENOUGH,
    "not a line": _Question("Are they independent?", "Yes", "No, give it no credit against that", _as_a_line),
    "phi factors": _Question(
        "Is that meant?", "Yes, keep phi factors", "No, they are alpha factors", _as_alpha_factors
    ),
    "taken as independent": _Question("Is what they share negligible?", "Yes, leave it so"),
    "uncredited in LOPA": _Question("Does it earn credit here?", "Yes", "No, give it none", _taken_as_failed),
    "unit": _Question("Is the number right as it is read?", "Yes, leave it so", "No, convert it", _converted),
}


def doubts(study: Study) -> Iterator[Doubt]:
    for concern in {(concern.kind, concern.subject): concern for concern in _concerns(study)}.values():
        question = _QUESTIONS.get(concern.kind, _MEANT)
        yield Doubt(
            concern.kind,
            concern.subject,
            f"{concern.finding} {question.words}",
            question.assumed,
            question.other or concern.cure.removesuffix("."),
            concern.about,
            partial(question.cure, concern.about) if question.cure else None,
        )


def _concerns(study: Study) -> list[Concern]:
    """A model that gives no result yet, or takes long to solve, tells of its own once its result is shown."""
    compiled, found = CompiledStudy(study), list[Concern]()
    for model_id in (model_id for model_id in compiled.models if not compiled.gaps(model_id)):
        with suppress(BowknotError, OutOfTime), within_seconds(_SECONDS_FOR_A_MODEL):
            found += compiled.concerns(model_id)
    for parameter in (parameter for parameter in study.parameters if parameter.distribution):
        with suppress(BowknotError):
            if drawn := marginal(study, parameter):
                is_slight = drawn.truncated < _NOTABLE_CUT
                found += [concern for concern in drawn.concerns() if not (concern.kind == "cut off" and is_slight)]
    found += ages_assumed(compiled.study.components)
    rivals = [alternative for alternative in study.alternatives if not alternative.changes_nothing]
    if rivals and (basis := Basis(compiled)).counting.counts:
        # A share of the time has a question of its own.
        shares = {("not per year", tree) for tree in trees_with_repairs(study)}
        found += [concern for concern in money_concerns(basis, rivals) if (concern.kind, concern.subject) not in shares]
    return found
