"""How bad one event, and one year, can be."""

import streamlit as st

from engine.analysis.tails import Tails, has_tails
from engine.formats.numbers import format_number, format_quantity
from engine.models.compiled import CompiledStudy
from engine.render.charts.figures import axis
from engine.render.charts.tails import build_frequency_against_size, build_year
from engine.render.text.speech import spoken
from engine.render.text.uncertainty import criterion_sentence, year_rows
from engine.sheets.criteria import CriterionLines
from engine.study.schema import Study
from pages.ui.fields import pick
from pages.ui.pictures import chart
from pages.ui.sheet import sheet
from pages.ui.words import answer, table, warn


def tails_view(study: Study, compiled: CompiledStudy, model_id: str) -> None:
    options = {one.id: one.name for one in compiled.models[model_id].measures if has_tails(one)}
    if not options:
        st.info("This needs a consequence with a size, such as deaths or litres, and a frequency per year.")
        return
    tails = Tails(compiled, pick("Consequence", options, "tails") if len(options) > 1 else next(iter(options)))
    if not tails.sizes.size:
        st.info("No outcome has any of this consequence.")
        return
    unit, curve = tails.measure.amount_unit, tails.at_least(tails.sizes)
    criteria = [one for one in study.criteria if one.measure == tails.measure.id]
    worst = f"The worst event, {format_quantity(tails.sizes[-1], unit)}, comes {spoken(curve.best[-1], 'per year', 3)}."
    words = " ".join([worst, *(criterion_sentence(tails, one) for one in criteria)])
    if today := compiled.today_for(model_id):
        now = Tails(today, tails.measure.id)
        often = spoken(now.at_least(tails.sizes[-1:]).best[0], "per year", 3)
        words = f"As designed, and as drawn: {words} Today, with barriers as they stand, it comes {often}."
        words = " ".join([words, *(criterion_sentence(now, one) for one in criteria)])
    answer(words)
    warn(tails.warnings)
    sizes, year = st.columns(2)
    with sizes:
        chart(build_frequency_against_size(tails, criteria))
    with year:
        chart(build_year(tails, axis("One year's total", unit)))
    st.caption("The curves show chance at the best estimates. A band shows our ignorance of the inputs.")
    rows = zip(tails.sizes, curve.best, strict=True)
    by_size = [{f"At least ({unit})": format_number(size), "Times a year": format_number(rate)} for size, rate in rows]
    sizes, year = st.columns(2)
    with sizes:
        table(by_size, name="sizes")
    with year:
        table(year_rows(tails), name="one_year")
    st.markdown("**Criterion lines**")
    sheet(CriterionLines(study, tails.measure.id))
