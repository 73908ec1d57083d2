"""Each model's headline results against their targets."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from ...analysis.losses import Losses
from ...analysis.monte_carlo import Plan
from ...analysis.tails import Tails, has_tails
from ...decisions.counting import stand_ins
from ...decisions.risk_matrix import Placement, place
from ...decisions.targets import chance_of_meeting
from ...formats.numbers import format_number, format_percent
from ...models.base import PER_YEAR, Measure
from ...models.compiled import CompiledStudy
from ...models.estimates import Estimate, estimates
from ...models.lopa import meets_target
from ...study.errors import BowknotError
from ...study.lopa import Scenario
from ...study.records import Model, capital
from ...working.subjects import Result
from .lead import Status
from .process_safety import SURE, band_words, gap_words, tolerable
from .speech import how_often_right, listed, spoken
from .summary import headline_words, leading_measures

State = Literal["missed", "missed today", "likely missed", "unchecked", "met", "no target"]
STATES: tuple[State, ...] = get_args(State)
"""The worst first."""


@dataclass(frozen=True)
class Judgement:
    """A result against what the study holds it to."""

    state: State = "no target"
    words: str = ""
    limit: float | None = None
    """The target, where that is one number in the result's own unit."""
    ratio: float | None = None
    """The result as it stands today, over its target."""
    chance: float | None = None
    """That the target is met, where the inputs have ranges."""
    note: str = ""
    """A word or two for a result without a target, such as its SIL or its category on the matrix."""

    @property
    def is_missed(self) -> bool:
        return self.state in ("missed", "missed today", "likely missed")

    @property
    def is_sure(self) -> bool:
        return self.chance is None or self.chance >= SURE

    @property
    def rank(self) -> tuple[int, bool, float]:
        """A key that sorts the worst first."""
        return STATES.index(self.state), self.is_sure, -(self.ratio or 0)

    @property
    def status(self) -> Status | None:
        if self.state == "missed":
            # Enough digits that a narrow miss never reads as a factor of 1.
            factor = format_number(self.ratio, 2 if self.ratio > 1.1 else 5) if self.ratio else ""
            return Status(f"Missed, × {factor}" if factor else "Missed", "bad")
        if self.state == "met":
            doubt = Status(f"Met, {format_percent(round(self.chance or 0, 2))} sure", "doubt")
            return Status("Met", "good") if self.is_sure else doubt
        if self.state == "no target":
            return Status(self.note) if self.note else None
        return Status(capital(self.state), "doubt")


@dataclass(frozen=True)
class Headline:
    model: Model
    title: str
    value: str
    judgement: Judgement
    estimate: Estimate | None = None
    today: float | None = None
    """Its value with the barriers as they stand, where that differs."""
    compiled: CompiledStudy | None = field(default=None, compare=False)

    @property
    def target(self) -> str:
        return self.judgement.words

    @property
    def is_missed(self) -> bool:
        return self.judgement.is_missed

    def subject(self, is_today: bool = False) -> Result | None:
        """None where it has no working, as for a tree that is too large to solve."""
        if not (self.compiled and self.estimate and self.estimate.solved):
            return None
        return Result(self.compiled, self.estimate.measure.id, is_today)

    @property
    def sentence(self) -> str:
        return f"{self.title}: {self.value}. {self.target}".strip()


def placement_of(compiled: CompiledStudy, measure: Measure) -> Placement | None:
    """With barriers as they stand. None where the study's matrix does not suit this result."""
    with suppress(BowknotError):
        return place((compiled.today_for(measure.model) or compiled).function(measure.id), uncertain=False)
    return None


def _scenario_judgement(compiled: CompiledStudy, measure: Measure, plan: Plan | None) -> Judgement:
    scenario, standing = compiled.models[measure.model].model, compiled.today_for(measure.model) or compiled
    reduction, limit = scenario.measure_id("reduction"), tolerable(compiled, measure.model)
    designed, today = (state.values(reduction)[reduction] for state in (compiled, standing))
    target = f"The target of {spoken(limit, PER_YEAR, 3)} is"
    if meets_target(today):
        chance = chance_of_meeting(standing, scenario, plan)[0] if plan else None
        words = f"{target} met at the best estimates"
        if chance is None:
            return Judgement("met", f"{words}.", limit, today)
        words += f", {'with' if chance >= SURE else 'but with only'} a chance of {format_percent(chance)}."
        return Judgement("likely missed" if chance < 0.5 else "met", words, limit, today, chance)
    if meets_target(designed):
        words = f"{target} missed today, by a factor of {format_number(today, 3)}. It is met as designed."
        return Judgement("missed today", words, limit, today)
    words = f"{target} {gap_words(designed)}."
    if today > designed * (1 + 1e-9):
        words += f" Today the gap is a factor of {format_number(today, 3)}."
    return Judgement("missed", words, limit, today)


