"""Each model's headline results against their targets."""

from contextlib import suppress
from dataclasses import dataclass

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
from ...study.records import Model
from .process_safety import SURE, band_words, gap_words, tolerable
from .speech import how_often_right, listed, spoken
from .summary import headline_words, leading_measures


@dataclass(frozen=True)
class Headline:
    model: Model
    title: str
    value: str
    target: str = ""
    is_missed: bool = False
    estimate: Estimate | None = None

    @property
    def sentence(self) -> str:
        return f"{self.title}: {self.value}. {self.target}".strip()


def placement_of(compiled: CompiledStudy, measure: Measure) -> Placement | None:
    """With barriers as they stand. None where the study's matrix does not suit this result."""
    with suppress(BowknotError):
        return place((compiled.today_for(measure.model) or compiled).function(measure.id), uncertain=False)
    return None


def _scenario_target(compiled: CompiledStudy, measure: Measure, plan: Plan | None) -> tuple[str, bool]:
    reduction = compiled.models[measure.model].model.measure_id("reduction")
    designed, today = (
        one.values(reduction)[reduction] for one in (compiled, compiled.today_for(measure.model) or compiled)
    )
    target = f"The target of {spoken(tolerable(compiled, measure.model), PER_YEAR, 3)} is"
    if meets_target(today):
        standing, scenario = compiled.today_for(measure.model) or compiled, compiled.models[measure.model].model
        chance = chance_of_meeting(standing, scenario, plan)[0] if plan else None
        odds = (
            ""
            if chance is None
            else f", {'with' if chance >= SURE else 'but with only'} a chance of {format_percent(chance)}"
        )
        return f"{target} met at the best estimates{odds}.", chance is not None and chance < 0.5
    if meets_target(designed):
        return f"{target} missed today, by a factor of {format_number(today, 3)}. It is met as designed.", True
    now = f" Today the gap is a factor of {format_number(today, 3)}." * (today > designed * (1 + 1e-9))
    return f"{target} {gap_words(designed)}.{now}", True


def target_words(compiled: CompiledStudy, measure: Measure, plan: Plan | None) -> tuple[str, bool]:
    """What the study holds a result against, and whether it more likely than not falls short."""
    kind, today = compiled.models[measure.model].model.kind, compiled.today_for(measure.model) or compiled
    if kind == "lopa" and not measure.key:
        return _scenario_target(compiled, measure, plan)
    if kind == "safety_function" and not measure.key:
        return f"That is {band_words(compiled.values(measure.id)[measure.id])}.", False
    sentences, missed = [], False
    for criterion in (one for one in compiled.study.criteria if one.measure == measure.id and has_tails(measure)):
        (ratio, share), name = Tails(today, measure.id).against(criterion), criterion.name or "the criterion line"
        crosses = f'It crosses "{name}", by a factor of {format_number(ratio, 2)}.'
        sentences.append(crosses if ratio > 1 else f'It stays under "{name}" at the best estimates.')
        if ratio <= 1 and share:
            sentences.append(f"With the ranges, it crosses it {how_often_right(share)}.")
        missed |= ratio > 1
    if kind == "equipment" and measure == compiled.models[measure.model].main:
        if weak := [f'"{one.name}"' for one in Losses(compiled, measure.model).components() if one.misses]:
            sentences.append(f"Less reliable than the tolerable risk needs: {listed(weak)}.")
        missed |= bool(weak)
    if placement := placement_of(compiled, measure):
        action = placement.category.action.rstrip(".")
        sentences.append(
            f"On the matrix its category is {placement.category.name}"
            + f": {action[:1].lower()}{action[1:]}" * bool(action)
            + "."
        )
    return " ".join(sentences), missed


def headline(compiled: CompiledStudy, estimate: Estimate, plan: Plan | None) -> Headline:
    measure = estimate.measure
    target, is_missed = "", False
    if estimate.solved:
        try:
            target, is_missed = target_words(compiled, measure, plan)
        except BowknotError as error:
            target = f"Its target cannot be checked. {error.problems[0]}"
    model = compiled.models[measure.model].model
    is_clear = len(compiled.models) == 1 or model.title in measure.name
    title = measure.name if is_clear else f"{measure.name} ({model.title})"
    return Headline(model, title, headline_words(compiled, estimate, 3), target, is_missed, estimate)


def headlines(compiled: CompiledStudy, plan: Plan) -> list[Headline]:
    """Models that only stand in under an alternative are left out."""
    found, aside = [], stand_ins(compiled.whole)
    for model in (model for name, model in compiled.models.items() if name not in aside):
        judged = {one.measure for one in compiled.study.criteria}
        measures = dict.fromkeys((*leading_measures(model), *(one for one in model.measures if one.id in judged)))
        try:
            found += [headline(compiled, estimate, plan) for estimate in estimates(compiled, measures)]
        except BowknotError as error:
            found.append(Headline(model.model, model.model.title, "no result yet", str(error.problems[0])))
    return found
