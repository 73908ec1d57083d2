"""A study's comments, wherever they are shown."""

import streamlit as st

from engine.render.text.summary import comment_rows
from engine.study.schema import Study

from .words import literal


def show_comments(study: Study, about: str | None = None) -> None:
    for comment, row in zip(study.comments, comment_rows(study), strict=True):
        if about in (None, comment.about):
            signed = ", ".join(filter(None, (comment.author, comment.when)))
            st.markdown(f"**{literal(row['About'])}**  \n{literal(comment.text)} ({literal(signed)})")
