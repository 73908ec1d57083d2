"""Fields that suit any element: its name, its notes, and the numbers that it refers to."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from engine.edits.elements import new_parameter, put, with_currency
from engine.edits.trees import delete
from engine.formats.cells import items
from engine.models.compiled import CompiledStudy
from engine.render.text.summary import origin
from engine.study.equipped import Equipped
from engine.study.fault_trees import Event, Gate
from engine.study.keys import Selection
from engine.study.lopa import Cause, VotedGroup
from engine.study.parameters import Parameter
from engine.study.records import Element, Model, Ref, capital, marked_fields
from engine.study.schema import Study

from .fields import choice_field, choices_field, choose, number_field, text_field
from .saving import NUMBER_STYLES
from .session import Change, on
from .words import literal


def field_key(element: Element, field: str) -> str:
    return f"{Selection(*element.key)}|{field}"


def setting(element: Element, field: str) -> Callable[[Any], Change]:
    return lambda value: on(element, lambda study, now: put(study, now.changed(**{field: value})))


def element_text(label: str, element: Element, field: str, long: bool = False) -> None:
    text_field(label, getattr(element, field), field_key(element, field), setting(element, field), long)


def equipment_field(label: str, holder: Equipped, key: str, store: Callable[[tuple[str, ...]], Change]) -> None:
    text_field(label, "; ".join(holder.equipment), key, lambda text: store(items(text)))


def element_equipment(label: str, element: Cause | VotedGroup | Event | Gate) -> None:
    def store(tags: tuple[str, ...]) -> Change:
        return on(element, lambda study, now: put(study, now.with_equipment(tags)))

    equipment_field(label, element, field_key(element, "equipment"), store)


def parameter_field[E: Element](
    study: Study, owner: E, slot: str, ref: Ref, held: str | None, name: str, link: Callable[[E, str | None], E]
) -> None:
    """A number in a model. Typing one makes its parameter, called `name`; `link` stores that parameter's id."""
    parameter = study.parameter(held) if held else None
    unit = "" if ref.unit in ("", "probability", "assets") else f" ({study.unit_of(ref)})"
    label = capital(ref.label) + unit

    def store(value: float | None) -> Change:
        def change(now: Study, element: E) -> Study:
            if value is None and not ref.required and not (parameter and parameter.has_source):
                return put(now, link(element, None))
            if held:
                return put(now, now.parameter(held).changed(value=value))
            made = new_parameter(now, name, value, ref)
            return put(now, made, link(element, made.id))

        return on(owner, change)

    if parameter and parameter.derived:
        st.markdown(literal(f"{label}: {origin(study, parameter)}."))
        return
    number_field(label, parameter.value if parameter else None, field_key(owner, slot), store, unit=study.unit_of(ref))
    if parameter and parameter.has_source:
        st.caption(literal(f"Set by hand. Cleared, it is again {origin(study, parameter)}."))
    others = [user.title for user in study.index.used_by(("parameter", held or "")) if user.space != "alternative"]
    if len(others) > 1:
        st.caption(literal(f"One number, shared by: {', '.join(others[:5])}{' and more' if others[5:] else ''}."))


def _linking(field: str) -> Callable[[Any, str | None], Any]:
    return lambda element, parameter: element.changed(**{field: parameter})


def number_fields(study: Study, element: Element, fields: Sequence[str]) -> None:
    """Some of an element's own numbers, side by side."""
    for column, field in zip(st.columns(len(fields)), fields, strict=True):
        ref = marked_fields(type(element))[field]
        with column:
            name = f"{element.title}: {ref.label}"
            parameter_field(study, element, field, ref, getattr(element, field), name, _linking(field))


def source_field(study: Study, element: Element, field: str) -> None:
    source_choices(study, element, field, marked_fields(type(element))[field], _linking(field))


def members_field(label: str, element: Element, field: str, options: Sequence[Element]) -> None:
    """Which of some elements are listed in one of its fields."""
    titles = {option.id: option.title for option in options}
    titles |= {held: held for held in getattr(element, field) if held not in titles}
    choices_field(label, getattr(element, field), titles, field_key(element, field), setting(element, field))


def removal(label: str, elements: Sequence[Element]) -> None:
    if not elements:
        return
    by_id = {element.id: element for element in elements}
    titles = {element.id: element.title for element in elements}
    with st.container(width=360):
        choose(
            label, titles, f"remove:{label}:{hash(tuple(titles))}", lambda chosen: on(by_id[chosen], delete), "Deleted"
        )


def range_fields(study: Study, parameter: Parameter) -> None:
    (low, high), unit = st.columns(2, gap="xsmall", wrap=False), study.unit_for(parameter)
    for column, end in ((low, "low"), (high, "high")):
        with column:
            hint, key = f"The {end}est value that you find credible.", field_key(parameter, end)
            number_field(
                capital(end), getattr(parameter, end), key, setting(parameter, end), hint, unit, parameter.value
            )


def source_choices[E: Element](study: Study, owner: E, slot: str, ref: Ref, link: Callable[[E, str | None], E]) -> None:
    """Take a number from elsewhere: another input of the same unit, or a model's result."""
    titles, fitting = study.input_titles, (p for p in study.parameters if ref.unit in ("", p.unit) and not p.derived)
    inputs = {f"p{p.id}": f"Same as: {titles[p.id]}" for p in fitting}
    measures = CompiledStudy(study).measures.values()
    names = Counter(measure.name for measure in measures)
    results = {
        f"m{m.id}": f"Result: {m.name}" + (f" ({study.find(Model, m.model).title})" if names[m.name] > 1 else "")
        for m in measures
        if ref.unit in ("", m.unit) and m.model != owner.id
    }

    def use(choice: str) -> Change:
        def change(now: Study, element: E) -> Study:
            if choice.startswith("p"):
                return put(now, link(element, choice[1:]))
            made = new_parameter(now, element.title, None, ref).changed(measure=choice[1:] or None)
            return put(now, made, link(element, made.id))

        return on(owner, change)

    options = {"n": "A number of its own"} | results | inputs
    choose(f"Take the {ref.label} from", options, field_key(owner, f"{slot}:source"), use, f"{owner.title} now uses")


def _study_setting(field: str) -> Callable[[Any], Change]:
    return lambda value: lambda now: now.changed(**{field: value})


def study_fields(study: Study) -> None:
    text_field("Study name", study.name, "|name", _study_setting("name"))
    text_field("The question it answers", study.question, "|question", _study_setting("question"))
    text_field("Notes", study.notes, "|notes", _study_setting("notes"), long=True)
    mission_time_field(study)
    styles, store = {"": "Not chosen: ask where a number is in doubt"} | NUMBER_STYLES, _study_setting("number_style")
    choice_field("Decimal mark", study.number_style or "", styles, "|number_style", lambda style: store(style or None))


def title_block_fields(study: Study) -> None:
    with st.container(horizontal=True):
        for field in ("author", "approver", "revision"):
            text_field(field.capitalize(), getattr(study, field), f"|{field}", _study_setting(field))


def mission_time_field(study: Study) -> None:
    hint = (
        "Failure rates and Weibull lives in the whole study become probabilities over this time, which is also known "
        "as the mission time. A year is 8760 hours."
    )
    number_field(
        "Operating period (hours)", study.mission_time, "|mission_time", _study_setting("mission_time"), hint, "hours"
    )


def currency_field(study: Study) -> None:
    text_field("Currency", study.economics.currency, "|currency", lambda text: lambda now: with_currency(now, text))
