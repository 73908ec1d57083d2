"""Questions to the user whose answers would change a result. Each kind has a file, and is listed in `_KINDS`."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from ..logic.recent import Recent
from ..models.progress import OutOfTime, within_seconds
from ..study.errors import BowknotError
from ..study.schema import Study
from . import (
    concerns,
    degraded,
    equipment,
    failed_outcome,
    further_loss,
    high_demand,
    large_credit,
    long_outage,
    money,
    pencilled,
    plans,
    precedence,
    same_barrier,
    same_event,
    threat,
    untagged,
)
from .doubt import Doubt, with_edits
from .effects import Effect, Weigher
from .verdicts import Verdict

_KINDS = (
    equipment,
    same_barrier,
    untagged,
    pencilled,
    precedence,
    failed_outcome,
    threat,
    same_event,
    large_credit,
    high_demand,
    long_outage,
    degraded,
    further_loss,
    money,
    plans,
    concerns,
)
_SECONDS_FOR_ONE = 10
_open: Recent[tuple[Check, ...]] = Recent(16)


@dataclass(frozen=True)
class Check:
    doubt: Doubt
    models: frozenset[str]
    """Those whose results it bears on."""
    effects: tuple[Effect, ...]
    """Empty where the other answer takes more than a click, or too long to work out."""
    verdicts: tuple[Verdict, Verdict] | None = None
    """For a question about money: the decision now, and with the other answer."""


def open_checks(study: Study) -> tuple[Check, ...]:
    return _open.get((study.fingerprint, date.today()), lambda: tuple(_weighed(study)))


def _doubts(study: Study) -> Iterator[Doubt]:
    accepted = set(study.accepted)
    return (doubt for kind in _KINDS for doubt in kind.doubts(study) if doubt.id not in accepted)


def _weighed(study: Study) -> Iterator[Check]:
    weigher = Weigher(study)
    for doubt in _doubts(study):
        if doubt.bears_on != "results":
            yield from _about_the_decision(study, doubt)
            continue
        try:
            with within_seconds(_SECONDS_FOR_ONE):
                effects = weigher.effects(doubt) if doubt.overrule and not doubt.leaves_a_gap else None
        except OutOfTime:
            effects = None
        except BowknotError as error:
            by_hand = f"{doubt.other}. That has to be done by hand, as it would not fit: {error.problems[0].cause}"
            doubt, effects = replace(doubt, other=by_hand, overrule=None), None
        if effects is None:
            yield Check(doubt, frozenset(model for _, model in weigher.models_above(doubt.about)), ())
        elif any(not math.isclose(effect.now, effect.otherwise, rel_tol=doubt.least_change) for effect in effects):
            yield Check(doubt, frozenset(effect.measure.model for effect in effects), effects)


def _about_the_decision(study: Study, doubt: Doubt) -> Iterator[Check]:
    assert doubt.overrule
    try:
        with within_seconds(_SECONDS_FOR_ONE):
            verdicts = None if doubt.bears_on == "ranges" else (Verdict.on(study), Verdict.on(doubt.overrule(study)))
    except OutOfTime:
        verdicts = None
    except BowknotError:
        # There is no decision yet for it to change.
        return
    is_alike = Verdict.chooses_as if doubt.bears_on == "verdict" else Verdict.adds_up_as
    if verdicts is None or not is_alike(*verdicts):
        yield Check(doubt, frozenset(), (), verdicts)


def answered(study: Study, check_ids: Iterable[str], as_assumed: bool) -> Study:
    """The study with these checks answered alike."""
    doubts = {check.doubt.id: check.doubt for check in open_checks(study)}
    chosen = []
    for check_id in dict.fromkeys(check_ids):
        if (doubt := doubts.get(check_id)) is None:
            raise study.lacks("open check", check_id, list(doubts))
        if not as_assumed and doubt.overrule is None:
            raise BowknotError(doubt.question, "the other answer takes more than one step", f"{doubt.other}.")
        chosen.append(doubt)
    study = with_edits(study, filter(None, (doubt.confirm if as_assumed else doubt.overrule for doubt in chosen)))
    accepted = [doubt.id for doubt in chosen if doubt.confirm is None]
    if accepted and not as_assumed:
        remaining = {doubt.id for doubt in _doubts(study)}
        accepted = [check_id for check_id in accepted if check_id in remaining]
    return study.changed(accepted=(*study.accepted, *accepted)) if accepted else study
