"""What is in this study, and what are its headline risks?"""

import streamlit as st

from engine.formats.numbers import format_quantity
from engine.render.diagram import draw_model
from pages.ui import library, session
from pages.ui.canvas import canvas
from pages.ui.element_fields import study_fields
from pages.ui.fields import pick
from pages.ui.frame import View, guarded, offer_sample, page
from pages.ui.words import answer, literal, table, warn


def headlines(view: View) -> None:
    compiled = view.compiled
    finished = [model_id for model_id in compiled.models if not compiled.gaps(model_id)]
    measures = [m for m in compiled.measures.values() if m.headline and m.model in finished]
    values = compiled.values(*(measure.id for measure in measures))
    if view.study.question:
        answer(view.study.question)
    with st.container(horizontal=True, gap="large"):
        for measure in measures[:3]:
            st.metric(
                literal(measure.name), literal(format_quantity(values[measure.id], measure.unit)), width="content"
            )
    if measures[3:]:
        table([{"Result": m.name, "Value": format_quantity(values[m.id], m.unit)} for m in measures])
    if len(finished) < len(compiled.models):
        st.info("An unfinished model gives no result. The Trees page lists what is missing.")
    warn(compiled.warnings(finished))


with page("Overview") as view:
    library.toolbar(view.study)
    if not view.study.models:
        offer_sample("This study is empty. Build a fault tree or a bow-tie on the Trees page, or look at the sample.")
    else:
        with guarded():
            headlines(view)
            if titles := {model.id: model.title for model in view.study.trees}:
                model_id = pick("Model", titles, "model") if len(titles) > 1 else next(iter(titles))
                canvas(draw_model(view.compiled, model_id), session.widget_key(model_id), 450)
    if view.study.notes:
        st.text(view.study.notes)
    with st.expander("Name, question and mission time"):
        study_fields(view.study)
        library.copy_and_delete(view.study)
    history = st.expander("History", key="history", on_change="rerun")
    if history.open:
        with history:
            library.history()
