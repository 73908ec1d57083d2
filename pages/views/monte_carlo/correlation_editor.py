"""Saying which inputs move together."""

import streamlit as st

from engine.formats.numbers import parse_number
from engine.sampling.correlation import mixing
from engine.study.parameters import Correlation
from engine.study.schema import Study
from pages.ui.errors import guarded
from pages.ui.fields import action, ask, pick
from pages.ui.session import Change


def _without(unwanted: Correlation) -> Change:
    return lambda study: study.changed(correlations=[entry for entry in study.correlations if entry != unwanted])


def correlation_editor(study: Study) -> None:
    st.caption(
        "A rank correlation of 1 means that two inputs are high together, −1 that one is high when the other is low, "
        "and 0 that they are unrelated. A pair that is not listed counts as 0."
    )
    for position, entry in enumerate(study.correlations):
        words = " and ".join(f'"{study.parameter(name).title}"' for name in (entry.first, entry.second))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"{words}: {entry.rank:g}")
            action("Remove", _without(entry), f"Removed the correlation of {words}", f"correlation:{position}")
    with guarded():
        mixing(study)
    uncertain = {parameter.id: parameter.title for parameter in study.parameters if parameter.shape}
    if len(uncertain) < 2:
        st.info("Correlations need at least two uncertain inputs.")
        return
    with st.container(horizontal=True):
        first = pick("This input", uncertain, "first_correlated")
        second = pick("Moves with", {k: title for k, title in uncertain.items() if k != first}, "second_correlated")

    def add(now: Study, rank: str) -> Study:
        others = [entry for entry in now.correlations if {entry.first, entry.second} != {first, second}]
        fields = {"first": first, "second": second, "rank": parse_number(rank, "Rank correlation")}
        return now.changed(correlations=(*others, Correlation.made(fields)))

    ask("Set correlation", {"Rank correlation": "0.7"}, "new_correlation", add, "Set a correlation of", in_a_row=True)
