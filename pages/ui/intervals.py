"""Cost against the test interval, wherever tested equipment is shown."""

import streamlit as st

from engine.decisions.intervals import IntervalChoice, interval_choices
from engine.decisions.options import Basis
from engine.models.compiled import CompiledStudy
from engine.render.charts.decisions import build_cost_against_interval
from engine.render.text.ledger import interval_sentence

from .fields import pick
from .pictures import chart
from .words import answer


def intervals_of(compiled: CompiledStudy, model_id: str) -> list[IntervalChoice]:
    """Of the tests in this model that have a cost."""
    needs = set(compiled.needs(model_id))
    return [choice for choice in interval_choices(Basis(compiled)) if any(test.of in needs for test in choice.tests)]


def interval_view(choices: list[IntervalChoice]) -> None:
    by_id = {choice.interval.id: choice for choice in choices}
    titles = {name: "; ".join(test.title for test in choice.tests) for name, choice in by_id.items()}
    choice = by_id[pick("Tests of", titles, "tested")] if choices[1:] else choices[0]
    answer(interval_sentence(choice))
    chart(build_cost_against_interval(choice))
    st.caption("Tests and all that counts in the study, at the best estimates and with every barrier as designed.")
