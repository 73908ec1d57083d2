"""How a result comes about, in one sentence."""

from ...analysis.contribution import contributions
from ...analysis.importance import criticalities
from ...formats.numbers import format_percent
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...models.rule_base import CompiledRuleBase
from ...models.trees.base import TreeModel
from ...study.bow_ties import BowTie
from ...study.lines import lines_of
from .speech import from_to, spoken


def rough_percent(share: float) -> str:
    return format_percent(round(share, 2) if 0.01 <= share <= 0.99 else min(1, round(share, 9)))


def main_cause(compiled: CompiledStudy, measure: Measure) -> tuple[str, float] | None:
    study, model = compiled.study, compiled.models[measure.model].model
    threats = [line.threat.id for line in lines_of(study, model)] if isinstance(model, BowTie) else []
    if threats[1:]:
        shares = contributions(compiled, measure.id, threats)
    else:
        shares = {event.id: share for event, share in criticalities(compiled, measure.id).items()}
        start = [("node", model.initiator or "")] if isinstance(model, BowTie) else []
        below = study.index.below(start, "node") if start else study.index.elements
        shares = {name: shares[name] for space, name in below if space == "node" and name in shares}
    top = max(shares, key=shares.__getitem__, default=None)
    return (study.node(top).title, shares[top]) if top and len(shares) > 1 and shares[top] > 0 else None


def main_part(compiled: CompiledStudy, measure: Measure) -> tuple[Measure, float] | None:
    values = compiled.values(measure.id, *(part.id for part in measure.parts))
    top = max(measure.parts, key=lambda part: values[part.id], default=None)
    return (top, values[top.id] / values[measure.id]) if top and values[measure.id] > 0 else None


def cause_sentence(designed: CompiledStudy, measure: Measure) -> str:
    compiled = designed.today_for(measure.model) or designed
    model, part = compiled.models[measure.model], main_part(compiled, measure)
    lead = "The" if compiled is designed else "Today the"
    if isinstance(model, CompiledRuleBase):
        rule = max(model.fired(compiled.best_values(measure.model)), key=lambda one: one.strength)
        return f'The strongest rule says that "{rule.row}" and "{rule.column}" give "{rule.output}".'
    if model.model.kind == "pipeline":
        return "A gouge above the red line fails the pipe. A short one leaks, and a long one ruptures."
    if isinstance(model, TreeModel) and (cause := main_cause(compiled, measure)):
        outcome = (
            f', and the main outcome is "{part[0].name}" ({rough_percent(part[1])})'
            if part and measure.parts[1:]
            else ""
        )
        return f'{lead} main cause is "{cause[0]}" ({rough_percent(cause[1])} of the risk){outcome}.'
    if model.model.kind == "lopa" and not measure.key:
        bare, layered = compiled.values(model.model.measure_id("unmitigated"), measure.id).values()
        cause_words = (
            f' {rough_percent(part[1])} of that is from "{part[0].name}".' if part and measure.parts[1:] else ""
        )
        layers = "the layers" if compiled is designed else "today's layers"
        return f"With {layers}, it {from_to(bare, layered, measure.unit)}.{cause_words}"
    if part is None:
        return f"This is how {measure.name} comes about."
    rates = {one: one.frequency for one in measure.parts if one.frequency}
    if not rates or isinstance(model, TreeModel):
        return f'{lead} largest part, {rough_percent(part[1])}, comes from "{part[0].name}".'
    values = compiled.values(*(rate.id for rate in rates.values()))
    commonest = max(rates, key=lambda one: values[rates[one].id])
    rate = spoken(values[rates[commonest].id], rates[commonest].unit, 3)
    dearest = "and" if commonest == part[0] else f'but "{part[0].name}"'
    return (
        f'"{commonest.name}" fails most often, at {rate}, {dearest} costs most: {rough_percent(part[1])} of the total.'
    )
