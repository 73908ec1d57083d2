"""What the report says about each kind of model, beyond its picture and its results."""

from itertools import islice

from ...analysis.cut_sets import cut_sets
from ...analysis.importance import importance
from ...analysis.losses import Losses
from ...analysis.monte_carlo import Plan
from ...analysis.over_time import course, has_tests
from ...decisions.targets import prospects
from ...formats.numbers import format_count, format_number, format_whole
from ...models.compiled import CompiledStudy
from ...models.equipment import CompiledEquipment
from ...models.lopa import CompiledScenario
from ...models.pipeline import SCREENING, CompiledPipeline
from ...models.rule_base import CompiledRuleBase
from ...models.safety_function import CompiledSafetyFunction
from ...models.trees.base import TreeModel
from ..charts.figures import axis
from ..charts.losses import build_curve
from ..charts.trees import build_course
from ..diagrams.model import draw_in_parts
from ..pictures import picture_of
from ..text.finding import Finding
from ..text.losses import FIRST_FAILURE, REPAIRABLE, component_rows, loss_sentence, total_figures
from ..text.opinions import rule_rows
from ..text.pipeline import segment_rows
from ..text.process_safety import PFD_ONLY, cause_rows, credit_rows, function_sentence, prospect_rows, scenario_sentence
from ..text.trees import course_sentence
from .page import Page

_LISTED, _MOST_PARTS, _LARGE_TREE = 10, 30, 500
_TREES = "Events are independent unless a common-cause group joins them. An event used in several places counts once."
ASSUMPTIONS = {
    "fault_tree": (_TREES,),
    "bow_tie": (_TREES,),
    "equipment": (REPAIRABLE, FIRST_FAILURE),
    "lopa": ("Credited layers are independent. That is checked only by equipment tags and by shared events.",),
    "safety_function": (f"PFDavg is by the simplified equations of IEC 61508-6. {PFD_ONLY}",),
    "pipeline": (SCREENING,),
    "rule_base": ("Rule bases use Mamdani inference: minimum, maximum and centroid.",),
}


def add_pictures(page: Page, compiled: CompiledStudy, model_id: str) -> None:
    if not isinstance(compiled.models[model_id], TreeModel):
        page.picture(picture_of(compiled, model_id))
        return
    # Each part is solved on its own, which a large tree cannot afford many times over.
    most = _MOST_PARTS if len(compiled.needs(model_id)) < _LARGE_TREE else 1
    for position, (_, part) in enumerate(islice(draw_in_parts(compiled, model_id), most + 1)):
        if position < most:
            page.picture(part)
        else:
            page.add("note", "The tree goes on below its triangles. The Trees page shows all of it.")


def add_details(page: Page, compiled: CompiledStudy, model_id: str, plan: Plan) -> None:
    model, values = compiled.models[model_id], compiled.best_values(model_id)
    if isinstance(model, TreeModel):
        _tree(page, compiled, model.main.id)
    elif isinstance(model, CompiledEquipment):
        losses = Losses(compiled, model_id)
        page.finding("text", Finding(loss_sentence(losses), tuple(losses.warnings)))
        page.table(component_rows(losses))
        page.table(
            [total_figures(losses, 0.95)],
            f"Total loss over {format_count(losses.horizon, 'year')}, at the 95 % level",
        )
        if losses.total.any_loss:
            title = axis("Total loss", compiled.study.economics.currency)
            page.picture(build_curve(losses.total_exceedance(), title, "Chance of a larger loss"))
    elif isinstance(model, CompiledScenario):
        page.finding("text", scenario_sentence(compiled, model.model, plan))
        page.table(cause_rows(model, values))
        page.table(credit_rows(model, values))
        page.table(prospect_rows(prospects(compiled.whole, model.model, plan)))
    elif isinstance(model, CompiledSafetyFunction):
        page.add("text", function_sentence(compiled.values(model_id)[model_id]))
        shares = compiled.values(*(part.id for part in model.measures[0].parts)).values()
        page.table(
            [
                {"Group": g.title, "Voting": g.voting, "PFDavg": format_number(v)}
                for g, v in zip(model.groups, shares, strict=True)
            ]
        )
    elif isinstance(model, CompiledPipeline):
        page.table(segment_rows(compiled, model))
    elif isinstance(model, CompiledRuleBase):
        page.table(rule_rows(model.fired(values)), "The rules that fired")


def _tree(page: Page, compiled: CompiledStudy, measure_id: str) -> None:
    ranked = importance(compiled, measure_id)
    unit = ranked.measure.unit
    if has_tests(compiled, ranked.measure.model):
        over_time = course(compiled, measure_id)
        page.add("text", course_sentence(over_time))
        page.picture(build_course(over_time))
    rows = [
        {
            "Event": event.name,
            f"Improvement potential ({unit})": format_number(event.improvement_potential),
            "Criticality": format_number(event.criticality),
        }
        for event in ranked.events[:_LISTED]
    ]
    page.table(rows, f'The most important events for "{ranked.measure.name}"')
    report = cut_sets(compiled, measure_id, _LISTED)
    rows = [
        {"Events": " AND ".join(cut.names) or "Always true", f"Value ({unit})": format_number(cut.value)}
        for cut in report.top
    ]
    page.table(rows, f"The largest of {format_whole(report.count)} minimal cut sets")
    page.add("note", " ".join(report.notes))
