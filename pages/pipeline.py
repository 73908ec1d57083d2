"""How often will this pipe leak or rupture?"""

import streamlit as st

from engine.edits import pipelines as pipeline_edits
from engine.models.pipeline import SCREENING, CompiledPipeline
from engine.render.text.model_leads import PIPELINE_FIGURES, pipeline_lead
from engine.study.pipelines import Pipeline
from pages.ui.errors import guarded
from pages.ui.frame import finish, page
from pages.ui.lead import lead, notes
from pages.ui.models import has_result, pick_model, show_gaps
from pages.ui.words import card
from pages.views.pipeline.editor import editor
from pages.views.pipeline.results import results

with page("Pipeline", "How often will this pipe leak or rupture?", edits_models=True) as view:
    chosen = pick_model(view, Pipeline, "pipeline", "Gas main", pipeline_edits.add_pipeline, "pipeline_damage")
    if chosen is None:
        finish()
    with card():
        editor(view.study, chosen)
    show_gaps(view, chosen)
    with st.container(), guarded():
        compiled = view.compiled.models[chosen.id]
        if isinstance(compiled, CompiledPipeline) and has_result(view, chosen, PIPELINE_FIGURES):
            lead(found := pipeline_lead(view.compiled, chosen))
            notes(found)
            results(view, compiled)
    st.caption(SCREENING)
