"""A study's report: one HTML file that opens offline and prints."""

from collections.abc import Callable

from ...analysis.monte_carlo import Plan
from ...checks import open_checks
from ...decisions.comparison import contenders
from ...decisions.intervals import interval_choices
from ...decisions.options import Basis
from ...decisions.risk_matrix import place
from ...formats.numbers import format_whole, in_style
from ...models.compiled import CompiledStudy
from ...models.today import impairments
from ...sampling.sampler import METHOD_TITLES
from ...study.lopa import Scenario
from ...study.schema import Study
from ...version import __version__
from ..briefing import DECISION, OPTIONS, Briefing, briefing_on
from ..charts.decisions import build_cost_against_interval, build_cumulative, build_frontier, build_totals
from ..diagrams.look import Look
from ..diagrams.matrix import draw_matrix
from ..text.barriers import register_rows
from ..text.checks import check_rows
from ..text.decisions import (
    appraisal_rows,
    category_rows,
    change_rows,
    flips_start,
    only_singles,
    standing_rows,
    switch_rows,
)
from ..text.grounds import grounds
from ..text.hazop import draw_worksheet, matrix_key, worksheet_sentence
from ..text.headlines import placement_of
from ..text.ledger import TIMING, interval_sentence, ledger_rows
from ..text.process_safety import scenario_sentence
from ..text.summary import action_rows, comment_rows, decision_words, input_rows, note_rows, title_block
from ..text.verdict import alarp_beside, funding, other_sets, verdict
from .assumptions import input_assumptions, method_assumptions, money_assumptions
from .models import add_model
from .page import Page

_NEAREST_FLIPS = 10


