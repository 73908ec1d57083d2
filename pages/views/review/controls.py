"""What the chair steers a review with."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.models.base import Measure
from engine.render.briefing import SUMMARY, briefing_on, steps_of
from engine.study.schema import Study
from pages.ui import session
from pages.ui.canvas import selection
from pages.ui.components import WEB, component
from pages.ui.exporting import PAPERS
from pages.ui.fields import pick, pick_buttons
from pages.ui.frame import View, pick_measure
from pages.ui.outbox import mail

WHAT_IF, WHY, CHANGED, EXCEEDING = "What if…?", "Why believe that?", "What changed?", "Chance of exceeding…?"
RECORD = "Decisions and actions"
_MOST_LETTERS_IN_A_ROW = 110


def is_presenting() -> bool:
    return bool(st.session_state.get("presenting"))


def _step_buttons(study: Study) -> str:
    titles = steps_of(study)
    key = session.widget_key(f"step:{len(titles)}")

    def leave_question() -> None:
        if st.session_state.get("question") not in (WHAT_IF, WHY):
            st.session_state["question"] = None

    with st.container(key="steps", width="content"):
        options = {"default": SUMMARY, "required": True, "label_visibility": "collapsed", "on_change": leave_question}
        return str(st.segmented_control("Step", titles, key=key, **options))  # type: ignore[call-overload]


def _alternative_buttons(study: Study) -> None:
    options = {one.id: one.title for one in study.alternatives}
    same = next((one.id for one in study.alternatives if one.stands_for_baseline), None)
    if not is_presenting() and sum(len(title) + 4 for title in options.values()) <= _MOST_LETTERS_IN_A_ROW:
        pick_buttons("Alternative", options if same else {"": "Baseline"} | options, "alternative", same or "")
    else:
        with st.container(width=300):
            pick("Alternative", {"": "Baseline"} | options, "alternative", hidden_label=True, place="review")


def _follow_click() -> None:
    """A click on the diagram asks about that element's numbers."""
    serial = mail().post.choices.get("selected", (0, ""))[0]
    if st.session_state.get("review_click", serial) != serial and selection():
        st.session_state["clicked"] = selection()
        st.session_state["question"] = WHAT_IF if st.session_state.get("question") == WHAT_IF else WHY
    st.session_state["review_click"] = serial


def _start_from_the_worst(view: View) -> None:
    """Once for each study. Another page may have left the result at the first, whose target may well be met."""
    if st.session_state.get("reviewed") != session.tab().head.study_id:
        st.session_state["reviewed"] = session.tab().head.study_id
        if (briefing := briefing_on(view.study, Plan(), None, view.alternative)).standing.targets:
            st.session_state["measure"] = briefing.measure.id


def choices(view: View) -> tuple[Measure, str, str | None]:
    """The result, the step, and the question that is open."""
    _follow_click()
    _start_from_the_worst(view)
    st.html(WEB / "review.css")
    if is_presenting():
        st.html(WEB / "presenting.css")
    with st.container(horizontal=True, vertical_alignment="center", key="review_bar", gap="small"):
        step = _step_buttons(view.study)
        with st.popover("Result"):
            measure = pick_measure(view.compiled)
        beside = st.container(width="content")
        st.toggle("Present", key="presenting", help="On the whole screen. The arrow keys step, and Esc leaves.")
    with st.container(key="review_questions", gap="xsmall"):
        questions = WHAT_IF, WHY, CHANGED, EXCEEDING, RECORD, PAPERS
        question = st.pills("Ask", questions, key="question", label_visibility="collapsed")
        if view.study.alternatives and question not in (RECORD, PAPERS) and (question or step in steps_of(Study())):
            with beside if is_presenting() else st.container():
                _alternative_buttons(view.study)
    with st.container(key="clicker"):
        component("clicker", "<span></span>")(key="review_clicker")
    return measure, step, question
