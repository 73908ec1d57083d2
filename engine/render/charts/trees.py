"""Figures for fault trees and bow-ties."""

import plotly.graph_objects as go

from ...analysis.over_time import Course
from ...formats.numbers import format_number
from ...study.laws import HOURS_PER_YEAR
from .figures import BLUE, GREY, RED, axis, new_figure


def build_course(course: Course) -> go.Figure:
    measure, months = course.measure, course.hours * 12 / HOURS_PER_YEAR
    figure = new_figure(
        "Time (months)", "Unavailability" if measure.unit == "probability" else axis("Result", measure.unit)
    )
    figure.add_scatter(x=months, y=course.values, mode="lines", line={"color": BLUE, "width": 3}, name="At that time")
    for name, level, colour in (("Mean", course.mean, RED), ("Peak", course.peak, GREY)):
        line = {"color": colour, "dash": "dash", "width": 2}
        figure.add_scatter(
            x=months[[0, -1]], y=[level] * 2, mode="lines", line=line, name=f"{name} {format_number(level)}"
        )
    return figure.update_yaxes(rangemode="tozero")
