"""Building LOPA scenarios and safety functions."""

from ..study.lopa import Cause, Layer, SafetyFunction, Scenario, VotedGroup
from ..study.records import Element, marked_fields
from ..study.schema import Study
from ..suggest.likeness import is_named_for, likeness_to_function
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


def replaceable_layers(study: Study, scenario: Scenario) -> list[Layer]:
    """The scenario's layers whose PFD is typed or blank, so that a safety function could take their place."""
    listed = dict.fromkeys(layer for cause in study.each(Cause, scenario.causes) for layer in cause.layers)
    return [layer for layer in study.each(Layer, listed) if not (layer.pfd and study.parameter(layer.pfd).has_source)]


def likeliest_replaced(study: Study, function: SafetyFunction, scenario: Scenario) -> Layer | None:
    """The layer that seems to have been pencilled in for the function, as a suggestion to the user."""
    scores = {
        layer.id: likeness_to_function(function.title, layer.title) for layer in replaceable_layers(study, scenario)
    }
    likeliest = max(scores, key=scores.__getitem__, default=None)
    return study.find(Layer, likeliest) if likeliest and scores[likeliest] else None


def use_as_layer(study: Study, function: SafetyFunction, scenario: Scenario, replacing: str | None = None) -> Study:
    """Let the function take the place of the layer with the id `replacing`, wherever that is listed.

    If that is empty, the function is one more layer against all of the scenario's causes. If it is not given, the
    function replaces the layer that is named for it, if there is one.
    """
    own = next((one for one in study.layers if one.pfd and study.parameter(one.pfd).measure == function.id), None)
    pfd = new_parameter(study, f"{function.title}: PFD", None, marked_fields(Layer)["pfd"]).changed(measure=function.id)
    if own:
        pfd = study.parameter(own.pfd)
    if replacing is None:
        candidates = (one for one in replaceable_layers(study, scenario) if is_named_for(function.title, one.title))
        pencilled = next(candidates, None)
    else:
        pencilled = study.find(Layer, replacing) if replacing else None
    if pencilled:
        return put(study, pencilled.changed(pfd=pfd.id), pfd)
    # One name is one layer, so the study's layer of this name is the function, unless the user has just denied that.
    denied = {layer.id for layer in replaceable_layers(study, scenario)}
    namesakes = (one for one in study.layers if one.id not in denied and same_words(one.title, function.title))
    layer = (own or next(namesakes, None) or named(study, Layer, function.title)).changed(pfd=pfd.id)
    return put(study, layer, pfd, *_guarding(study, scenario.causes, layer))
