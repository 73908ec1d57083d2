"""A study's findings as slides: the steps of Review, then the decision, the actions and the sources."""

from collections.abc import Callable

from ...analysis.monte_carlo import Plan
from ...checks import open_checks
from ...formats.numbers import format_count, in_style
from ...models.trees.base import TreeModel
from ...study.actions import action_register
from ...study.errors import BowknotError
from ...study.schema import Study
from ..briefing import CAUSES, SURENESS, Briefing, briefing_on
from ..charts.uncertainty import build_tornado
from ..diagrams.look import Look, Room
from ..text.checks import check_rows
from ..text.decisions import appraisal_rows
from ..text.summary import action_rows, decision_words, title_block
from ..text.uncertainty import tornado_sentence
from .deck import Deck
from .raster import font_warnings

_LOOK = Look(room=Room(900, 380, 420), is_lean=True)
_MOST_SWINGS, _MOST_NAMED, _MOST_SOURCES, _MOST_DIAGRAMS = 6, 3, 24, 8


def write_slides(
    study: Study,
    plan: Plan,
    measure_id: str | None = None,
    version: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> tuple[bytes, list[str]]:
    """Give the file for one measure, and warnings of what it cannot show.

    `version` is the study's number in its workspace.
    """
    with in_style(study.number_style):
        facts = title_block(study, version)
        deck = Deck(f"{study.name[:100]}  ·  {facts['Date']}  ·  Revision: {facts['Revision']}")
        deck.cover(study.name, [study.question, "", *(f"{name}: {value}" for name, value in facts.items())])
        if study.models:
            _findings(deck, briefing_on(study, plan, measure_id), progress)
        checks = check_rows(open_checks(study))
        deck.table("Checks", f"The results rest on {format_count(len(checks), 'open question')}.", checks)
        for recorded in study.decisions:
            words, record, changed = decision_words(study, recorded)
            deck.statement("On record", words, None, [record] * (not changed), [record] * changed)
        waiting = sum(one.is_open for one in action_register(study))
        deck.table("Actions", f"{format_count(waiting, 'open action')}.", action_rows(study))
        _sources(deck, study)
        return deck.saved(study.name, study.author), font_warnings(deck.drawings)


def _add_step(deck: Deck, briefing: Briefing, title: str, topic: str) -> None:
    try:
        step = briefing.step(title)
        deck.statement(
            topic, step.finding.words, step.picture and step.picture(_LOOK), step.points, step.finding.warnings
        )
        if title == SURENESS and step.picture and briefing.drivers.swings:
            deck.statement(topic, tornado_sentence(briefing.drivers), build_tornado(briefing.drivers, _MOST_SWINGS))
    except BowknotError as error:
        deck.statement(topic, "This cannot be given yet.", None, warnings=list(map(str, error.problems[:10])))


def _findings(deck: Deck, briefing: Briefing, progress: Callable[[float], None] | None) -> None:
    study = briefing.study
    for done, title in enumerate(briefing.titles):
        if progress:
            progress(done / len(briefing.titles))
        _add_step(deck, briefing, title, title)
    try:
        rows = appraisal_rows(briefing.decision()) if study.alternatives else []
    except BowknotError:
        rows = []  # The decision's own slide says why.
    alone = "" if study.economics.budget is None else ", each alone and not as a set"
    deck.table("The decision", f"The alternatives in figures{alone}.", rows)
    if briefing.headlines[1:]:
        rows = [
            {"Result": one.title, "Value": one.value, "Against its target": one.target} for one in briefing.headlines
        ]
        deck.table("All results", "Every model's headline.", rows)
    trees = [one for one in briefing.shown.models.values() if isinstance(one, TreeModel)]
    for model in [one for one in trees if one.model.id != briefing.measure.model][:_MOST_DIAGRAMS]:
        _add_step(deck, briefing_on(study, briefing.plan, model.main.id), CAUSES, model.model.title)


def _sources(deck: Deck, study: Study) -> None:
    inputs: dict[str, list[str]] = {}
    for one in (one for one in study.parameters if not one.derived):
        inputs.setdefault(one.source.strip() or "No source given", []).append(one.title)
    commonest = sorted(inputs.items(), key=lambda entry: -len(entry[1]))
    rows = [
        {
            "Source": source,
            "Inputs": "; ".join(names[:_MOST_NAMED])
            + f"; and {len(names) - _MOST_NAMED} more" * bool(names[_MOST_NAMED:]),
        }
        for source, names in commonest[:_MOST_SOURCES]
    ]
    rest = f" The report has the other {len(commonest) - len(rows)} sources." * (len(commonest) > len(rows))
    deck.table("Sources", f"Where the numbers come from.{rest}", rows)
