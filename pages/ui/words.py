"""Showing text that users wrote, as the text it is."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st


def literal(text: object) -> str:
    """For anything that reads Markdown. The invisible joiners stop emoji codes, arrows and bare links from forming."""
    joined = re.sub(r"([:<>~@]|-(?=[->])|www)(?=\S)", "\\1\u2060", str(text))
    escaped = re.sub(r"([\\`*_\[\]<>#$~|&])", r"\\\1", joined)
    return re.sub(r"(?m)^(\s*\d*)([-+=.)])", r"\1\\\2", escaped).replace("\n", "  \n")


def answer(sentence: str) -> None:
    """The sentence that a page leads with."""
    st.html(f'<p class="answer">{escape(sentence)}</p>')


def warn(warnings: Iterable[str]) -> None:
    if listed := list(dict.fromkeys(warnings)):
        st.warning(literal("\n".join(listed[:3])))
        if listed[3:]:
            st.expander(f"{len(listed) - 3} more warnings").text("\n".join(listed[3:]))


def table(rows: Sequence[Mapping[str, object]], helps: Mapping[str, str] | None = None, **options: Any) -> None:
    columns = {name: st.column_config.Column(help=text) for name, text in (helps or {}).items()}
    st.dataframe(pd.DataFrame(rows), hide_index=True, column_config=columns, **options)
