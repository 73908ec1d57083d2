"""One model's headline results and picture."""

import streamlit as st

from engine.models.estimates import estimates
from engine.render.text.summary import estimate_words
from pages.ui.frame import View
from pages.ui.navigation import MODEL_PAGES
from pages.ui.pictures import show_picture
from pages.ui.words import figures, table, warn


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
