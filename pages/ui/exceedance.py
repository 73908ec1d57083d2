"""What is the chance of exceeding a limit?"""

import streamlit as st

from engine.analysis.monte_carlo import Simulation, simulate
from engine.analysis.tails import Tails, has_tails
from engine.formats.quantities import read_quantity
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.render.charts.axes import extent
from engine.render.charts.figures import LIMIT, axis, writer
from engine.render.charts.marks import mark
from engine.render.charts.tails import build_year
from engine.render.charts.uncertainty import build_exceedance
from engine.render.text.uncertainty import exceedance_sentences
from engine.study.errors import BowknotError

from .pictures import chart
from .words import answer, warn


def _typed_limit(measure: Measure, currency: str) -> float | None:
    label, key = f"Limit ({measure.unit})", f"limit:{measure.id}"
    text = st.text_input(label, key=key, width=260, placeholder="Type a limit", persist_state="session")
    try:
        return read_quantity(text, measure.unit, "Limit", currency).value
    except BowknotError:
        return read_quantity(text, measure.amount_unit or measure.unit, "Limit", currency).value


def exceedance_view(compiled: CompiledStudy, run: Simulation) -> None:
    """Where a barrier's status changes the result, today comes first and is what is drawn."""
    measure, states = run.measure, {"": (compiled, run)}
    limit = _typed_limit(measure, compiled.study.economics.currency)
    if (today := compiled.today_for(measure.model)) and compiled.value_today(measure) is not None:
        now = simulate(today.function(measure.id), run.plan)[measure.id]
        states = {"Today. ": (today, now), "As designed. ": (compiled, run)}
    for lead, state in states.items() if limit is not None else ():
        answer(lead + " ".join(exceedance_sentences(*state, limit or 0)))
    warn(run.warnings)
    lead, (shown, trials) = next(iter(states.items()))
    figures = [build_exceedance(trials, shown.values(measure.id)[measure.id])] if trials.sd else []
    if has_tails(measure) and (tails := Tails(shown, measure.id)).year.any_loss:
        title = axis("One year's total", measure.amount_unit)
        figures.append(build_year(tails, title))
    for column, figure in zip(st.columns(max(1, len(figures))), figures, strict=False):
        low, high = extent(figure, "x") or (0, 0)
        # A far limit would squeeze the curve into a corner.
        if limit and low / 2 <= limit <= 2 * high:
            mark(figure, limit, "Limit", "dash", LIMIT, writer([limit], measure.unit, 6))
        figure.layout.xaxis.title.text += ", today" * bool(lead)
        with column:
            chart(figure.update_layout(height=400))
