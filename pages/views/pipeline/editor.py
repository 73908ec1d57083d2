"""Editing a pipe, its route and its damage data."""

import streamlit as st

from engine.edits import pipelines as pipeline_edits
from engine.edits.elements import with_numbers
from engine.formats.numbers import parse_typed
from engine.study.pipelines import Pipeline, Segment
from engine.study.schema import Study
from pages.ui.element_fields import number_fields, removal
from pages.ui.fields import action, ask, choose
from pages.ui.grid import element_grid
from pages.ui.session import on

SEGMENT_COLUMNS = {
    "name": None,
    "length": None,
    "wall": "Only if it differs from the pipe's. The pressure stays the same.",
    "location": "On the hit rate, for the location class. 1 is the average of the records.",
    "cover": "On the hit rate, for the depth of cover.",
    "surveillance": "On the hit rate, for how often the route is patrolled.",
    "slabs": "On the hit rate, for slabs or other protection.",
}


def editor(study: Study, model: Pipeline) -> None:
    pipe, route, damage = st.tabs(["Pipe", "Route", "Damage and hit rate"])
    with pipe:
        number_fields(study, model, ("diameter", "wall", "toughness"))
        number_fields(study, model, ("strength", "pressure", "design_factor"))
        st.caption("Give a pressure or a design factor. With a design factor, a thicker wall also raises the pressure.")
        choose(
            "Or take the yield strength from a grade",
            {grade: f"{grade} ({strength} MPa)" for grade, strength in pipeline_edits.GRADES.items()},
            "grade",
            lambda grade: on(
                model, lambda now, one: with_numbers(now, one, {"strength": pipeline_edits.GRADES[grade]})
            ),
            "Set the grade to",
        )
    with route:
        segments = study.each(Segment, model.segments)
        element_grid(study, model.id, segments, SEGMENT_COLUMNS)
        ask(
            "Add segment",
            {"Segment": "Past the village", "Its length (km)": "2.5"},
            "new_segment",
            lambda now, name, km: pipeline_edits.add_segment(
                now, now.find(Pipeline, model.id), name, parse_typed(km, "Length")
            ),
            "Added the segment",
            in_a_row=True,
        )
        removal("Delete a segment", segments)
        choose(
            "Start a bow-tie, on the Trees page, from",
            {"ruptures_a_year": "The route's ruptures", "leaks_a_year": "The route's leaks"},
            "start_bow_tie",
            lambda key: on(model, lambda now, one: pipeline_edits.start_bow_tie(now, one, key)),
            "Started a bow-tie from",
        )
    with damage:
        number_fields(study, model, ("hit_rate", "length_shape", "depth_shape", "dent_shape"))
        number_fields(study, model, ("dent_share", "length_scale", "depth_scale", "dent_scale"))
        st.caption("Weibull distributions, UKOPA's to start with. Fit data can put your own records in their place.")
        action("Go back to UKOPA's", on(model, pipeline_edits.with_ukopa), "Restored UKOPA's damage data", "ukopa")
