"""A pipeline's results."""

import streamlit as st

from engine.formats.numbers import format_number
from engine.models.pipeline import PER_LENGTH, CompiledPipeline
from engine.render.charts.pipeline import build_boundaries, build_design_curves
from engine.render.text.pipeline import segment_rows
from pages.ui.frame import View
from pages.ui.pictures import chart
from pages.ui.words import open_tab, table

HITS = 1_000_000


def results(view: View, model: CompiledPipeline) -> None:
    values = view.compiled.best_values(model.model.id)
    with open_tab(["Failure boundary", "Wall and design factor", "By segment", "Cross-check"], "pipeline_view") as name:
        if name == "By segment":
            table(segment_rows(view.compiled, model), name="segments")
        elif name == "Cross-check":
            rows = [
                {
                    f"Result ({PER_LENGTH})": check.measure.name,
                    "By integration": format_number(check.integrated),
                    "By Monte Carlo": f"{format_number(check.simulated)} ± {format_number(check.margin, 2)}",
                }
                for check in model.cross_check(values, HITS)
            ]
            table(rows, name="cross_check")
            st.caption(
                f"{HITS:,} simulated hits, seed 0, with a 95 % interval. It checks the arithmetic, not the physics."
            )
        else:
            build = build_boundaries if name == "Failure boundary" else build_design_curves
            for column, figure in zip(st.columns(2), build(model, values), strict=True):
                with column:
                    chart(figure)
            if name == "Failure boundary":
                st.caption(
                    "Left: a plain gouge. Right: a gouge in a dent. The deeper the blue, the commoner the damage."
                )
