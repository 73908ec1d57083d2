"""A Mamdani rule base: its result, and its editor."""

import streamlit as st

from engine.edits.elements import fresh_id, ids_in, put
from engine.formats.numbers import format_number
from engine.models.rule_base import CompiledRuleBase
from engine.render.charts.opinions import build_surface, build_terms
from engine.render.text.lead import Lead
from engine.render.text.opinions import rule_rows
from engine.sheets.opinions import Rules, RuleWords
from engine.study.rule_bases import RISK_RULES, RuleBase
from engine.study.schema import Study
from pages.ui.element_fields import field_key, number_fields, source_field
from pages.ui.errors import guarded
from pages.ui.fields import choice_field, text_field
from pages.ui.frame import View
from pages.ui.lead import lead, notes
from pages.ui.models import has_result, pick_model, show_gaps
from pages.ui.pictures import chart
from pages.ui.session import Change, on
from pages.ui.sheet import sheet
from pages.ui.words import literal, table


def _add(study: Study, name: str) -> Study:
    return put(study, RISK_RULES.changed(id=fresh_id(name, ids_in(study, "model"), "rules"), name=name))


def rule_base_view(view: View) -> None:
    st.caption('Rules in words, such as "if the frequency is rare and the severity major, the risk is medium".')
    model = pick_model(view, RuleBase, "rule base", "Risk score", _add, "storage_tank")
    if model is None:
        return
    compiled = view.compiled.models[model.id]
    with st.container(), guarded():
        if isinstance(compiled, CompiledRuleBase) and has_result(view, model):
            values = view.compiled.best_values(model.id)
            with st.container(), guarded():
                score = format_number(view.compiled.values(model.id)[model.id])
                warnings = tuple(view.compiled.warnings([model.id]))
                lead(found := Lead(f"{model.output.name}: {score}", warnings=warnings), compact=True)
                notes(found)
            surface, rules = st.columns([3, 2])
            with surface:
                chart(build_surface(compiled, values))
            with rules:
                st.markdown("**The rules that fired**")
                table(rule_rows(compiled.fired(values)), name="rules")
    inputs, grid, *sides = st.tabs(["Inputs", "Rules", "First input's words", "Second input's words", "Result's words"])
    with inputs:
        for column, field, quantity in zip(
            st.columns(2), ("row_input", "column_input"), (model.rows, model.columns), strict=True
        ):
            with column:
                st.markdown(f"**{literal(quantity.name)}**")
                number_fields(view.study, model, [field])
                source_field(view.study, model, field)
        st.caption(literal(model.notes))
    with grid:
        sheet(Rules(view.study, model.id))
    for tab, side in zip(sides, ("rows", "columns", "output"), strict=True):
        with tab:
            _words(view.study, model, side)
    show_gaps(view, model)


def _words(study: Study, model: RuleBase, side: str) -> None:
    quantity = getattr(model, side)

    def setting(**changes: object) -> Change:
        return on(model, lambda now, one: put(now, one.changed(**{side: getattr(one, side).changed(**changes)})))

    form, picture = st.columns(2)
    with form:
        with st.container(horizontal=True):
            text_field(
                "Quantity and unit", quantity.name, field_key(model, f"{side}.name"), lambda to: setting(name=to)
            )
            scales, key = {"": "Linear", "log": "Logarithmic"}, field_key(model, f"{side}.log")
            choice_field("Scale", "log" * quantity.log, scales, key, lambda to: setting(log=bool(to)))
        sheet(RuleWords(study, model.id, side))
    with picture:
        chart(build_terms(quantity.terms, quantity.name, quantity.log))
