"""Figures for equipment losses and for decisions."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ..analysis.losses import Curve
from ..decisions.decision import Decision
from ..formats.numbers import format_number
from .figures import BLUE, GREY, ORANGE, axis, band, label, mark, named_rows, new_figure


def build_curve(curve: Curve, x_title: str, y_title: str, marks: dict[str, float | None] | None = None) -> go.Figure:
    figure = new_figure(x_title, y_title)
    if curve.band:
        band(figure, curve.points, *curve.band, "Ignorance: 5 to 95 % over the uncertain inputs")
    line = {"color": BLUE, "width": 3}
    figure.add_scatter(x=curve.points, y=curve.best, mode="lines", line=line, name="Chance, at the best estimates")
    for position, (name, value) in enumerate((marks or {}).items()):
        if value is not None:
            mark(figure, value, name, "dot", lift=22 * position)
    figure.update_layout(legend={"y": -0.25, "yanchor": "top"})
    return figure.update_yaxes(tickformat="~%", rangemode="tozero")


def build_present_costs(decision: Decision) -> go.Figure:
    appraisals = decision.appraisals
    figure = new_figure(axis("Total present cost", decision.unit), "", 130 + 44 * len(appraisals))
    rows = named_rows(figure, [f"{a.standing.alternative.title}: {format_number(a.total)}" for a in appraisals])
    for name, colour, amounts in (
        ("Capital and running costs", BLUE, [a.outlay for a in appraisals]),
        ("Risk, in money", ORANGE, [a.total - a.outlay for a in appraisals]),
    ):
        figure.add_bar(y=rows, x=amounts, orientation="h", name=name, marker_color=colour, hoverinfo="x+name")
    return figure.update_layout(barmode="relative")


def build_cost_against_risk(decision: Decision) -> go.Figure:
    measure, currency = decision.comparison.measure, decision.study.economics.currency
    figure = new_figure(axis("Present cost of the alternative", currency), axis("Risk", measure.unit), 400)
    dearest = max(appraisal.outlay for appraisal in decision.appraisals)
    for dominated, name, marker in (
        (False, "Worth considering", {"color": BLUE, "size": 14}),
        (True, "Dominated: another is no worse on either count", {"color": GREY, "size": 14, "symbol": "x"}),
    ):
        shown = sorted((a for a in decision.appraisals if a.dominated == dominated), key=lambda a: a.outlay)
        figure.add_scatter(
            x=[a.outlay for a in shown],
            y=[a.standing.value for a in shown],
            text=[label(a.standing.alternative.title) for a in shown],
            mode="markers+text" if dominated else "markers+text+lines",
            textposition=["top left" if a.outlay > 0.6 * dearest else "top right" for a in shown],
            cliponaxis=False,
            marker=marker,
            line={"dash": "dot", "width": 1},
            name=name,
        )
    return figure.update_layout(showlegend=True, legend={"y": 1.08})


def build_overlay(decision: Decision) -> go.Figure:
    measure = decision.comparison.measure
    figure = new_figure(axis(measure.name, measure.unit), "Chance of a higher value")
    for standing, dash in zip(decision.standings, cycle(("solid", "dash", "dot")), strict=False):
        if standing.simulation:
            values, shares = standing.simulation.exceedance()
            figure.add_scatter(
                x=np.append(values[0], values),
                y=np.append(1, shares),
                mode="lines",
                name=label(standing.alternative.title),
                line={"width": 3, "shape": "hv", "dash": dash},
            )
    return figure.update_yaxes(tickformat=".0%").update_layout(showlegend=True)
