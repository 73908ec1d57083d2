"""What a study's report says, and in which order."""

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
from ..text.hazop import worksheet_sentence
from ..text.headlines import placement_of
from ..text.ledger import TIMING, interval_sentence, ledger_rows
from ..text.process_safety import scenario_sentence
from ..text.summary import action_rows, comment_rows, decision_words, input_rows, note_rows, title_block
from ..text.verdict import alarp_beside, funding, other_sets, verdict
from .assumptions import input_assumptions, method_assumptions, money_assumptions
from .blocks import Contents, Report, TitleBlock
from .models import add_model
from .outline import Outline, finished
from .shaded_tables import add_matrix, add_worksheet
from .web_page import write_html

_NEAREST_FLIPS = 10


def describe_report(
    study: Study,
    plan: Plan,
    measure_id: str | None = None,
    version: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Report:
    """The alternatives are charted on one measure. `version` is the study's number in its workspace."""
    with in_style(study.number_style):
        briefing = briefing_on(study, plan, measure_id) if study.models else None
        compiled, body = briefing.baseline if briefing else CompiledStudy(study), Outline()
        parts = len(compiled.models) + 2
        if briefing and study.alternatives:
            _alternatives(body, briefing, progress and (lambda share: progress(share / parts)))
        if briefing:
            _intervals(body, briefing)
        for done, model_id in enumerate(compiled.models, start=1):
            if progress:
                progress(done / parts)
            add_model(body, briefing_on(study, plan, compiled.models[model_id].main.id))
        add_worksheet(body, compiled)
        _registers(body, compiled)
        _assumptions(body, compiled, plan)
        facts, front = title_block(study, version), Outline()
        front.say(study.question, "lead")
        _conclusion(front, compiled, briefing, body.warnings)
        blocks = tuple(finished((TitleBlock(facts), *front.blocks, Contents(), *body.blocks)))
        issue = f"{facts['Date']} · Revision: {facts['Revision']}"
        return Report(study.name, blocks, study.question, study.author, issue, study.number_style)


def write_report(study: Study, plan: Plan) -> str:
    """Describe the study's report, and give it as HTML."""
    return write_html(describe_report(study, plan))


def _conclusion(outline: Outline, compiled: CompiledStudy, briefing: Briefing | None, warnings: list[str]) -> None:
    study = compiled.whole
    outline.section("Conclusion")
    found, impaired = briefing.standing.results if briefing else [], impairments(compiled.study)
    outline.warn(impaired)
    if briefing and briefing.standing.targets:
        outline.say(f"{briefing.standing.targets_verdict}.", "lead")
    if briefing and study.alternatives:
        with outline.part("The verdict"):
            step = briefing.step(DECISION)
            outline.say(step.finding.words, "lead")
            outline.say(" ".join(step.points))
    for one in found:
        if briefing and isinstance(one.model, Scenario) and one.estimate:
            words = f"{one.title}. {scenario_sentence(compiled, one.model, briefing.plan).words}"
        else:
            words = one.sentence
        outline.say(words, "alert" if one.is_missed else "text")
    outline.say("" if any(one.estimate for one in found) else "No model gives a result yet.")
    outline.say(worksheet_sentence(study) if study.hazop_rows else "")
    if not study.alternatives:
        outline.say(grounds((one for one in study.parameters if not one.derived), study.models))
        outline.say(briefing.renewals if briefing else "")
    for decision in study.decisions:
        words, record, changed = decision_words(study, decision)
        outline.say(words)
        outline.say(record, "alert" if changed else "note")
    outline.table(check_rows(open_checks(study)), "Open checks: the results above follow what is assumed here")
    others = [text for text in warnings if not any(words in text for words in impaired)]
    outline.heading("Warnings" if others else "")
    outline.warn(others)


def _intervals(outline: Outline, briefing: Briefing) -> None:
    if choices := interval_choices(Basis(briefing.baseline)):
        outline.section("How often to test")
    for choice in choices:
        with outline.part(f'The cost against "{choice.interval.title}"'):
            outline.say(interval_sentence(choice))
            outline.picture(build_cost_against_interval(choice), "Tests and all that counts, at the best estimates.")


def _alternatives(outline: Outline, briefing: Briefing, progress: Callable[[float], None] | None) -> None:
    study, measure = briefing.study, briefing.measure
    outline.section("Alternatives")
    with outline.part("The decision"):
        decision = briefing.decision(progress)
        if portfolio := briefing.portfolio:
            outline.heading("Within the budget")
            outline.finding(funding(portfolio))
            outline.say(f"{other_sets(portfolio)} {alarp_beside(portfolio)}")
            outline.picture(build_frontier(portfolio), "The lowest total cost that each amount of capital can buy.")
            outline.heading("One alternative at a time")
        outline.finding(verdict(decision))
        outline.picture(build_totals(decision), "Each alternative alone, with the best first.")
        outline.table(appraisal_rows(decision), "The alternatives in figures")
        if not decision.risk:
            outline.table(ledger_rows(decision), "What each total is made of", totals=[-1])
            outline.picture(build_cumulative(decision), f"Cost so far. {TIMING}")
        flips, untried = briefing.flips
        outline.table(switch_rows(flips[:_NEAREST_FLIPS]), "The nearest values at which the choice would change")
        outline.say(f"{only_singles(decision)} {flips_start(decision)}".strip() * bool(flips), "note")
        if untried == 1:
            outline.say("The input that moves the total least was not tried.", "note")
        elif untried:
            outline.say(f"The {untried} inputs that move the total least were not tried.", "note")
    outline.table(change_rows(study), "What each alternative changes")
    with outline.part(f'The comparison on "{measure.name}"'):
        step, comparison = briefing.step(OPTIONS), briefing.comparison()
        assert step.picture
        outline.heading(measure.name)
        outline.finding(step.finding)
        outline.picture(step.picture(Look()), f"{measure.name} under each alternative.")
        outline.table(standing_rows(comparison), f"{measure.name} under each alternative")
        if study.matrix and placement_of(briefing.baseline, measure):
            functions = contenders(study, measure.id, [one.alternative for one in comparison.standings])
            placements = {alternative.title: place(function) for alternative, function in functions}
            add_matrix(outline, study.matrix, placements, f"{measure.name} on the risk matrix")
            outline.table(category_rows(placements), "The risk category under each alternative")


def _registers(outline: Outline, compiled: CompiledStudy) -> None:
    study = compiled.whole
    for title, caption, rows in (
        ("Barrier register", "Each barrier and where it is used", register_rows(compiled, with_planned=True)),
        ("Action register", "Each action and how it stands", action_rows(study)),
        ("Notes", "The notes on the study's parts", note_rows(study)),
        ("Comments", "The reviewers' comments", comment_rows(study)),
        ("Inputs and their sources", "Each input's best estimate, uncertainty and source", input_rows(study)),
    ):
        if rows:
            outline.section(title)
            outline.table(rows, caption)


def _assumptions(outline: Outline, compiled: CompiledStudy, plan: Plan) -> None:
    study = compiled.whole
    outline.section("Assumptions")
    outline.say(study.notes)
    for words in (*method_assumptions(study), *input_assumptions(study), *money_assumptions(compiled)):
        outline.say(words)
    is_sampled = any(one.shape for one in study.parameters)
    sampling = (
        f" Ranges are from {format_whole(plan.samples)} trials of {METHOD_TITLES[plan.method].lower()} sampling, "
        f"with the random start (seed) {plan.seed}."
    )
    sampling += " Alternatives are compared by Latin hypercube sampling." * bool(study.alternatives)
    outline.section("To reproduce this report")
    outline.say(
        f"Bowknot {__version__}. The model's check code is {study.model_fingerprint}; it changes whenever the model "
        f"does.{sampling * is_sampled}\n"
        f"bowknot report STUDY.json -o report.html --samples {plan.samples} --seed {plan.seed}",
    )
