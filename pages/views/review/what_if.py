"""Trying other values. They change what is on screen, and never the study."""

import streamlit as st

from engine.analysis.tornado import Swing
from engine.decisions.decision import Decision
from engine.decisions.kept import recommended
from engine.edits.trying import Tried, inputs_to_try, with_tried
from engine.formats.changes import read_tried
from engine.formats.numbers import format_number, format_quantity, in_style
from engine.formats.shown import shown_number
from engine.render.briefing import Briefing, briefing_on
from engine.render.text.speech import from_to
from engine.render.text.verdict import exchange_words, set_words
from engine.study.errors import BowknotError
from engine.study.parameters import Parameter
from pages.ui import session
from pages.ui.fields import on_entry, show_error, showing
from pages.ui.simulation import showing_progress
from pages.ui.words import answer, literal

from .inputs import pick_input

_SLIDERS = 3
_FIELD = "tried_value"


def _values(saved: Briefing) -> dict[tuple[str, str], Tried]:
    """By the alternative and the input. Forgotten when the model changes."""
    subject = session.tab().head.study_id, saved.study.model_fingerprint
    if st.session_state.get("tried", [None])[0] != subject:
        st.session_state["tried"] = subject, {}
    return st.session_state["tried"][1]


def _is_own(saved: Briefing, parameter: Parameter) -> bool:
    """Whether the selected alternative has its own number here."""
    return saved.shown.study.index.elements.get(parameter.key) != saved.study.index.elements.get(parameter.key)


def _can_own(saved: Briefing, parameter: Parameter) -> bool:
    return bool(saved.alternative and not saved.alternative.stands_for_baseline and not parameter.for_decisions)


def _owner(saved: Briefing, parameter: Parameter) -> str:
    """A number that the alternatives share is tried for them all, or its rivals would be judged on kinder terms."""
    is_apart = _is_own(saved, parameter) or st.session_state.get("only_this")
    return saved.alternative.id if saved.alternative and _can_own(saved, parameter) and is_apart else ""


def tried(saved: Briefing) -> Briefing:
    """With a notice of what is being tried, which stays for as long as that does."""
    if not (values := _values(saved)):
        return saved
    study, titles = saved.study, {one.id: f" under {one.title}" for one in saved.study.alternatives}
    changed, exact = with_tried(study, values)
    words = "; ".join(
        f"{one.title} = {format_quantity(entry.value, study.unit_for(one), 6)}{titles.get(owner, '')}"
        + ", taken as exact" * any(other.id == name for other in exact)
        for (owner, name), entry in values.items()
        for one in [inputs_to_try(study)[name]]
    )
    st.session_state["chart_remark"] = f"ONLY TRYING: {words}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange-background[**Only trying:** {literal(words)}]", width="content")
        st.button("Back to the study", on_click=values.clear)
    return briefing_on(changed, saved.plan, saved.measure.id, saved.alternative.id if saved.alternative else None)


def _try(saved: Briefing, parameter: Parameter, value: Tried | None) -> None:
    values, key = _values(saved), (_owner(saved, parameter), parameter.id)
    if value is None:
        values.pop(key, None)
        return
    try:
        with_tried(saved.study, values | {key: value})
        values[key] = value
    except BowknotError as error:
        session.tab().errors[_FIELD] = str(error)


def _value_field(saved: Briefing, parameter: Parameter) -> None:
    study, unit = saved.study, saved.study.unit_for(parameter)
    entry = _values(saved).get((_owner(saved, parameter), parameter.id))
    shown = shown_number(entry.value if entry else None, unit, study.economics.currency).start
    key = showing(session.widget_key(f"tried:{_owner(saved, parameter)}:{parameter.id}"), shown)

    own = saved.shown.study.index.elements.get(parameter.key, parameter)
    assert isinstance(own, Parameter)
    now = saved.shown.computed(own) if own.derived else own.value

    def typed(text: str) -> None:
        with in_style(study.number_style):
            try:
                _try(saved, parameter, read_tried(text, now, unit, study.economics.currency))
            except BowknotError as error:
                session.tab().errors[_FIELD] = str(error)

    hint = (
        'A value, which is then exact, or a change such as "double" or "-30 %", which takes its range along. An '
        "alternative keeps its own value or factor."
    )
    example = f"now {format_quantity(now, unit, 6)}"
    st.text_input(
        "Were instead",
        shown,
        key=key,
        placeholder=example,
        on_change=on_entry(key, typed),
        help=hint,
        autocomplete="off",
    )
    show_error(_FIELD)


def _slider(saved: Briefing, swing: Swing) -> None:
    parameter, owner = swing.parameter, _owner(saved, swing.parameter)
    value = _values(saved).get((owner, parameter.id), Tried(parameter.value or 0)).value
    stops = sorted({format_number(stop): stop for stop in (*swing.stops, value)}.values())
    key = showing(session.widget_key(f"slider:{owner}:{parameter.id}:{hash(tuple(stops))}"), value)

    moved = on_entry(key, lambda stop: _try(saved, parameter, None if stop == parameter.value else Tried(stop)))

    st.select_slider(literal(parameter.title), stops, value, format_number, key, on_change=moved)


def _totals(decision: Decision) -> str:
    if not decision.rival:
        return ""
    best, rival = (format_quantity(one.expected.total, decision.unit, 3) for one in (decision.winner, decision.rival))
    return f' It totals {best}, against {rival} for "{decision.rival.alternative.title}".'


def _verdict(saved: Briefing, shown: Briefing) -> str:
    with showing_progress() as progress:
        before, after = (one.decision(progress) for one in (saved, shown))
    then, now = recommended(before), recommended(after)
    lead = "The best choice" + " within the budget" * now.is_by_budget
    totals = _totals(after) if not (now.is_by_budget or after.risk) else ""
    if now.is_same(then):
        return f"{lead} is still {set_words(after, now.best)}.{totals}"
    apart = " The value was not tried for all of them." * any(owner for owner, _ in _values(saved))
    if now.is_by_budget:
        return f"{lead} changes: {exchange_words(then.best, now.best)}.{apart}"
    return f"{lead} becomes {set_words(after, now.best)}, not {set_words(before, then.best)}.{totals}{apart}"


def what_if_view(saved: Briefing, shown: Briefing) -> None:
    with st.container(border=True, gap="xsmall"):
        if parameter := pick_input(saved, "What if this input", inputs_to_try(saved.study)):
            if saved.alternative and _can_own(saved, parameter) and not _is_own(saved, parameter):
                st.checkbox(literal(f'Only under "{saved.alternative.title}"'), key="only_this")
            _value_field(saved, parameter)
        result, choice = st.container(), st.container()
        can_compare = shown is not saved and not any(one.shown.gaps(one.measure.model) for one in (saved, shown))
        if can_compare and shown.estimate.solved:
            measure = saved.measure
            today = [one.shown.value_today(measure) for one in (saved, shown)]
            with result:
                designed = from_to(saved.estimate.low, shown.estimate.low, measure.unit)
                if today[0] is None or today[1] is None:
                    answer(f"The result {designed}.")
                else:
                    answer(f"As designed it {designed}. Today it {from_to(today[0], today[1], measure.unit)}.")
        for swing in [one for one in saved.drivers.swings if one.low != one.high][:_SLIDERS]:
            _slider(saved, swing)
        if can_compare and saved.study.alternatives:
            with choice:
                answer(_verdict(saved, shown))
