"""A study's report: one HTML file that opens offline and prints. The same study and plan give the same file."""

from ...analysis.monte_carlo import Plan, simulate
from ...analysis.sampling import METHOD_TITLES
from ...analysis.side_by_side import side_by_side
from ...analysis.tornado import tornado
from ...decisions.decision import Decision
from ...decisions.switching import switch_points
from ...formats.numbers import format_number, format_percent, in_style
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...models.estimates import Estimate, estimates
from ...study.schema import Study
from ...version import __version__
from ..charts.decisions import build_totals
from ..charts.opinions import build_spans
from ..charts.uncertainty import build_tornado
from ..text.decisions import appraisal_rows, change_rows, switch_rows
from ..text.finding import Finding
from ..text.hazop import draw_worksheet
from ..text.summary import comment_rows, decision_words, estimate_words, input_rows
from ..text.uncertainty import skew_note, tornado_sentence
from ..text.verdict import verdict
from .models import ASSUMPTIONS, add_details, add_pictures
from .page import Page


def write_report(study: Study, plan: Plan) -> str:
    with in_style(study.number_style):
        return _report(study, plan)


def _report(study: Study, plan: Plan) -> str:
    compiled, page, body = CompiledStudy(study), Page(), Page()
    results = {model_id: _model(body, compiled, model_id, plan) for model_id in compiled.models}
    _worksheet(body, compiled)
    verdicts = [finding] if study.alternatives and (finding := _comparison(body, study, plan)) else []
    page.add("lead", study.question)
    page.add("section", "Summary")
    for finding in verdicts:
        page.finding("lead", finding)
    headlines = [estimate for found in results.values() for estimate in found if estimate.measure.headline]
    page.table([_headline(page, compiled, estimate, plan) for estimate in headlines])
    page.add("text", "" if headlines else "No model gives a result yet.")
    _record(page, study)
    others = [text for text in dict.fromkeys((*body.warnings, *page.warnings)) if ("alert", text) not in page.blocks]
    if others or not page.warnings:
        page.add("section", "Further warnings" if page.warnings and verdicts else "Warnings")
        page.warn(others)
        page.add("text", "" if others else "There are none.")
    page.blocks += body.blocks
    page.add("section", "Inputs and their sources")
    page.table(input_rows(study))
    _assumptions(page, study, plan)
    return page.html(study.name)


def _headline(page: Page, compiled: CompiledStudy, estimate: Estimate, plan: Plan) -> dict[str, str]:
    measure = estimate.measure
    row = {
        "Model": compiled.models[measure.model].model.title,
        "Result": measure.name,
        "Best estimate": estimate_words(estimate),
    }
    with page.part(f'The range of "{measure.name}"'):
        run = simulate(compiled.function(measure.id), plan)[measure.id] if estimate.solved else None
        if run and run.uncertain_inputs:
            row["5 to 95 %"] = f"{format_number(run.p05, 3)} to {format_number(run.p95, 3)}"
            page.warnings += run.warnings
            if note := skew_note(run, estimate.low):
                page.warnings.append(f"{measure.name}: {note}")
    return row


def _record(page: Page, study: Study) -> None:
    page.add("section", "Decisions and comments" * bool(study.decisions or study.comments))
    for decision in study.decisions:
        words, record, changed = decision_words(study, decision)
        page.add("lead", words)
        page.add("alert" if changed else "note", record)
    page.table(comment_rows(study))


def _model(page: Page, compiled: CompiledStudy, model_id: str, plan: Plan) -> list[Estimate]:
    model, found = compiled.models[model_id], []
    page.add("section", f"{model.model.title} ({model.model.noun})")
    page.add("text", model.model.notes)
    with page.part("Its picture"):
        add_pictures(page, compiled, model_id)
    with page.part("Its results"):
        found = estimates(compiled, model.measures, to_analyse=True)
        page.table([{"Result": one.measure.name, "Best estimate": estimate_words(one)} for one in found])
    if not found:
        page.warnings.append(f"{model.model.place} gives no result. Its section says why.")
    elif not found[0].solved:
        page.warn(one.warning for one in found if one.value is None)
    else:
        page.warn(compiled.warnings([model_id]))
        with page.part("Its details"):
            add_details(page, compiled, model_id, plan)
        with page.part("Its uncertainty"):
            _uncertainty(page, compiled, model.main, plan)
    return found


def _uncertainty(page: Page, compiled: CompiledStudy, measure: Measure, plan: Plan) -> None:
    spans, warnings = side_by_side(compiled.study, measure.id, 0, plan)
    page.warn(warnings)
    if len(spans) > 1:
        page.add("heading", "How sure it is")
        page.picture(build_spans(spans, measure))
        page.add("note", "\n".join(f"{span.method}: {span.meaning}" for span in spans))
    if (drivers := tornado(compiled.function(measure.id))).swings:
        page.add("text", tornado_sentence(drivers))
        page.picture(build_tornado(drivers))


def _worksheet(page: Page, compiled: CompiledStudy) -> None:
    study = compiled.study
    nodes = {node.id: node for node in study.hazop_nodes}
    page.add("section", "HAZOP worksheet" * bool(study.hazop_rows))
    for node_id in dict.fromkeys(row.node for row in study.hazop_rows):
        if node := nodes.get(node_id or ""):
            page.add("heading", node.title)
            page.add("text", node.intent and f"Design intent: {node.intent}")
        page.add("markup", draw_worksheet(compiled, node_id))


def _comparison(page: Page, study: Study, plan: Plan) -> Finding | None:
    with page.part("The decision"):
        decision = Decision(study, plan)
        page.add("section", "Alternatives")
        page.finding("lead", finding := verdict(decision))
        page.picture(build_totals(decision))
        page.table(appraisal_rows(decision))
        page.table(change_rows(study), "What each changes")
        page.table(switch_rows(switch_points(decision)[0])[:10], "The nearest flips of the ranking")
        return finding
    return None


def _assumptions(page: Page, study: Study, plan: Plan) -> None:
    economics = study.economics
    page.add("section", "Assumptions")
    page.add("text", study.notes)
    for words in dict.fromkeys(words for model in study.models for words in ASSUMPTIONS[model.kind]):
        page.add("text", words)
    pairs = [
        f'"{study.parameter(c.first).title}" with "{study.parameter(c.second).title}" {c.rank:g}'
        for c in study.correlations
    ]
    together = f", except for these rank correlations: {'; '.join(pairs)}" if pairs else ""
    page.add("text", f"The mission time is {study.mission_time:g} hours. Uncertain inputs are independent{together}.")
    if any(alternative.has_costs for alternative in study.alternatives):
        measures = CompiledStudy(study).measures
        worth = "".join(
            f' One unit of "{measures[v.measure].name}" is worth {study.amount(v.money) or 0:g} {economics.currency}.'
            for v in economics.valuations
        )
        rate, factor = format_percent(economics.discount_rate), economics.disproportion
        page.add("text", f"Costs and risks run for {economics.years:g} years, discounted at {rate}.{worth}")
        page.add("text", f"The disproportion factor for ALARP is {factor:g}.")
    page.add("section", "To reproduce this report")
    page.add(
        "text",
        f"Bowknot {__version__}. Study fingerprint {study.model_fingerprint}. {plan.samples:,} trials, "
        f"seed {plan.seed}, {METHOD_TITLES[plan.method].lower()} sampling.\n"
        f"bowknot report STUDY.json -o report.html --samples {plan.samples} --seed {plan.seed}",
    )
