"""A question about a table's column, answered with one click."""

from collections.abc import Callable

import streamlit as st

from .words import literal

Answer = Callable[[], None]


def ask_about_column(question: str, key: str, accept: tuple[str, Answer] | None, ignore: Answer) -> None:
    """`accept` has the label and the effect of taking the best guess."""
    with st.container(border=True):
        words, buttons = st.columns([1.2, 1], vertical_alignment="center")
        words.markdown(literal(question))
        with buttons.container(horizontal=True, horizontal_alignment="right"):
            if accept:
                st.button(accept[0], f"{key}:accept", on_click=accept[1])
            st.button("It does not matter", f"{key}:ignore", on_click=ignore)