def _criterion_judgements(compiled: CompiledStudy, measure: Measure) -> Iterator[Judgement]:
    today = compiled.today_for(measure.model)
    for criterion in compiled.study.criteria if has_tails(measure) else ():
        if criterion.measure != measure.id:
            continue
        ratio, share = Tails(today or compiled, measure.id).against(criterion)
        name = criterion.name or "the criterion line"
        if not meets_target(ratio):
            only_today = today and meets_target(Tails(compiled, measure.id).against(criterion)[0])
            words = f'It crosses "{name}", by a factor of {format_number(ratio, 2)}.'
            yield Judgement("missed today" if only_today else "missed", words, ratio=ratio)
        else:
            words = f'It stays under "{name}" at the best estimates.'
            if share:
                words += f" With the ranges, it crosses it {how_often_right(share)}."
            chance = 1 - share if share else None
            yield Judgement("likely missed" if share and share > 0.5 else "met", words, ratio=ratio, chance=chance)


def _equipment_judgements(compiled: CompiledStudy, measure: Measure) -> Iterator[Judgement]:
    model = compiled.models[measure.model]
    if model.model.kind != "equipment" or measure != model.main:
        return
    parts = Losses(compiled, measure.model).components()
    if weak := [f'"{part.name}"' for part in parts if part.misses]:
        yield Judgement("missed", f"Less reliable than the tolerable risk needs: {listed(weak)}.")
    elif any(part.required_reliability is not None for part in parts):
        yield Judgement("met")


def _matrix_judgements(compiled: CompiledStudy, measure: Measure) -> Iterator[Judgement]:
    if placement := placement_of(compiled, measure):
        name, action = placement.category.name, placement.category.action.rstrip(".")
        advice = f": {action[:1].lower()}{action[1:]}" if action else ""
        yield Judgement(words=f"On the matrix its category is {name}{advice}.", note=f"Category {name}")


def judged(compiled: CompiledStudy, measure: Measure, plan: Plan | None) -> Judgement:
    """Where a result has several targets, the worst decides, and the words tell of all."""
    kind = compiled.models[measure.model].model.kind
    if kind == "lopa" and not measure.key:
        return _scenario_judgement(compiled, measure, plan)
    if kind == "safety_function" and not measure.key:
        band = band_words(compiled.values(measure.id)[measure.id])
        return Judgement(words=f"That is {band}.", note=capital(band))
    kinds = _criterion_judgements, _equipment_judgements, _matrix_judgements
    found = [judgement for judgements in kinds for judgement in judgements(compiled, measure)]
    worst = min(found, key=lambda judgement: judgement.rank, default=Judgement())
    return replace(worst, words=" ".join(judgement.words for judgement in found if judgement.words))


def target_words(compiled: CompiledStudy, measure: Measure, plan: Plan | None) -> tuple[str, bool]:
    """What the study holds a result against, and whether it more likely than not falls short."""
    judgement = judged(compiled, measure, plan)
    return judgement.words, judgement.is_missed


def _not_judged(compiled: CompiledStudy, model: Model, measures: Iterable[Measure], why: str) -> Judgement:
    held = {criterion.measure for criterion in compiled.study.criteria}
    has_target = isinstance(model, Scenario) or any(measure.id in held for measure in measures)
    return Judgement("unchecked" if has_target else "no target", why)


def headline(compiled: CompiledStudy, estimate: Estimate, plan: Plan | None) -> Headline:
    measure, model = estimate.measure, compiled.models[estimate.measure.model].model
    judgement, today = _not_judged(compiled, model, [measure], ""), None
    if estimate.solved:
        try:
            judgement = judged(compiled, measure, plan)
        except BowknotError as error:
            judgement = Judgement("unchecked", f"Its target cannot be checked. {error.problems[0]}")
        today = compiled.value_today(measure)
    is_clear = len(compiled.models) == 1 or model.title in measure.name
    title = measure.name if is_clear else f"{measure.name} ({model.title})"
    return Headline(model, title, headline_words(compiled, estimate, 3), judgement, estimate, today, compiled)


def headlines(compiled: CompiledStudy, plan: Plan) -> list[Headline]:
    """Models that only stand in under an alternative are left out."""
    found, aside = [], stand_ins(compiled.whole)
    for model in (model for name, model in compiled.models.items() if name not in aside):
        held = {criterion.measure for criterion in compiled.study.criteria}
        measures = dict.fromkeys((*leading_measures(model), *(one for one in model.measures if one.id in held)))
        try:
            found += [headline(compiled, estimate, plan) for estimate in estimates(compiled, measures)]
        except BowknotError as error:
            judgement = _not_judged(compiled, model.model, measures, str(error.problems[0]))
            found.append(Headline(model.model, model.model.title, "no result yet", judgement))
    return found
