"""Why believe that? An input's source, range and notes."""

import streamlit as st

from engine.render.briefing import Briefing
from engine.render.text.grounds import input_facts, weakness
from engine.study.parameters import Parameter
from pages.ui.comments import show_comments
from pages.ui.words import literal

from .inputs import by_weight, pick_input

_LISTED = 5


def sources_view(briefing: Briefing) -> None:
    with st.container(border=True, gap="xsmall"):
        if (parameter := pick_input(briefing, "Input, or click one in the diagram")) is None:
            return
        facts = input_facts(briefing.study, parameter, briefing.alternative)
        st.markdown("  \n".join(f"**{name}:** {literal(words)}" for name, words in facts.items()))
        show_comments(briefing.study, f"parameter:{parameter.id}")
    st.markdown("**This result rests most on**")
    behind = by_weight(
        briefing, [one for one in briefing.shown.parameters_of([briefing.measure.model]) if not one.derived]
    )
    with st.container(gap=None, key="rests_on"):
        for one in behind[:_LISTED]:
            _link(one)


def _link(parameter: Parameter) -> None:
    mark = f" ({weakness(parameter)})" * bool(weakness(parameter))
    choice = {"asked_input": parameter.id}
    words, key = literal(parameter.title + mark), f"rests_on:{parameter.id}"
    is_shown = st.session_state.get("asked_input") == parameter.id
    st.button(words, key, type="tertiary", disabled=is_shown, on_click=st.session_state.update, args=(choice,))
