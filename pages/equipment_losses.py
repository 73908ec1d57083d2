"""What will failures cost?"""

import streamlit as st

from engine.analysis.losses import Losses
from engine.edits import equipment as equipment_edits
from engine.render.text.finding import Finding
from engine.render.text.losses import loss_sentence
from engine.study.equipment import EquipmentLosses
from pages.ui.frame import finish, guarded, page
from pages.ui.models import has_result, pick_model
from pages.ui.words import answer, open_tab
from pages.views.equipment.editor import equipment_editor
from pages.views.equipment.results import VIEWS

with page("Equipment losses") as view:
    model = pick_model(
        view, EquipmentLosses, "system", "Gas compressor", equipment_edits.add_equipment, "arctic_systems"
    )
    if model is None:
        finish()
    with st.container(), guarded():
        if has_result(view, model):
            losses = Losses(view.compiled, model.id)
            answer(Finding(loss_sentence(losses), tuple(losses.warnings)))
            with open_tab(list(VIEWS), "loss_view") as name:
                VIEWS[name](losses, view.study.economics.currency)
    equipment_editor(view.study, model)
