"""Editing the alternatives, and what they are judged by."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import Any

import streamlit as st

from engine.edits.alternatives import with_match
from engine.edits.elements import put
from engine.render.text.decisions import change_effects
from engine.sheets.alternatives import Alternatives
from engine.sheets.base import Column
from engine.sheets.changes import Changes
from engine.sheets.money_values import MoneyValues
from engine.study.adopting import counterparts
from engine.study.alternatives import Alternative, Match, Swap
from engine.study.bow_ties import BowTie, Category, EndEvent
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui.element_fields import currency_field, field_key
from pages.ui.errors import guarded
from pages.ui.fields import action, choice_field, choose, number_field, pick
from pages.ui.outbox import go_to_page
from pages.ui.session import Change, on
from pages.ui.sheet import sheet
from pages.ui.words import card, folded, literal

_OPEN = " open"
_TREES = "Trees", "pages/trees.py"
_PAGES = {
    "bow_tie": _TREES,
    "fault_tree": _TREES,
    "lopa": ("HAZOP and LOPA", "pages/hazop_lopa.py"),
    "equipment": ("Equipment losses", "pages/equipment_losses.py"),
}


def _change(alternative: Alternative, field: str, change: Callable[[Any], Any]) -> Change:
    return on(alternative, lambda study, now: put(study, now.changed(**{field: tuple(change(getattr(now, field)))})))


def _without(unwanted: object, held: tuple[object, ...]) -> list[object]:
    return [entry for entry in held if entry != unwanted]


def _open_model(study: Study, alternative: Alternative) -> None:
    """The way to add a part that only this alternative has."""
    pages = dict.fromkeys(_PAGES[model.kind] for model in study.models if model.kind in _PAGES)
    for title, path in () if alternative.is_baseline or alternative.members else pages:
        st.button(
            literal(f'Add a part to "{alternative.title}" under {title}'),
            key=f"open_model:{path}",
            on_click=go_to_page,
            args=(path,),
            kwargs={"alternative": alternative.id, "edits_go": "alternative"},
        )


def _alternatives(study: Study) -> None:
    sheet(Alternatives(study))
    if not study.alternatives:
        st.caption("Name something that you could do, and give its cost.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**What each changes**")
        _open_model(study, study.alternatives[-1])
    sheet(Changes(study), {Column("effect", "From, to", 260, readonly=True): change_effects(study)})
    st.caption(
        "To add a barrier, event, layer or component to an alternative, choose it in the bar above and edit the model. "
        'To combine two, name a new one "First + Second". If doing nothing has costs, add one named "Do nothing".'
    )
    with folded("Let one model stand in for another", "swaps") if study.models[1:] else nullcontext(False) as is_open:
        if is_open:
            options = {alternative.id: alternative.title for alternative in study.alternatives}
            _swaps(study, study.find(Alternative, pick("Alternative to edit", options, "edited_alternative")))


def _what_counts(study: Study) -> None:
    sheet(MoneyValues(study))
    economics, (years, rate, factor, currency) = study.economics, st.columns(4)
    with years:
        number_field("Years to count", economics.years, "|years", economics_setting("years"), unit="years")
    with rate:
        hint = "How much less a cost weighs for each year that it lies ahead: 0.04 or 4%."
        number_field("Discount rate", economics.discount_rate, "|rate", economics_setting("discount_rate"), hint)
    with factor:
        hint = (
            "Safety law often asks for risk as low as reasonably practicable (ALARP). A measure is then called for "
            "if its net cost is at most this many times the harm that it averts."
        )
        label = "Cost may exceed benefit by (times)"
        number_field(label, economics.disproportion, "|alarp", economics_setting("disproportion"), hint)
    with currency:
        currency_field(study)
    nothing, wear = st.columns(2)
    with nothing:
        options = {"": "An option, like any other", "out": "Ruled out: something must be done"}
        rule_out = economics_setting("must_act")
        choice_field(
            "Doing nothing is", "out" * economics.must_act, options, "|must_act", lambda out: rule_out(bool(out))
        )
    if any(component.shape for component in study.components):
        with wear:
            options = {"counts": "Counts", "": "Is left out"}
            count = economics_setting("counts_wear")
            label = "What is left of components at the end"
            choice_field(label, "counts" * economics.counts_wear, options, "|wear", lambda counts: count(bool(counts)))


def economics_setting(field: str) -> Callable[[float | None], Change]:
    return lambda value: lambda now: now.changed(economics=now.economics.changed(**{field: value}))


def _swaps(study: Study, alternative: Alternative) -> None:
    titles = {model.id: model.title for model in study.models}
    pairs = [
        Swap(model=model.id, replacement=other.id)
        for model in study.models[:30]
        for other in study.models
        if other is not model and other.kind == model.kind
    ]
    labels = {
        swap: f"{titles[swap.replacement]} instead of {titles[swap.model]}" for swap in (*pairs, *alternative.swaps)
    }
    for swap in alternative.swaps:
        removal = _change(alternative, "swaps", partial(_without, swap))
        action(f"Stop using {labels[swap]}", removal, f"Stopped using {labels[swap]}", f"swap:{swap.model}")
        _matches(study, alternative, swap)
    choose(
        "Use another model",
        {str(position): labels[swap] for position, swap in enumerate(pairs)},
        "new_swap",
        lambda position: _change(alternative, "swaps", lambda held: (*held, pairs[int(position)])),
        f'"{alternative.title}" now uses',
    )


def _matches(study: Study, alternative: Alternative, swap: Swap) -> None:
    """Asks about each result that has no namesake in the model that stands in."""
    original, other = study.find(Model, swap.model), study.find(Model, swap.replacement)
    if not (isinstance(original, BowTie) and isinstance(other, BowTie)):
        return
    settled, stated = counterparts(study, swap), {match.result for match in swap.matches}

    def question(result: EndEvent | Category, options: dict[str, str]) -> None:
        def store(chosen: str) -> Change:
            match = Match(result=result.id, counterpart=chosen or None)
            return on(alternative, lambda now, one: now if chosen == _OPEN else with_match(now, one, swap.model, match))

        if result.id not in settled or result.id in stated:
            label, key = f'In "{other.title}", "{result.title}" is', field_key(alternative, f"{swap.model}.{result.id}")
            choice_field(label, settled.get(result.id, _OPEN) or "", {_OPEN: "Choose one"} | options, key, store)

    for end in original.ends:
        question(end, {one.id: one.title for one in other.ends} | {"": "Something that never occurs"})
    for category in original.categories:
        question(category, {one.id: one.title for one in other.categories})


def alternatives_view(study: Study) -> None:
    with card("What you could do"), guarded():
        _alternatives(study)
    with card("What counts"), guarded():
        _what_counts(study)
