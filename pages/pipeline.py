"""How often will this pipe leak or rupture?"""

import streamlit as st

from engine.edits import pipelines as pipeline_edits
from engine.edits.elements import with_numbers
from engine.formats.numbers import format_number, parse_typed
from engine.models.pipeline import PER_LENGTH, SCREENING, CompiledPipeline
from engine.render import pipeline as pictures
from engine.study.pipelines import Pipeline, Segment
from engine.study.schema import Study
from pages.ui.element_fields import number_fields, removal
from pages.ui.fields import action, ask, choose
from pages.ui.frame import View, guarded, page
from pages.ui.grid import element_grid
from pages.ui.models import has_result, pick_model
from pages.ui.session import on
from pages.ui.simulation import chart
from pages.ui.words import answer, open_tab, table

HITS = 1_000_000
SEGMENT_COLUMNS = {
    "name": None,
    "length": None,
    "wall": "Only if it differs from the pipe's. The pressure stays the same.",
    "location": "On the hit rate, for the location class. 1 is the average of the records.",
    "cover": "On the hit rate, for the depth of cover.",
    "surveillance": "On the hit rate, for how often the route is patrolled.",
    "slabs": "On the hit rate, for slabs or other protection.",
}


def results(view: View, model: CompiledPipeline) -> None:
    values = view.compiled.best_values(model.model.id)
    answer(pictures.pipeline_sentence(view.compiled, model))
    with open_tab(["Failure boundary", "Wall and design factor", "By segment", "Cross-check"], "pipeline_view") as name:
        if name == "By segment":
            table(pictures.segment_rows(view.compiled, model), name="segments")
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
            build = pictures.build_boundaries if name == "Failure boundary" else pictures.build_design_curves
            for column, figure in zip(st.columns(2), build(model, values), strict=True):
                with column:
                    chart(figure)
            if name == "Failure boundary":
                st.caption(
                    "Left: a plain gouge. Right: a gouge in a dent. The deeper the blue, the commoner the damage."
                )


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


with page("Pipeline") as view:
    chosen = pick_model(view, Pipeline, "pipeline", "Gas main", pipeline_edits.add_pipeline, "pipeline_damage")
    if chosen is None:
        st.stop()
    with st.container(), guarded():
        if isinstance(compiled := view.compiled.models[chosen.id], CompiledPipeline) and has_result(view, chosen):
            results(view, compiled)
    st.caption(SCREENING)
    editor(view.study, chosen)
