"""Figures for fault trees and bow-ties."""

import plotly.graph_objects as go

from ...analysis.over_time import Course
from ...formats.numbers import notation_for
from ...study.laws import HOURS_PER_YEAR
from .figures import BLUE, GREY, RED, axis, new_figure


def build_course(course: Course) -> go.Figure:
    measure, months = course.measure, course.hours * 12 / HOURS_PER_YEAR
    figure = new_figure(
        "Time (months)",
        "Chance of being failed" if measure.unit == "probability" else axis(measure.name, measure.unit, 36),
    )
    figure.add_scatter(x=months, y=course.values, mode="lines", line={"color": BLUE, "width": 3}, name="At that time")
    written = notation_for((course.mean, course.peak), 3)
    for name, level, colour in (("Mean", course.mean, RED), ("Peak", course.peak, GREY)):
        line = {"color": colour, "dash": "dash", "width": 2}
        figure.add_scatter(x=months[[0, -1]], y=[level] * 2, mode="lines", line=line, name=f"{name} {written(level)}")
    return figure.update_yaxes(rangemode="tozero")
