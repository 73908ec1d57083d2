"""What will failures cost?"""

import streamlit as st

from engine.analysis.losses import Losses
from engine.edits import equipment as equipment_edits
from engine.render.text.model_leads import EQUIPMENT_FIGURES, equipment_lead
from engine.study.equipment import EquipmentLosses
from pages.ui.errors import guarded
from pages.ui.frame import finish, page
from pages.ui.lead import lead, notes
from pages.ui.models import has_result, pick_model, show_gaps
from pages.ui.words import open_tab
from pages.views.equipment.editor import equipment_editor
from pages.views.equipment.results import VIEWS

with page("Equipment losses", "What will failures cost?", edits_models=True) as view:
    model = pick_model(
        view, EquipmentLosses, "system", "Gas compressor", equipment_edits.add_equipment, "arctic_systems"
    )
    if model is None:
        finish()
    losses, found = None, None
    with st.container(), guarded():
        if has_result(view, model, EQUIPMENT_FIGURES):
            losses = Losses(view.compiled, model.id)
            lead(found := equipment_lead(losses))
    equipment_editor(view.study, model)
    show_gaps(view, model)
    if losses and found:
        notes(found)
        with open_tab(list(VIEWS), "loss_view") as name, guarded():
            VIEWS[name](losses, view.study.economics.currency)
