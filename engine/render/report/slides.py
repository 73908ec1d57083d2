"""A study's findings as slides for a board: the answer first, and all else in an appendix."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ...analysis.monte_carlo import Plan
from ...checks import open_checks
from ...formats.numbers import format_count, format_whole, in_style
from ...models.compiled import CompiledStudy
from ...models.trees.base import TreeModel
from ...study.errors import BowknotError
from ...study.schema import Study
from ...version import __version__
from ..briefing import CAUSES, DECISION, OPTIONS, SURENESS, Briefing, briefing_on
from ..text.checks import check_rows
from ..text.decisions import appraisal_rows, change_rows
from ..text.lead import Lead, Status
from ..text.result_table import Rows
from ..text.standing import Standing
from ..text.summary import action_rows, decision_words, title_block
from . import board
from .assumptions import input_assumptions, method_assumptions, money_assumptions
from .deck import APPENDIX, Deck, Statement
from .raster import font_warnings
from .slide_text import shortened
from .template import TemplateFile, open_template

_MOST_NAMED, _MOST_SOURCES, _MOST_DIAGRAMS, _MOST_PROBLEMS, _LONGEST_ON_THE_COVER = 3, 24, 8, 10, 140


def write_slides(
    study: Study,
    plan: Plan,
    measure_id: str | None = None,
    version: int | None = None,
    progress: Callable[[float], None] | None = None,
    template: TemplateFile | None = None,
) -> tuple[bytes, list[str]]:
    """Give the file, and warnings of what it cannot show.

    The slides that are about one result take `measure_id`. `version` is the study's number in its workspace.
    """
    with in_style(study.number_style):
        opened, facts, checks = template and open_template(template), title_block(study, version), open_checks(study)
        flag = Status(f"{format_count(len(checks), 'open check')}: see the appendix", "doubt") if checks else None
        deck = Deck(opened, f"{shortened(study.name, 60)}  ·  {facts['Date']}  ·  Revision: {facts['Revision']}", flag)
        briefing = briefing_on(study, plan, measure_id) if study.models else None
        has_choice = bool(briefing and _has_choice(briefing))
        if briefing:
            main = _statements(briefing, board.agenda(briefing, has_choice), progress)
        else:
            main = [Statement("The study", Standing(CompiledStudy(study), plan).lead())]
        summary = [
            {" ": statement.topic, "": shortened(statement.lead.verdict, _LONGEST_ON_THE_COVER)} for statement in main
        ]
        signed = [f"{name}: {value}" for name, value in facts.items()]
        deck.cover(study.name, study.question, signed, summary, main[0].title)
        for statement in main:
            deck.statement(statement)
        for statement in _in_the_appendix(briefing, has_choice) if briefing else ():
            deck.statement(replace(statement, topic=APPENDIX))
        deck.appendix([("Open checks", check_rows(checks))], _tables(study, plan, briefing, signed))
        return deck.saved(study.name, study.author), font_warnings(deck.drawings)


def _has_choice(briefing: Briefing) -> bool:
    """Where the alternatives cannot be weighed, the appendix says why."""
    with suppress(BowknotError):
        return bool(briefing.study.alternatives and briefing.decision().contenders[1:] and briefing.step(DECISION))
    return False


def _statements(
    briefing: Briefing, makers: dict[str, board.Maker], progress: Callable[[float], None] | None = None
) -> list[Statement]:
    found = []
    for done, (topic, make) in enumerate(makers.items()):
        if progress:
            progress(done / len(makers))
        try:
            found.append(make(briefing))
        except BowknotError as error:
            problems = list(map(str, error.problems[:_MOST_PROBLEMS]))
            found.append(Statement(topic, Lead("This cannot be given yet"), warnings=problems))
    return found


def _in_the_appendix(briefing: Briefing, has_choice: bool) -> list[Statement]:
    """The result in depth, where a choice has taken the first slides, and the other trees."""
    makers: dict[str, board.Maker] = {}
    if has_choice:
        makers = {CAUSES: board.causes, SURENESS: board.spread, board.DRIVERS: board.drivers}
        makers[OPTIONS] = lambda own: board.told(OPTIONS, own.step(OPTIONS))
    elif briefing.study.alternatives:
        makers[DECISION] = lambda own: replace(board.told(DECISION, own.step(DECISION)), picture=None)
    found = _statements(briefing, makers)
    trees = [model for model in briefing.shown.models.values() if isinstance(model, TreeModel)]
    for model in [tree for tree in trees if tree.model.id != briefing.measure.model][:_MOST_DIAGRAMS]:
        (statement,) = _statements(briefing_on(briefing.study, briefing.plan, model.main.id), {CAUSES: board.causes})
        found.append(replace(statement, lead=replace(statement.lead, verdict=model.model.title)))
    return [statement for statement in found if statement.picture or statement.notes or statement.warnings]


def _tables(study: Study, plan: Plan, briefing: Briefing | None, signed: list[str]) -> list[tuple[str, Rows]]:
    alternatives: Rows = []
    with suppress(BowknotError):
        alternatives = appraisal_rows(briefing.decision()) if briefing and study.alternatives else []
    alone = "" if study.economics.budget is None else ", each alone and not as a set"
    recorded = [decision_words(study, decision) for decision in study.decisions]
    assumed = (*money_assumptions(CompiledStudy(study)), *method_assumptions(study), *input_assumptions(study))
    trials = f" Ranges are from {format_whole(plan.samples)} trials, with the random start {plan.seed}."
    made = f"Made with Bowknot {__version__}. The model's check code is {study.model_fingerprint}."
    about = (study.question, *signed, made + trials * any(parameter.shape for parameter in study.parameters))
    return [
        (f"The alternatives in figures{alone}", alternatives),
        ("What each alternative changes", change_rows(study)),
        ("Decisions on record", [{"Decision": words, "Record": record} for words, record, _ in recorded]),
        ("Actions", action_rows(study)),
        ("Sources", _source_rows(study)),
        ("What the methods assume", [{"": words} for words in assumed]),
        ("About these slides", [{"": words} for words in about if words]),
    ]


def _source_rows(study: Study) -> Rows:
    inputs: dict[str, list[str]] = {}
    for parameter in study.parameters:
        if not parameter.derived:
            inputs.setdefault(parameter.source.strip() or "No source given", []).append(parameter.title)
    commonest, rows = sorted(inputs.items(), key=lambda entry: -len(entry[1])), []
    for source, names in commonest[:_MOST_SOURCES]:
        more = [f"and {format_whole(len(names) - _MOST_NAMED)} more"] if names[_MOST_NAMED:] else []
        rows.append({"Source": source, "Inputs": "; ".join((*names[:_MOST_NAMED], *more))})
    if rest := commonest[_MOST_SOURCES:]:
        rows.append({"Source": f"The report has {format_count(len(rest), 'more source')}."})
    return rows
