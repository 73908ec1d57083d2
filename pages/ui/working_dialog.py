"""The dialog that shows how a figure is made."""

import streamlit as st

from engine.formats.numbers import format_whole, in_style
from engine.render.text.tables import as_html
from engine.render.text.working import remark, value_words
from engine.study.schema import Study
from engine.working.quantities import Quantity
from engine.working.rows import Row
from engine.working.subjects import Result, Subject

from .components import WEB
from .errors import guarded
from .openers import opener, subjects
from .words import literal, open_tab
from .working_markup import Route, WorkingMarkup, address_of, preamble, rows_of

_OPENED = "opened"
"""The name under which the browser says what was clicked."""
_TABS = "How it is made", "Leading cut sets"


def offer_working(study: Study) -> None:
    """After the page, once all its figures are known."""
    figure, *route = st.session_state.get(_OPENED, "").split("/")
    if figure in subjects():
        _dialog(study, subjects()[figure], figure, tuple(int(step) for step in route if step.isdecimal()))
    else:
        _close()


def _close() -> None:
    st.session_state.pop(_OPENED, None)


@st.dialog("The working", width="large", on_dismiss=_close)
def _dialog(study: Study, subject: Subject, figure: str, route: Route) -> None:
    st.html(WEB / "working.css")
    # By this key, page.css tells it from the dialog that says that the server is away.
    with st.container(key="the_working"), guarded(), in_style(study.number_style):
        if not (isinstance(subject, Result) and subject.has_cut_sets):
            _rows(study, subject, figure, route)
            return
        with open_tab(list(_TABS), f"working_tab_{figure}") as name:
            if name == _TABS[0]:
                _rows(study, subject, figure, route)
            else:
                _cut_sets(study, subject)


def _followed(start: Quantity, route: Route) -> list[Quantity]:
    """As far as the route still leads, should the study have changed."""
    found = [start]
    for position in route:
        rows = rows_of(found[-1]).rows
        if position >= len(rows) or not isinstance(term := rows[position].term, Quantity):
            break
        found.append(term)
    return found


def _rows(study: Study, subject: Subject, figure: str, route: Route) -> None:
    *above, quantity = _followed(subject.quantity(), route)
    route, parts = route[: len(above)], rows_of(quantity)
    back = (opener(address_of(figure, route[:at]), as_html(one.name), "Back to this") for at, one in enumerate(above))
    trail = f'<nav aria-label="The rows above">{" › ".join(back)} ›</nav>' if above else ""
    about = " ".join(filter(None, (subject.basis, remark(study, quantity))))
    heading = (
        f'<div class="line result"><span class="sign"></span><span class="name">{as_html(quantity.name)}'
        f'<small>{as_html(about)}</small></span><span class="number">{as_html(value_words(quantity))}</span></div>'
    )
    rows = WorkingMarkup(study, parts.rows, figure, route).html()
    st.html(f'<div class="working">{trail}{heading}{preamble(quantity, parts)}{rows}</div>')


def _cut_sets(study: Study, subject: Result) -> None:
    found, count, notes = subject.cut_sets()
    words = f"A cut set is a smallest group of events that brings it about. The largest of {format_whole(count)}:"
    st.markdown(literal(words if found else "No group of events brings it about."))
    st.html(f'<div class="working">{WorkingMarkup(study, [Row("", cut) for cut in found]).html(unfolded=False)}</div>')
    st.caption(literal(" ".join(("They can overlap, so their sum can be more than the result.", *notes))))
