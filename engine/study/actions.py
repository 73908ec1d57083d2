"""Every action of a study, wherever it was raised."""

from collections.abc import Sequence

from .hazop import Action
from .schema import Study


class RegisteredAction(Action):
    row: str = ""
    """The HAZOP row that it belongs to, if any."""


def action_register(study: Study) -> list[RegisteredAction]:
    """The study's own come last, so that a new one is added where it is typed."""
    raised = [*((row.id, row.actions) for row in study.hazop_rows), ("", study.actions)]
    return [RegisteredAction(**one.model_dump(), row=row) for row, actions in raised for one in actions]


def with_register(study: Study, register: Sequence[RegisteredAction]) -> Study:
    by_row: dict[str, list[Action]] = {}
    for one in register:
        by_row.setdefault(one.row, []).append(Action(**one.model_dump(exclude={"row"})))
    rows = [
        row if list(row.actions) == by_row.get(row.id, []) else row.changed(actions=by_row.get(row.id, ()))
        for row in study.hazop_rows
    ]
    return study.changed(hazop_rows=rows, actions=by_row.get("", ()))
