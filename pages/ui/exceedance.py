"""What is the chance of exceeding a limit?"""

import streamlit as st

from engine.analysis.monte_carlo import Simulation
from engine.analysis.tails import Tails, has_tails
from engine.formats.quantities import read_quantity
from engine.models.compiled import CompiledStudy
from engine.render.charts.figures import axis, mark
from engine.render.charts.losses import build_curve
from engine.render.charts.uncertainty import build_exceedance
from engine.render.text.uncertainty import exceedance_sentences
from engine.study.errors import BowknotError

from .pictures import chart
from .words import answer


def exceedance_view(compiled: CompiledStudy, run: Simulation, best: float) -> None:
    measure, currency = run.measure, compiled.study.economics.currency
    tails = Tails(compiled, measure.id) if has_tails(measure) else None
    text = st.text_input(
        f"Limit ({measure.unit})",
        key=f"limit:{measure.id}",
        width=260,
        placeholder="Type a limit",
        persist_state="session",
    )
    try:
        limit = read_quantity(text, measure.unit, "Limit", currency).value
    except BowknotError:
        limit = read_quantity(text, measure.amount_unit or measure.unit, "Limit", currency).value
    if limit is not None:
        answer(" ".join(exceedance_sentences(run, tails, limit)))
    figures = [build_exceedance(run, best)] if run.sd else []
    if tails and tails.year.any_loss:
        title = axis("One year's total", measure.amount_unit)
        figures.append(build_curve(tails.year_exceedance(), title, "Chance of a worse year"))
    for column, figure in zip(st.columns(max(1, len(figures))), figures, strict=False):
        if limit is not None and limit > 0:
            mark(figure, limit, "Limit", "dash", lift=-30)
        with column:
            chart(figure.update_layout(height=430))
