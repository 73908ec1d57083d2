"""Creating and changing alternatives."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine.edits.alternatives import combine, with_match
from engine.edits.elements import named, put
from engine.models.compiled import CompiledStudy
from engine.render.text.decisions import describe, stated
from engine.study.adopting import counterparts
from engine.study.alternatives import Alternative, Match, Override, Swap
from engine.study.bow_ties import BowTie, Category, EndEvent
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import element_fields
from pages.ui.element_fields import element_number, element_text, field_key
from pages.ui.fields import action, ask, choice_field, choose, number_field, pick
from pages.ui.frame import guarded
from pages.ui.session import Change, on
from pages.ui.words import literal

_OPEN = " open"
_UNCERTAINTY = {"scale": "Scales with the value", "replace": "Is given here"}


def _show_newest(study: Study) -> Study:
    st.session_state["edited_alternative"] = study.alternatives[-1].id
    return study


def _add(study: Study, name: str) -> Study:
    return _show_newest(put(study, named(study, Alternative, name)))


def _unchanged(study: Study, parameter_id: str) -> Override:
    """An override that starts from the baseline's value."""
    parameter = study.parameter(parameter_id)
    if parameter.derived:
        value = CompiledStudy(study).computed(parameter)
        if math.isnan(value):
            raise parameter.error("its source has no result yet", "Finish that model first.")
        return Override(parameter=parameter_id, value=value, uncertainty="scale" if value else "replace")
    return Override(parameter=parameter_id, value=parameter.value or 0)


def _change(alternative: Alternative, field: str, change: Callable[[Any], Any]) -> Change:
    return on(alternative, lambda study, now: put(study, now.changed(**{field: tuple(change(getattr(now, field)))})))


def _without(unwanted: object, held: tuple[object, ...]) -> list[object]:
    return [entry for entry in held if entry != unwanted]


def alternative_editor(study: Study) -> None:
    left, right = st.columns([1, 3], gap="large")
    with left:
        options = {alternative.id: alternative.title for alternative in study.alternatives}
        chosen = pick("Alternative to edit", options, "edited_alternative") if options else None
        ask("Add alternative", {"New alternative": "Fit a second valve"}, "new_alternative", _add, "Added")
    if chosen:
        with right:
            _fields(study, study.find(Alternative, chosen))


def _fields(study: Study, alternative: Alternative) -> None:
    name, capital, running = st.columns([2, 1, 1])
    with name:
        element_text("Name", alternative, "name")
    with capital:
        element_number(
            f"Capital cost ({study.economics.currency})", alternative, "capital_cost", unit=study.economics.currency
        )
    with running:
        element_number(
            f"Running cost ({study.economics.currency} a year)",
            alternative,
            "running_cost",
            unit=f"{study.economics.currency} per year",
        )
    if alternative.changes_nothing and alternative.capital_cost:
        meanings = {
            "": "Its changes are still to be entered",
            "yes": "It is the model as it stands, which has to be bought",
        }
        stored, store = "yes" * alternative.is_baseline, element_fields.setting(alternative, "is_baseline")
        choice_field(
            "It changes no input, because",
            stored,
            meanings,
            field_key(alternative, "is_baseline"),
            lambda to: store(bool(to)),
        )
    for override in alternative.overrides:
        _override_row(study, alternative, override)
    for forced in alternative.forced:
        words = describe(study, forced)
        undone = _change(alternative, "forced", partial(_without, forced))
        action(f"Remove the what-if {words}", undone, f"Removed the what-if {words}", f"forced:{forced.node}")
    with guarded():
        study.under(alternative)
    changed = {override.parameter for override in alternative.overrides}
    choose(
        "Change an input",
        {p.id: p.title for p in study.parameters if p.id not in changed and (p.value is not None or p.derived)},
        "new_override",
        lambda chosen: _change(
            alternative,
            "overrides",
            lambda held: (*held, _unchanged(study, chosen)),
        ),
        f'"{alternative.title}" now changes',
    )
    _swaps(study, alternative)
    choose(
        "Combine with",
        {
            other.id: other.title
            for other in study.alternatives
            if other is not alternative and not other.changes_nothing
        },
        "combine",
        lambda other: on(
            alternative, lambda now, element: _show_newest(combine(now, element, now.find(Alternative, other)))
        ),
        f'Combined "{alternative.title}" with',
    )
    element_text("Notes", alternative, "notes")
    removal = on(alternative, lambda now, element: put(now, removing=[element.key]))
    action("Delete this alternative", removal, f'Deleted "{alternative.title}"', "delete_alternative")


def _override_row(study: Study, alternative: Alternative, override: Override) -> None:
    parameter = study.parameter(override.parameter)

    def setting(field: str) -> Callable[[Any], Change]:
        def change(value: Any) -> Change:
            cleared = {"low": None, "high": None, "distribution": None} if field == "uncertainty" else {}
            return _change(
                alternative,
                "overrides",
                lambda held: (
                    o.changed(**cleared, **{field: value}) if o.parameter == parameter.id else o for o in held
                ),
            )

        return change

    def key(field: str) -> str:
        return field_key(alternative, f"{parameter.id}.{field}")

    with st.container(border=True):
        baseline, unit = stated(parameter), study.unit_for(parameter)
        st.markdown(f"**{literal(parameter.title)}** (baseline {literal(baseline)})")
        value, mode, low, high, remove = st.columns([2, 3, 2, 2, 2], vertical_alignment="bottom")
        with value:
            number_field("New value", override.value, key("value"), setting("value"), unit=unit)
        with mode:
            choice_field("Its uncertainty", override.uncertainty, _UNCERTAINTY, key("mode"), setting("uncertainty"))
        if override.uncertainty == "replace":
            with low:
                number_field(
                    "Low", override.low, key("low"), setting("low"), "Leave both empty if it is certain.", unit
                )
            with high:
                number_field("High", override.high, key("high"), setting("high"), unit=unit)
        with remove:
            removal = _change(alternative, "overrides", lambda held: (o for o in held if o.parameter != parameter.id))
            action("Remove", removal, f'"{alternative.title}" no longer changes "{parameter.title}"', key("remove"))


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
