"""What surrounds every page: the sidebar, the state of saving, and errors in plain words."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NoReturn

import streamlit as st

from engine.edits.into_alternative import as_edited
from engine.formats.numbers import in_style
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.outbox import step_through_history
from engine.resources import FIRST_SAMPLE
from engine.study.alternatives import Alternative
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace

from . import outbox, session
from .checks import checks_menu
from .components import WEB
from .fields import pick, pick_buttons
from .saving import failed_writes, mishaps, refused_entries
from .words import literal, warn
from .working import Cancelled, working_on


@dataclass(frozen=True)
class View:
    study: Study
    """As it is edited: the saved one, or with the numbers of the alternative that edits go to."""
    compiled: CompiledStudy
    """Under the alternative chosen in the sidebar. Results come from this."""
    alternative: str | None


@contextmanager
def guarded() -> Iterator[None]:
    """An error inside replaces only the rest of the block."""
    try:
        yield
    except (BowknotError, Cancelled) as error:
        st.error(literal(error))
    except Exception:
        logging.getLogger("bowknot").exception("A page failed")
        st.error("Bowknot could not show this, through a fault of its own. Your study is unchanged.")


class _Finished(Exception):
    """Raised by `finish`."""


def finish() -> NoReturn:
    """End a page early. Unlike `st.stop`, it lets the frame complete its own part."""
    raise _Finished


@contextmanager
def page(title: str, edits_models: bool = False) -> Iterator[View]:
    st.html(WEB / "page.css")
    st.session_state.update(page=title, warned=set(), chart_remark="")
    outbox.receive()
    study, current = session.refresh(), session.tab()
    chosen = _sidebar(study)
    checks = st.sidebar.container(key="open_checks", height=28, border=False)
    with st.container(horizontal=True, vertical_alignment="center", key="page_title"):
        st.title(title, anchor=False, width="content")
        current.into = _edits_go_to(study.find(Alternative, chosen)) if chosen and edits_models else ""
    with st.container():
        failed_writes(study)
        mishaps()
        if refused := current.errors.pop("", None):
            st.error(literal(f"Nothing was changed. {refused}"))
        warn(current.notices)
        current.notices.clear()
        baseline = CompiledStudy(study)
        try:
            shown = baseline.under(chosen)
        except BowknotError as error:
            st.error(literal(f"{error}\nThe baseline is shown instead."))
            shown, chosen = baseline, None
        elsewhere = st.container()
    current.fields_shown, current.sheets_shown = set(), set()
    with working_on(study), guarded(), in_style(study.number_style), suppress(_Finished):
        yield View(as_edited(study, current.into), shown, chosen)
    with elsewhere:
        refused_entries()
    # Last, as weighing many checks takes time that the page's own answer should not wait for.
    with checks, guarded():
        checks_menu(study)


def _edits_go_to(alternative: Alternative) -> str:
    if alternative.stands_for_baseline:
        return ""
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right", key="edits_go_to"):
        st.markdown("**Edits go to**", width="content")
        options = {"alternative": f"Only {alternative.title}", "baseline": "The baseline, and so to all"}
        pick_buttons("Edits go to", options, "edits_go", "alternative")
    return "" if st.session_state.get("edits_go") == "baseline" else alternative.id


def _step_through_history(action: str) -> None:
    """Edits that came with the click were made before it, so they are stored first."""
    stamp = outbox.mail().stamp
    outbox.receive()
    if outbox.mail().stamp != stamp:
        session.refresh()
    step_through_history(Workspace.of_user(), session.tab().head, action)


def _sidebar(study: Study) -> str | None:
    current = session.tab()
    with st.sidebar:
        st.markdown(f"**{literal(study.name)}**")
        options = {"": "Baseline"} | {alternative.id: alternative.title for alternative in study.alternatives}
        chosen = pick("Alternative shown", options, "alternative")
        with st.container(horizontal=True):
            for label, possible, hint in (
                ("Undo", current.head.undoes, current.head.undoes),
                ("Redo", current.head.can_redo, None),
            ):
                st.button(
                    label,
                    help=hint and literal(f"Take back: {hint}"),
                    disabled=not possible or bool(current.unsaved or outbox.mail().failure),
                    on_click=session.attempt,
                    args=(_step_through_history, label.lower()),
                )
        outbox.courier()
    return chosen or None


def offer_sample(next_step: str | None = None, sample: str = FIRST_SAMPLE) -> None:
    """For a page with nothing to show. The next step, if given, is on the Trees page."""
    if next_step:
        st.info(next_step)
    with st.container(horizontal=True, vertical_alignment="center"):
        if next_step:
            st.page_link("pages/trees.py", label="Go to Trees", icon=":material/account_tree:")
        st.button(f"Open the {sample.replace('_', ' ')} sample", on_click=session.open_sample, args=(sample,))


def pick_measure(compiled: CompiledStudy) -> Measure:
    several = len(compiled.models) > 1
    options = {}
    for measure in compiled.measures.values():
        model = compiled.models[measure.model].model.title
        options[measure.id] = f"{model}: {measure.name}" if several and model != measure.name else measure.name
    return compiled.measures[pick("Result", options, "measure")]
