"""A barrier's owner and status, beside the diagram."""

from collections.abc import Callable

import streamlit as st

from engine.sheets.barriers import care_cells, registered, set_care
from engine.sheets.draft import Draft
from engine.study.care import STATUSES, TYPES
from engine.study.records import capital
from engine.study.schema import Study
from pages.ui.fields import choice_field, text_field
from pages.ui.session import Change


def care_fields(study: Study, identity: tuple[str, ...]) -> None:
    barrier = next((one for one in study.barriers if any(use.identity == identity for use in one.uses)), None)
    if barrier is None:
        return
    cells = care_cells(barrier.care)

    def setting(field: str) -> Callable[[str], Change]:
        def change(text: str, now: Study) -> Study:
            draft = Draft(now)
            set_care(draft, registered(draft, barrier.id), {field: text})
            return draft.study

        return lambda text: lambda now: change(text, now)

    def typed(label: str, field: str, long: bool = False) -> None:
        text_field(label, cells[field], f"{barrier.id}|{field}", setting(field), long)

    typed("Owner", "owner")
    choice_field(
        "Status", cells["status"], {one: capital(one) for one in STATUSES}, f"{barrier.id}|status", setting("status")
    )
    if barrier.care.is_impaired:
        typed("Reason", "reason")
    if barrier.care.status == "degraded":
        typed("Chance that it fails meanwhile", "while_degraded")
    with st.expander("Type and degradation"):
        types = {"": "Not said"} | {one: one for one in (*TYPES, cells["type"]) if one}
        choice_field("Type", cells["type"], types, f"{barrier.id}|type", setting("type"))
        typed("What degrades it: controls", "factors", long=True)
        if barrier.care.is_impaired:
            typed("Impaired since", "since")
