"""How often will this pipe leak or rupture?"""

import streamlit as st

from engine.edits import pipelines as pipeline_edits
from engine.models.pipeline import SCREENING, CompiledPipeline
from engine.study.pipelines import Pipeline
from pages.ui.frame import finish, guarded, page
from pages.ui.models import has_result, pick_model
from pages.views.pipeline.editor import editor
from pages.views.pipeline.results import results

with page("Pipeline", edits_models=True) as view:
    chosen = pick_model(view, Pipeline, "pipeline", "Gas main", pipeline_edits.add_pipeline, "pipeline_damage")
    if chosen is None:
        finish()
    with st.container(), guarded():
        if isinstance(compiled := view.compiled.models[chosen.id], CompiledPipeline) and has_result(view, chosen):
            results(view, compiled)
    st.caption(SCREENING)
    editor(view.study, chosen)
