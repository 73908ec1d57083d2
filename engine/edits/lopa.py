"""Building LOPA scenarios and safety functions."""

from ..study.lopa import Cause, Layer, SafetyFunction, Scenario, VotedGroup
from ..study.records import Element, marked_fields
from ..study.schema import Study
from ..suggest.words import same_words
from .elements import add_member, named, new_parameter, put, with_numbers
from .one_chance import is_it_the_same


def add_scenario(study: Study, name: str) -> Study:
    return put(study, named(study, Scenario, name))


def add_cause(study: Study, scenario: Scenario, name: str, frequency: float | None = None) -> Study:
    cause = named(study, Cause, name)
    return add_member(study, scenario, "causes", cause, frequency=frequency)


def _guarding(study: Study, cause_ids: tuple[str, ...], layer: Layer) -> list[Element]:
    causes = study.each(Cause, cause_ids)
    return [cause.changed(layers=(*cause.layers, layer.id)) for cause in causes if layer.id not in cause.layers]


def add_layer(study: Study, cause_ids: tuple[str, ...], name: str, pfd: float | None = None) -> Study:
    """Put a layer against some causes. A name that the study already has is that same layer."""
    layer = next((one for one in study.layers if same_words(one.title, name)), None)
    if layer and layer.pfd and pfd not in (None, study.parameter(layer.pfd).value):
        raise is_it_the_same(study, layer, layer.title)
    layer = layer or named(study, Layer, name)
    return with_numbers(study, layer, {} if pfd is None else {"pfd": pfd}, *_guarding(study, cause_ids, layer))


def add_safety_function(study: Study, name: str) -> Study:
    study = put(study, named(study, SafetyFunction, name))
    for role in ("Sensors", "Logic solver", "Final elements"):
        study = add_voted_group(study, study.models_of(SafetyFunction)[-1], role)
    return study


def add_voted_group(study: Study, function: SafetyFunction, name: str) -> Study:
    group = named(study, VotedGroup, name)
    return add_member(study, function, "groups", group, coverage=0, interval=8760, repair_time=8)


def use_as_layer(study: Study, function: SafetyFunction, scenario: Scenario) -> Study:
    """Against all of the scenario's causes. It takes the place of a layer that was pencilled in under its name."""
    layer = next((one for one in study.layers if one.pfd and study.parameter(one.pfd).measure == function.id), None)
    if layer:
        return put(study, *_guarding(study, scenario.causes, layer))
    pfd = new_parameter(study, f"{function.title}: PFD", None, marked_fields(Layer)["pfd"]).changed(measure=function.id)
    pencilled = next((one for one in study.layers if same_words(one.title, function.title)), None)
    layer = (pencilled or named(study, Layer, function.title)).changed(pfd=pfd.id)
    is_listed = any(layer.id in cause.layers for cause in study.each(Cause, scenario.causes))
    return put(study, layer, pfd, *(() if is_listed else _guarding(study, scenario.causes, layer)))
