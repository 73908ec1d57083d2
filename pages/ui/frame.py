"""What surrounds every page: the name, the bar, messages, and the place for its verdict."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from html import escape
from typing import NoReturn

import streamlit as st

from engine.edits.into_alternative import as_edited
from engine.formats.numbers import in_style
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.resources import FIRST_SAMPLE
from engine.study.alternatives import Alternative
from engine.study.errors import BowknotError
from engine.study.schema import Study

from . import outbox, session
from .bar import bar
from .checks import checks_menu
from .errors import guarded
from .fields import pick, pick_buttons
from .lead import place_for_lead
from .navigation import page_list_style
from .saving import failed_writes, mishaps, refused_entries
from .waiting import working_on
from .words import literal, warn
from .working_dialog import offer_working


@dataclass(frozen=True)
class View:
    study: Study
    """As it is edited: the saved one, or with the numbers of the alternative that edits go to."""
    compiled: CompiledStudy
    """Under the alternative chosen in the bar. Results come from this."""
    alternative: str | None


class _Finished(Exception):
    """Raised by `finish`."""


def finish() -> NoReturn:
    """End a page early. Unlike `st.stop`, it lets the frame complete its own part."""
    raise _Finished


def _begin(title: str) -> None:
    st.session_state.update(page=title, warned=set(), chart_remark="", cards=0, subjects={})
    outbox.receive()


def _messages(study: Study, title: str) -> None:
    current = session.tab()
    # The list of pages shows the title to the eye. This is for screen readers.
    st.container(key="page_title").html(f"<h1>{escape(title)}</h1>")
    with st.container():
        failed_writes(study)
        mishaps()
        if refused := current.errors.pop("", None):
            st.error(literal(f"Nothing was changed. {refused}"))
        # Start is left at once for the study that it opens, so that study's notices wait for its own page.
        if title != "Start":
            warn(current.notices)
            current.notices.clear()


@contextmanager
def page_without_study(title: str) -> Iterator[None]:
    """For Start, which is about no one study and creates none by being seen."""
    _begin(title)
    study = session.refresh(or_sample=False)
    st.html(page_list_style(study))
    with st.container(key="unseen"):
        outbox.courier()
    _messages(study, title)
    with working_on(study), guarded():
        yield


@contextmanager
def page(title: str, question: str = "", edits_models: bool = False) -> Iterator[View]:
    """`question` heads the page while it has no verdict."""
    _begin(title)
    study, current = session.refresh(), session.tab()
    st.html(page_list_style(study))
    chosen, checks = bar(study)
    _messages(study, title)
    with st.container():
        current.into = _edits_go_to(study.find(Alternative, chosen)) if chosen and edits_models else ""
        baseline = CompiledStudy(study)
        try:
            shown = baseline.under(chosen)
        except BowknotError as error:
            st.error(literal(f"{error}\nThe baseline is shown instead."))
            shown, chosen = baseline, None
        elsewhere = st.container()
    current.fields_shown, current.sheets_shown = set(), set()
    with place_for_lead(question), working_on(study), guarded(), in_style(study.number_style), suppress(_Finished):
        yield View(as_edited(study, current.into), shown, chosen)
    offer_working(study)
    with elsewhere:
        refused_entries()
    # Last, as weighing many checks takes time that the page's own answer should not wait for.
    with checks, guarded():
        checks_menu(study)


def _edits_go_to(alternative: Alternative) -> str:
    if alternative.stands_for_baseline:
        return ""
    with st.container(horizontal=True, vertical_alignment="center", key="edits_go_to"):
        st.markdown("**Edits go to**", width="content")
        options = {"alternative": f"Only {alternative.title}", "baseline": "The baseline, and so to all"}
        pick_buttons("Edits go to", options, "edits_go", "alternative")
    return "" if st.session_state.get("edits_go") == "baseline" else alternative.id


def offer_sample(next_step: str | None = None, sample: str = FIRST_SAMPLE) -> None:
    """For a page with nothing to show. The next step, if given, is on the Trees page."""
    if next_step:
        st.info(next_step)
    with st.container(horizontal=True, vertical_alignment="center"):
        if next_step:
            st.page_link("pages/trees.py", label="Go to Trees", icon=":material/account_tree:")
        st.button(f"Open the {sample.replace('_', ' ')} sample", on_click=session.open_sample, args=(sample,))


def pick_measure(compiled: CompiledStudy, hidden_label: bool = False) -> Measure:
    several = len(compiled.models) > 1
    options = {}
    for measure in compiled.measures.values():
        model = compiled.models[measure.model].model.title
        options[measure.id] = f"{model}: {measure.name}" if several and model != measure.name else measure.name
    return compiled.measures[pick("Result", options, "measure", hidden_label)]
