"""Editing a pipe, its route and its damage data."""

import streamlit as st

from engine.edits import pipelines as pipeline_edits
from engine.edits.elements import with_numbers
from engine.sheets.members import Segments
from engine.study.pipelines import Pipeline
from engine.study.schema import Study
from pages.ui.element_fields import number_fields
from pages.ui.fields import action, choose
from pages.ui.session import on
from pages.ui.sheet import sheet


def editor(study: Study, model: Pipeline) -> None:
    pipe, route, damage = st.tabs(["Pipe", "Route", "Damage and hit rate"])
    with pipe:
        number_fields(study, model, ("diameter", "wall", "toughness", "strength", "pressure", "design_factor"))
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
        sheet(Segments(study, model.id))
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
