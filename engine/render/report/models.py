"""A model's section of the report."""

from itertools import islice
from typing import Any

from ...analysis.cut_sets import cut_sets
from ...analysis.importance import criticalities
from ...analysis.losses import Losses
from ...analysis.monte_carlo import Plan
from ...analysis.over_time import course, has_tests
from ...analysis.side_by_side import side_by_side
from ...analysis.tails import Tails
from ...decisions.comparison import under_each
from ...decisions.replacement import replacements
from ...decisions.targets import prospects
from ...formats.numbers import format_count, format_number, format_percent, format_whole
from ...models.compiled import CompiledStudy
from ...models.equipment import CompiledEquipment
from ...models.estimates import estimates
from ...models.lopa import CompiledScenario
from ...models.pipeline import CompiledPipeline
from ...models.rule_base import CompiledRuleBase
from ...models.safety_function import CompiledSafetyFunction
from ...models.trees.base import TreeModel
from ...models.trees.bow_tie import CompiledBowTie
from ..briefing import CAUSES, SURENESS, Briefing
from ..charts.figures import axis
from ..charts.losses import build_curve
from ..charts.opinions import build_spans
from ..charts.tails import build_frequency_against_size
from ..charts.trees import build_course
from ..charts.uncertainty import build_tornado
from ..diagrams.look import Look, Room
from ..diagrams.model import draw_in_parts, draw_model
from ..diagrams.placement import draw_placement
from ..pictures import picture_of
from ..text.decisions import replacement_rows
from ..text.finding import Finding
from ..text.headlines import placement_of
from ..text.losses import component_rows, loss_sentence, total_figures
from ..text.opinions import rule_rows
from ..text.pipeline import segment_rows
from ..text.process_safety import function_sentence, prospect_rows, scenario_sentence
from ..text.summary import headline_words
from ..text.trees import course_sentence
from ..text.uncertainty import criterion_sentence
from .blocks import Pointer
from .outline import Outline
from .working import add_working

_LISTED, _MOST_PARTS, _LARGE_TREE = 10, 30, 500
_WIDE_PAGE, _MATRIX = Room(1400, 600, 1000), Room(700, 300)


def add_model(outline: Outline, briefing: Briefing) -> None:
    """The briefing is on the model's main result."""
    compiled, model_id, found = briefing.baseline, briefing.measure.model, []
    model = compiled.models[model_id]
    outline.section(f"{model.model.title} ({model.model.noun})")
    outline.say(model.model.notes)
    with outline.part("Its results"):
        found = estimates(compiled, model.measures)
        if isinstance(model, CompiledScenario):
            outline.finding(scenario_sentence(compiled, model.model, briefing.plan))
        else:
            rows = [{"Result": one.measure.name, "Best estimate": headline_words(compiled, one)} for one in found]
            outline.table(rows, f'The results of "{model.model.title}"')
        outline.finding(briefing.step(CAUSES).finding)
    with outline.part("Its picture"):
        if isinstance(model, TreeModel):
            _diagrams(outline, compiled, model)
        else:
            today = compiled.today_for(model_id)
            outline.picture(picture_of(today or compiled, model_id), f"{model.model.title}{', today' * bool(today)}.")
    if not found:
        outline.warnings.append(f"{model.model.place} gives no result. Its section says why.")
    elif not found[0].solved:
        settled = "Events that always or never occur settle this value exactly. Its logic is too large to look into."
        outline.say(settled * (found[0].value is not None), "note")
    else:
        with outline.part("Its details"):
            _details(outline, compiled, model_id, briefing.plan)
            _criteria(outline, briefing)
        with outline.part("Its working"):
            add_working(outline, compiled, model.main)
        with outline.part("Its uncertainty"):
            _uncertainty(outline, briefing)


def _diagrams(outline: Outline, compiled: CompiledStudy, model: TreeModel[Any]) -> None:
    model_id = model.model.id
    if isinstance(model, CompiledBowTie):
        drawing = draw_model(compiled, model_id, look=Look(room=_WIDE_PAGE))
        outline.picture(drawing, f'The bow-tie "{model.model.title}".', is_wide=drawing.width > 760)
    # Each part is solved on its own, which a large tree cannot afford many times over.
    most = _MOST_PARTS if len(compiled.needs(model_id)) < _LARGE_TREE else 1
    parts = list(islice(draw_in_parts(compiled, model_id), most))
    numbers = {gate: outline.figures + position for position, (gate, _) in enumerate(parts, start=1)}
    callers: dict[str, int] = {}
    opened: set[str | None] = set()
    for gate, drawing in parts:
        parents = {vertex.parent for vertex in drawing.graph}
        leaves = dict.fromkeys(vertex.node for vertex in drawing.graph if vertex.name not in parents)
        opened |= {vertex.node for vertex in drawing.graph if vertex.name in parents}
        onward = [node for node in leaves if node and node != gate and node in numbers]
        see = [Pointer("It is a part of", callers[gate])] if gate in callers else []
        see += [Pointer(f'"{compiled.study.node(node).title}" goes on in', numbers[node]) for node in onward]
        callers = dict.fromkeys(onward, numbers[gate]) | callers
        designed = ", as designed" * bool(compiled.impaired(model_id))
        outline.picture(drawing, f'The fault tree of "{compiled.study.node(gate).title}"{designed}.', see)
    needed = set(compiled.needs(model_id))
    if len(parts) == most and any(one.key in needed and one.id not in opened for one in compiled.study.gates):
        outline.say("The tree goes on below its triangles. The Trees page shows all of it.", "note")


