"""Commenting on a study, and recording a decision."""

from datetime import datetime

from ..study.bow_ties import Barrier, BowTie, EndEvent
from ..study.errors import BowknotError
from ..study.keys import Selection
from ..study.records import Element
from ..study.review import Comment, RecordedDecision
from ..study.schema import Study


def _now() -> str:
    return f"{datetime.now():%Y-%m-%d %H:%M}"


def part_subject(model: Element, part: Barrier | EndEvent) -> str:
    """Give the key by which a comment names a bow-tie's barrier or end event."""
    return f"{Selection(*model.key)}/{'barrier' if isinstance(part, Barrier) else 'end'} {part.id}"


def subjects(study: Study) -> dict[str, str]:
    """All that can be commented on, by its key."""
    found = {"": "The whole study"}
    for element in sorted(study.elements(), key=lambda element: element.space == "parameter"):
        key = str(Selection(*element.key))
        found[key] = f"{element.title} ({'input' if element.space == 'parameter' else element.noun})"
        if isinstance(element, BowTie):
            found |= {part_subject(element, one): f"{one.title} (barrier)" for one in element.barriers}
            found |= {part_subject(element, one): f"{one.title} (end event)" for one in element.ends}
    return found


def add_comment(study: Study, about: str, text: str, author: str) -> Study:
    comment = Comment(about=about, subject=subjects(study)[about], text=text, author=author, when=_now())
    return study.changed(comments=(*study.comments, comment))


def record_decision(study: Study, choice: str, reasons: str, author: str, verdict: str, revision: int | None) -> Study:
    if not (choice.strip() and reasons.strip()):
        raise BowknotError("Decision", "the choice or its reasons are missing", "Say what was chosen, and why.")
    facts = {"when": _now(), "verdict": verdict, "revision": revision, "fingerprint": study.model_fingerprint}
    decision = RecordedDecision.made({"choice": choice, "reasons": reasons, "author": author, **facts})
    return study.changed(decisions=(*study.decisions, decision))
