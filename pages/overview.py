"""What is in this study, and what are its headline risks?"""

import streamlit as st

from engine.models.estimates import estimates
from engine.render.summary import estimate_words
from pages.ui import exchange, library
from pages.ui.element_fields import study_fields
from pages.ui.fields import pick
from pages.ui.frame import View, guarded, offer_sample, page
from pages.ui.navigation import MODEL_PAGES
from pages.ui.pictures import show_picture
from pages.ui.words import answer, figures, literal, table, warn


def show_model(view: View, model_id: str) -> None:
    compiled, model = view.compiled, view.compiled.models[model_id]
    path, title = MODEL_PAGES[model.model.kind]
    if compiled.gaps(model_id):
        st.info(f"This model is unfinished, and gives no result. The {title} page lists what is missing.")
    else:
        found = estimates(compiled, [measure for measure in model.measures if measure.headline])
        figures([(one.measure.name, estimate_words(one)) for one in found[:3]])
        warn(compiled.warnings([model_id]) if found[0].solved else [one.warning for one in found if one.value is None])
        if found[3:]:
            with st.expander(f"All {len(found)} results"):
                table([{"Result": one.measure.name, "Value": estimate_words(one)} for one in found], name="results")
    if model.model in compiled.study.trees or not compiled.gaps(model_id):
        show_picture(compiled, model_id, 420)
    st.page_link(path, label=f"Edit it under {title}")


with page("Overview") as view:
    study = view.study
    library.toolbar(study)
    for name, form in (("Import a table", exchange.import_form), ("Export", exchange.export_form)):
        if st.session_state.get("exchange") == name:
            with st.container(border=True), guarded():
                form(study)
    if study.question:
        answer(study.question)
    with st.container(), guarded():
        if titles := {model.id: f"{model.title} ({model.noun})" for model in study.models}:
            several = f"This study has {len(titles)} models"
            show_model(view, pick(several, titles, "overview_model") if len(titles) > 1 else study.models[0].id)
        elif study.hazop_rows:
            st.info(f"This study has a HAZOP worksheet of {len(study.hazop_rows)} rows, and no model yet.")
            st.page_link("pages/hazop_lopa.py", label="Go to HAZOP and LOPA")
        else:
            offer_sample("This study is empty. Start on any page under Model, import a table, or look at a sample.")
    if study.notes:
        st.markdown(literal(study.notes))
    with st.expander("Name, question and mission time"):
        study_fields(study)
        library.copy_and_delete(study)
    history = st.expander("History", key="history", on_change="rerun")
    if history.open:
        with history:
            library.history()