def _criteria(outline: Outline, briefing: Briefing) -> None:
    compiled, model = briefing.baseline, briefing.baseline.models[briefing.measure.model]
    for measure in (one for one in model.measures if one.headline):
        if (placement := placement_of(compiled, measure)) and placement.events:
            caption = f"{measure.name} on the matrix. {placement.matrix.notes}"
            outline.picture(draw_placement(placement, _MATRIX), caption)
        if criteria := [one for one in compiled.study.criteria if one.measure == measure.id]:
            tails = Tails(compiled, measure.id)
            today = compiled.today_for(measure.model)
            states = {"As designed. ": tails, "Today. ": Tails(today, measure.id)} if today else {"": tails}
            for lead, curve in states.items():
                outline.say(lead + " ".join(criterion_sentence(curve, one) for one in criteria))
            caption = f"{measure.name}: how often each size comes{', as designed' if today else ''}."
            outline.picture(build_frequency_against_size(tails, criteria), caption)


def _uncertainty(outline: Outline, briefing: Briefing) -> None:
    step, measure = briefing.step(SURENESS), briefing.measure
    has_opinions = any(one.fuzzy or one.evidence for one in briefing.baseline.function(measure.id).parameters)
    outline.heading("How sure it is")
    if step.picture or not has_opinions:
        outline.finding(step.finding)
        outline.say(" ".join(step.points), "note")
    if step.picture:
        spread = step.picture(Look()).update_layout(height=260)  # type: ignore[union-attr]
        outline.picture(spread, f"The spread of {measure.name}.")
        outline.picture(build_tornado(briefing.drivers, _LISTED), "Each input alone, from its low to its high end.")
    if has_opinions:
        spans, warnings = side_by_side(briefing.baseline.study, measure.id, 0, briefing.plan)
        outline.warn(warnings)
        outline.picture(build_spans(spans, measure), "The range by each way of stating uncertainty.")
        outline.say("\n".join(f"{span.method}: {span.meaning}" for span in spans), "note")


def _details(outline: Outline, compiled: CompiledStudy, model_id: str, plan: Plan) -> None:
    model, values = compiled.models[model_id], compiled.best_values(model_id)
    if isinstance(model, TreeModel):
        _tree(outline, compiled, model.main.id)
    elif isinstance(model, CompiledEquipment):
        _equipment(outline, Losses(compiled, model_id))
    elif isinstance(model, CompiledScenario):
        if compiled.whole.alternatives:
            found = prospects(compiled.whole, model.model, plan)
            outline.table([row | {"Warnings": ""} for row in prospect_rows(found)], "The target under each alternative")
            outline.warn(under_each((one.alternative, one.run.warnings) for one in found))
    elif isinstance(model, CompiledSafetyFunction):
        outline.say(function_sentence(compiled.values(model_id)[model_id]))
    elif isinstance(model, CompiledPipeline):
        outline.table(segment_rows(compiled, model), "The segments of the route")
    elif isinstance(model, CompiledRuleBase):
        outline.table(rule_rows(model.fired(values)), "The rules that fired")


def _equipment(outline: Outline, losses: Losses) -> None:
    money, period = losses.compiled.study.economics.currency, format_count(losses.horizon, "year")
    outline.finding(Finding(loss_sentence(losses), tuple(losses.warnings)))
    outline.table(component_rows(losses), "The failures and losses of each component")
    outline.table(replacement_rows(replacements(losses.compiled, losses.model.model.id), money), "When to replace")
    outline.table([total_figures(losses, 0.95)], f"Total loss over {period}, at the 95 % level")
    if losses.total.any_loss:
        curve = build_curve(losses.total_exceedance(), axis("Total loss", money), "Chance of a larger loss")
        outline.picture(curve, f"The total loss over {period}.")


def _tree(outline: Outline, compiled: CompiledStudy, measure_id: str) -> None:
    measure, study = compiled.measure(measure_id), compiled.study
    if has_tests(compiled, measure.model):
        over_time = course(compiled, measure_id)
        outline.say(course_sentence(over_time))
        outline.picture(build_course(over_time), f"{measure.name} between tests.")
    ranked = sorted(criticalities(compiled, measure_id).items(), key=lambda entry: -entry[1])[:_LISTED]
    rows = [{"Event": event.name, "Share that would go without it": format_percent(share)} for event, share in ranked]
    outline.table(rows, f'The most important events for "{measure.name}"')
    report = cut_sets(compiled, measure_id, _LISTED)
    rows = [
        {"Events": " AND ".join(cut.names) or "Always true", f"Value ({measure.unit})": format_number(cut.value)}
        for cut in report.top
    ]
    outline.table(rows, f"The largest minimal cut sets, of {format_whole(report.count)} in all")
    meaning = "A minimal cut set is a smallest group of events that bring it about."
    outline.say(" ".join((meaning, *report.notes)), "note")
    needed = set(compiled.needs(measure.model))
    rows = [
        {"Group": one.title, "Members": "; ".join(study.node(member).title for member in one.members)}
        for one in study.groups
        if one.key in needed
    ]
    outline.table(rows, "Common-cause groups")
