"""The form that starts a tree of duty and standby units, or of k of n."""

import re
from collections.abc import Callable

import streamlit as st

from engine.edits.redundancy import Redundancy, add_redundancy
from engine.study.errors import BowknotError
from engine.study.schema import Study
from pages.ui.fields import ask, typed_number

_PROMPTS = {
    "What is down": "No flow",
    "Unit": "Pump",
    "Needed of installed": "1 of 2",
    "MTBF of one": "2 years",
    "Repair time": "3 days",
    "Standby fails to start": "2%",
}


def _hours(study: Study, text: str, label: str) -> float:
    if not re.search(r"[^\d\s.,]", text):
        raise BowknotError(label, "it has no time with its unit", f"Write it like {_PROMPTS[label]}.")
    return typed_number(study, text, "hours", label) or 0


def _built(study: Study, name: str, unit: str, vote: str, between: str, repair: str, start: str) -> Study:
    counts = re.fullmatch(r"(\d{1,3})\s*(?:of|oo|out of|/)\s*(\d{1,3})", vote or _PROMPTS["Needed of installed"])
    if not counts:
        raise BowknotError("Needed of installed", f'"{vote}" is not two counts', "Write it like 1 of 2.")
    pattern = Redundancy(
        unit or "Unit",
        installed=int(counts[2]),
        needed=int(counts[1]),
        time_between_failures=_hours(study, between, "MTBF of one"),
        repair_time=_hours(study, repair, "Repair time"),
        fails_to_start=typed_number(study, start, "probability", "Standby fails to start"),
    )
    return add_redundancy(study, name, pattern)


def redundancy_form(show: Callable[[Study], Study]) -> None:
    ask("Create", _PROMPTS, "new_redundancy", lambda *answers: show(_built(*answers)), "Added the model", in_a_row=True)
    st.caption("Left empty, it is 1 of 2. Without a chance of failing to start, all the units run.")
