"""The meeting's record: its decision, its actions and its comments."""

from contextlib import suppress
from itertools import combinations

import streamlit as st

from engine.decisions.budget.menu import capital_of
from engine.decisions.comparison import doing_nothing
from engine.edits import review as review_edits
from engine.formats.numbers import format_quantity
from engine.render.briefing import DECISION, Briefing, briefing_on
from engine.render.text.speech import listed
from engine.render.text.summary import action_rows, comment_rows, decision_words
from engine.sheets.actions import Actions
from engine.study.adopting import clash_between
from engine.study.errors import BowknotError
from engine.study.schema import Study
from pages.ui import session
from pages.ui.comments import show_comments
from pages.ui.fields import ask, pick
from pages.ui.sheet import sheet
from pages.ui.words import answer, downloads, folded, literal, warn


def record_view(study: Study, briefing: Briefing | None) -> None:
    st.subheader("Actions", anchor=False)
    sheet(Actions(study))
    downloads(lambda: action_rows(study), "actions")
    st.subheader("Decisions", anchor=False)
    with st.container():
        for recorded in study.decisions:
            words, details, changed = decision_words(study, recorded)
            answer(words)
            (st.warning if changed else st.caption)(literal(details))
    _decision_form(study, briefing)
    with folded("Comments", "comments") as is_open:
        if is_open:
            _comments(study)


def _comments(study: Study) -> None:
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


def _verdict(now: Study, briefing: Briefing | None) -> str:
    """On the saved study, whatever is being tried on screen."""
    with suppress(BowknotError):
        if briefing and now.alternatives:
            return briefing_on(now, briefing.plan, briefing.measure.id).step(DECISION).in_full
    return ""


def _several(study: Study, briefing: Briefing | None, options: list[str], nothing: str) -> str:
    """It starts from the best set. The meeting may decide otherwise, and is told if that cannot be done."""
    best = []
    with suppress(BowknotError):
        portfolio = briefing and briefing_on(study, briefing.plan, briefing.measure.id).portfolio
        best = ([one.title for one in portfolio.chosen.measures] or [nothing]) if portfolio else []
    key = f"choices:{study.model_fingerprint}"
    titles = st.multiselect("Choice", options, best, placeholder="One measure or several", key=key)
    chosen, economics = [one for one in study.alternatives if one.title in titles], study.economics
    doubts = [f"{reason}." for pair in combinations(chosen, 2) if (reason := clash_between(study, *pair))]
    if (spend := sum(capital_of(study, one) for one in chosen)) > (economics.budget or 0):
        doubts.append(f"That spends {format_quantity(spend, economics.currency, 6)}, which is over the budget.")
    if nothing in titles and titles[1:]:
        doubts.append(f'"{nothing}" does not go with any other choice.')
    warn(doubts)
    return listed(titles)


def _decision_form(study: Study, briefing: Briefing | None) -> None:
    titles = [alternative.title for alternative in study.alternatives]
    unchanged = [] if any(one.stands_for_baseline for one in study.alternatives) else ["Baseline: change nothing"]
    options = [*unchanged, *titles, "Something else, as the reasons say"]
    if study.economics.budget is None:
        choice = st.selectbox("Choice", options, None, key="choice")
    else:
        choice = _several(study, briefing, options, unchanged[0] if unchanged else doing_nothing(study).title)

    def decide(now: Study, reasons: str, author: str) -> Study:
        return review_edits.record_decision(
            now, choice or "", reasons, author, _verdict(now, briefing), session.version()
        )

    prompts = {"Reasons": "Lowest total cost, and robust", "Decided by": "The asset board"}
    ask("Record decision", prompts, "new_decision", decide, "Recorded a decision, because", in_a_row=True)
