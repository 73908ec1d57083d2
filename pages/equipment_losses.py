"""What will failures cost?"""

from datetime import date

import streamlit as st

from engine.analysis.losses import Losses
from engine.decisions.replacement import replacements
from engine.edits import equipment as equipment_edits
from engine.models.equipment import ages_assumed
from engine.render.text.finding import Finding
from engine.render.text.losses import loss_sentence
from engine.render.text.verdict import replacement_sentence
from engine.study.equipment import EquipmentLosses
from pages.ui.frame import finish, guarded, page
from pages.ui.models import has_result, pick_model
from pages.ui.words import answer, open_tab
from pages.views.equipment.editor import equipment_editor
from pages.views.equipment.results import VIEWS

with page("Equipment losses", edits_models=True) as view:
    model = pick_model(
        view, EquipmentLosses, "system", "Gas compressor", equipment_edits.add_equipment, "arctic_systems"
    )
    if model is None:
        finish()
    losses = None
    with st.container(), guarded():
        if has_result(view, model):
            losses = Losses(view.compiled, model.id)
            plans = replacements(view.compiled, model.id)
            words = f"{loss_sentence(losses)} {replacement_sentence(plans, date.today().year)}"
            answer(Finding(words, (*map(str, ages_assumed(losses.model.components)), *losses.warnings)))
    equipment_editor(view.study, model)
    if losses:
        with open_tab(list(VIEWS), "loss_view") as name, guarded():
            VIEWS[name](losses, view.study.economics.currency)
