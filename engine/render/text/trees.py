"""A tree's results in words."""

from ...analysis.over_time import Course
from ...formats.numbers import format_number, format_quantity


def course_sentence(course: Course) -> str:
    peak = "at its peak" if course.repeats else "at its highest in the time shown"
    return (
        f"{course.measure.name} is {format_quantity(course.mean, course.measure.unit)} on average, and "
        f"{format_number(course.peak)} {peak}."
    )
