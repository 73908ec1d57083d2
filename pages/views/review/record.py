"""The meeting's record: its decision, its comments, and the report."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.edits import review as review_edits
from engine.edits.elements import fresh_id
from engine.render.report.document import write_report
from engine.render.text.summary import comment_rows, decision_words
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.comments import show_comments
from pages.ui.fields import ask, pick
from pages.ui.frame import View, guarded
from pages.ui.words import answer, downloads, literal


def record(view: View, verdict: str | None, plan: Plan) -> None:
    """`verdict` is None while sliders make the screen differ from the study."""
    study = view.study
    with st.container():
        for recorded in study.decisions:
            words, details, changed = decision_words(study, recorded)
            answer(words)
            (st.warning if changed else st.caption)(literal(details))
    decision, comments, report = st.tabs(["Record a decision", "Comments", "Report"])
    with decision:
        _decision_form(study, verdict)
    with comments:
        show_comments(study)
        about = pick("Comment on", review_edits.subjects(study), "comment_subject")
        ask(
            "Add comment",
            {"Comment": "Ask the vendor for test records", "Your name": "Operations"},
            "new_comment",
            lambda now, text, author: review_edits.add_comment(now, about, text, author),
            "Added the comment",
            in_a_row=True,
        )
        if study.comments:
            downloads(comment_rows(study), "comments")
    with report, guarded():
        _report(study, plan)


def _decision_form(study: Study, verdict: str | None) -> None:
    titles = [alternative.title for alternative in study.alternatives]
    unchanged = [] if any(one.stands_for_baseline for one in study.alternatives) else ["Baseline: change nothing"]
    choice = st.selectbox("Choice", [*unchanged, *titles, "Something else, as the reasons say"], None, key="choice")

    def decide(now: Study, reasons: str, author: str) -> Study:
        if verdict is None:
            raise BowknotError(
                "Decision",
                "it is tied to the saved study, but the sliders show something else",
                "Reset the sliders, or enter their values under Uncertainty.",
            )
        head = session.tab().head
        revision = None if session.tab().unsaved else Workspace.of_user().number(head.study_id, head.revision)
        return review_edits.record_decision(now, choice or "", reasons, author, verdict, revision)

    prompts = {"Reasons": "Lowest total cost, and robust", "Decided by": "The asset board"}
    ask("Record decision", prompts, "new_decision", decide, "Recorded a decision, because", in_a_row=True)


def _report(study: Study, plan: Plan) -> None:
    st.caption("One file that opens offline. To get a PDF, print it from the browser. It covers the saved study.")
    if st.button("Make the report"):
        with st.spinner("Writing the report"):
            st.session_state["report"] = study.fingerprint, write_report(study, plan)
    fingerprint, html = st.session_state.get("report", ("", ""))
    if fingerprint == study.fingerprint:
        name = f"{fresh_id(study.name, (), 'study')}.html"
        st.download_button("Download the report", html, name, "text/html", type="primary", on_click="ignore")