def write_report(
    study: Study,
    plan: Plan,
    measure_id: str | None = None,
    version: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> str:
    """The alternatives are charted on one measure. `version` is the study's number in its workspace."""
    with in_style(study.number_style):
        briefing = briefing_on(study, plan, measure_id) if study.models else None
        compiled, body = briefing.baseline if briefing else CompiledStudy(study), Page()
        parts = len(compiled.models) + 2
        if briefing and study.alternatives:
            _alternatives(body, briefing, progress and (lambda share: progress(share / parts)))
        if briefing:
            _intervals(body, briefing)
        for done, model_id in enumerate(compiled.models, start=1):
            if progress:
                progress(done / parts)
            add_model(body, briefing_on(study, plan, compiled.models[model_id].main.id))
        _worksheet(body, compiled)
        _registers(body, compiled)
        _assumptions(body, compiled, plan)
        page = Page()
        page.add("facts", title_block(study, version))
        page.add("lead", study.question)
        _conclusion(page, compiled, briefing, body.warnings)
        page.add("contents", "Contents")
        page.blocks += body.blocks
        page.explain_abbreviations()
        return page.html(study.name)


def _conclusion(page: Page, compiled: CompiledStudy, briefing: Briefing | None, warnings: list[str]) -> None:
    study = compiled.whole
    page.add("section", "Conclusion")
    found, impaired = briefing.standing.results if briefing else [], impairments(compiled.study)
    page.warn(impaired)
    if briefing and briefing.standing.targets:
        page.add("lead", f"{briefing.standing.targets_verdict}.")
    if briefing and study.alternatives:
        with page.part("The verdict"):
            step = briefing.step(DECISION)
            page.add("lead", step.finding.words)
            page.add("text", " ".join(step.points))
    for one in found:
        if briefing and isinstance(one.model, Scenario) and one.estimate:
            words = f"{one.title}. {scenario_sentence(compiled, one.model, briefing.plan).words}"
        else:
            words = one.sentence
        page.add("alert" if one.is_missed else "text", words)
    page.add("text", "" if any(one.estimate for one in found) else "No model gives a result yet.")
    page.add("text", worksheet_sentence(study) if study.hazop_rows else "")
    if not study.alternatives:
        page.add("text", grounds((one for one in study.parameters if not one.derived), study.models))
        page.add("text", briefing.renewals if briefing else "")
    for decision in study.decisions:
        words, record, changed = decision_words(study, decision)
        page.add("text", words)
        page.add("alert" if changed else "note", record)
    page.table(check_rows(open_checks(study)), "Open checks: the results above follow what is assumed here")
    others = [text for text in warnings if not any(words in text for words in impaired)]
    page.add("heading", "Warnings" * bool(others))
    page.warn(others)


def _intervals(page: Page, briefing: Briefing) -> None:
    if choices := interval_choices(Basis(briefing.baseline)):
        page.add("section", "How often to test")
    for choice in choices:
        with page.part(f'The cost against "{choice.interval.title}"'):
            page.add("text", interval_sentence(choice))
            page.picture(build_cost_against_interval(choice), "Tests and all that counts, at the best estimates.")


def _alternatives(page: Page, briefing: Briefing, progress: Callable[[float], None] | None) -> None:
    study, measure = briefing.study, briefing.measure
    page.add("section", "Alternatives")
    with page.part("The decision"):
        decision = briefing.decision(progress)
        if portfolio := briefing.portfolio:
            page.add("heading", "Within the budget")
            page.finding("text", funding(portfolio))
            page.add("text", f"{other_sets(portfolio)} {alarp_beside(portfolio)}")
            page.picture(build_frontier(portfolio), "The lowest total cost that each amount of capital can buy.")
            page.add("heading", "One alternative at a time")
        page.finding("text", verdict(decision))
        page.picture(build_totals(decision), "Each alternative alone, with the best first.")
        page.table(appraisal_rows(decision))
        if not decision.risk:
            page.table(ledger_rows(decision), "What each total is made of")
            page.picture(build_cumulative(decision), f"Cost so far. {TIMING}")
        flips, untried = briefing.flips
        page.table(switch_rows(flips[:_NEAREST_FLIPS]), "The nearest values at which the choice would change")
        page.add("note", f"{only_singles(decision)} {flips_start(decision)}".strip() * bool(flips))
        page.add("note", f"The {untried} inputs that move the total least were not tried." * bool(untried))
    page.table(change_rows(study), "What each changes")
    with page.part(f'The comparison on "{measure.name}"'):
        step, comparison = briefing.step(OPTIONS), briefing.comparison()
        assert step.picture
        page.add("heading", measure.name)
        page.finding("text", step.finding)
        page.picture(step.picture(Look()), f"{measure.name} under each alternative.")
        page.table(standing_rows(comparison))
        if study.matrix and placement_of(briefing.baseline, measure):
            functions = contenders(study, measure.id, [one.alternative for one in comparison.standings])
            placements = {alternative.title: place(function) for alternative, function in functions}
            page.add("markup", draw_matrix(study.matrix, placements))
            page.table(category_rows(placements))


def _worksheet(page: Page, compiled: CompiledStudy) -> None:
    study = compiled.study
    nodes = {node.id: node for node in study.hazop_nodes}
    page.add("section", "HAZOP worksheet" * bool(study.hazop_rows or nodes))
    for node_id in dict.fromkeys((*(row.node for row in study.hazop_rows), *nodes)):
        if node := nodes.get(node_id or ""):
            page.add("heading", node.title)
            page.add("text", node.intent and f"Design intent: {node.intent}")
        has_rows = any(row.node == node_id for row in study.hazop_rows)
        page.add("markup", draw_worksheet(compiled, node_id) if has_rows else "")
        page.add("note", "" if has_rows else "No deviation has been studied for this node.")
    if study.hazop_rows and study.matrix:
        page.add("note", matrix_key(study.matrix))


def _registers(page: Page, compiled: CompiledStudy) -> None:
    study = compiled.whole
    page.table(register_rows(compiled, with_planned=True), "Barrier register", "section")
    page.table(action_rows(study), "Action register", "section")
    page.table(note_rows(study), "Notes", "section")
    page.table(comment_rows(study), "Comments", "section")
    page.table(input_rows(study), "Inputs and their sources", "section")


def _assumptions(page: Page, compiled: CompiledStudy, plan: Plan) -> None:
    study = compiled.whole
    page.add("section", "Assumptions")
    page.add("text", study.notes)
    for words in (*method_assumptions(study), *input_assumptions(study), *money_assumptions(compiled)):
        page.add("text", words)
    is_sampled = any(one.shape for one in study.parameters)
    sampling = (
        f" Ranges are from {format_whole(plan.samples)} trials of {METHOD_TITLES[plan.method].lower()} sampling, "
        f"with the random start (seed) {plan.seed}."
    )
    sampling += " Alternatives are compared by Latin hypercube sampling." * bool(study.alternatives)
    page.add("section", "To reproduce this report")
    page.add(
        "text",
        f"Bowknot {__version__}. The model's check code is {study.model_fingerprint}; it changes whenever the model "
        f"does.{sampling * is_sampled}\n"
        f"bowknot report STUDY.json -o report.html --samples {plan.samples} --seed {plan.seed}",
    )
