"""Each model's headline results against their targets, at the best estimates."""

from contextlib import suppress
from dataclasses import dataclass

from ...analysis.losses import Losses
from ...analysis.tails import Tails, has_tails
from ...decisions.counting import stand_ins
from ...decisions.risk_matrix import Placement, place
from ...formats.numbers import format_number
from ...models.base import PER_YEAR, Measure
from ...models.compiled import CompiledStudy
from ...models.estimates import Estimate, estimates
from ...models.lopa import meets_target
from ...study.errors import BowknotError
from ...study.records import Model
from .process_safety import band_words, gap_words, tolerable
from .speech import listed, spoken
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


def _scenario_target(compiled: CompiledStudy, measure: Measure) -> tuple[str, bool]:
    reduction = compiled.models[measure.model].model.measure_id("reduction")
    designed, today = (
        one.values(reduction)[reduction] for one in (compiled, compiled.today_for(measure.model) or compiled)
    )
    target = f"The target of {spoken(tolerable(compiled, measure.model), PER_YEAR, 3)} is"
    if meets_target(today):
        return f"{target} met at the best estimates.", False
    if meets_target(designed):
        return f"{target} missed today, by a factor of {format_number(today, 3)}. It is met as designed.", True
    now = f" Today the gap is a factor of {format_number(today, 3)}." * (today > designed * (1 + 1e-9))
    return f"{target} {gap_words(designed)}.{now}", True


def target_words(compiled: CompiledStudy, measure: Measure) -> tuple[str, bool]:
    """What the study holds a result against, and whether it falls short."""
    kind, today = compiled.models[measure.model].model.kind, compiled.today_for(measure.model) or compiled
    if kind == "lopa" and not measure.key:
        return _scenario_target(compiled, measure)
    if kind == "safety_function" and not measure.key:
        return f"That is {band_words(compiled.values(measure.id)[measure.id])}.", False
    sentences, missed = [], False
    for criterion in (one for one in compiled.study.criteria if one.measure == measure.id and has_tails(measure)):
        ratio, name = Tails(today, measure.id).against(criterion)[0], criterion.name or "the criterion line"
        crosses = f'It crosses "{name}", by a factor of {format_number(ratio, 2)}.'
        sentences.append(crosses if ratio > 1 else f'It stays under "{name}" at the best estimates.')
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


def headline(compiled: CompiledStudy, estimate: Estimate) -> Headline:
    measure = estimate.measure
    target, is_missed = "", False
    if estimate.solved:
        try:
            target, is_missed = target_words(compiled, measure)
        except BowknotError as error:
            target = f"Its target cannot be checked. {error.problems[0]}"
    model = compiled.models[measure.model].model
    is_clear = len(compiled.models) == 1 or model.title in measure.name
    title = measure.name if is_clear else f"{measure.name} ({model.title})"
    return Headline(model, title, headline_words(compiled, estimate, 3), target, is_missed, estimate)


def headlines(compiled: CompiledStudy) -> list[Headline]:
    """Models that only stand in under an alternative are left out."""
    found, aside = [], stand_ins(compiled.whole)
    for model in (model for name, model in compiled.models.items() if name not in aside):
        judged = {one.measure for one in compiled.study.criteria}
        measures = dict.fromkeys((*leading_measures(model), *(one for one in model.measures if one.id in judged)))
        try:
            found += [headline(compiled, estimate) for estimate in estimates(compiled, measures)]
        except BowknotError as error:
            found.append(Headline(model.model, model.model.title, "no result yet", str(error.problems[0])))
    return found
