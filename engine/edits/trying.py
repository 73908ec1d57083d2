"""Trying another value for an input, for the baseline or for one alternative."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from ..study.alternatives import Alternative, Override, own_changes
from ..study.errors import BowknotError
from ..study.parameters import Parameter
from ..study.schema import Study
from .elements import put

_DISCOUNT_RATE = "\ndiscount rate"


class Tried(NamedTuple):
    value: float
    scales_range: bool = False
    """Whether it was given as a factor. A value that is typed is just that value."""


def discount_rate_of(study: Study) -> Parameter:
    rate = study.economics.discount_rate
    return Parameter(id=_DISCOUNT_RATE, name="Discount rate", value=rate, unit="fraction", for_decisions=True)


def inputs_to_try(study: Study) -> dict[str, Parameter]:
    """By id: the parameters, and as inputs of their own the discount rate and what each alternative types."""
    own = [change.as_input(study) for change in own_changes(study.alternatives)]
    others = [discount_rate_of(study), *own] if study.alternatives else []
    return {parameter.id: parameter for parameter in (*study.parameters, *others)}


def with_tried(study: Study, values: Mapping[tuple[str, str], Tried]) -> tuple[Study, list[Parameter]]:
    """`values` are by the alternative's id and the input's. An empty id is the baseline, and so reaches all.

    Also gives the inputs that have lost a range, and are taken as exact.
    """
    exact = []
    for (owner, name), tried in sorted(values.items(), key=lambda entry: bool(entry[0][0])):
        if ("parameter", name) not in study.index.elements:
            study = _with_setting(study, name, tried.value)
            continue
        parameter, moved = study.parameter(name), None
        if tried.scales_range:
            with suppress(BowknotError):
                moved = _moved(study, owner, parameter, tried.value, keeps_range=True)
        study = moved or _moved(study, owner, parameter, tried.value, keeps_range=False)
        if not moved and parameter.shape:
            exact.append(parameter)
    return study, exact


def _with_setting(study: Study, name: str, value: float) -> Study:
    if name == _DISCOUNT_RATE:
        return study.changed(economics=study.economics.changed(discount_rate=value))
    change = next(change for change in own_changes(study.alternatives) if change.as_input(study).id == name)
    new = change.override.changed(**{"value" if change.override.factor is None else "factor": value})
    overrides = [new if override == change.override else override for override in change.alternative.overrides]
    after = put(study, change.alternative.changed(overrides=overrides))
    after.under(change.alternative.id)
    return after


def _moved(study: Study, owner: str, parameter: Parameter, value: float, keeps_range: bool) -> Study:
    if owner:
        alternative = study.find(Alternative, owner)
        others = (one for one in alternative.overrides if one.parameter != parameter.id)
        override = _override(study, alternative, parameter, value, keeps_range)
        after = put(study, alternative.changed(overrides=(*others, override)))
        after.under(owner)
        return after

    def following(override: Override) -> Override:
        """An alternative that scales the input keeps its factor."""
        if (
            override.parameter == parameter.id
            and override.uncertainty == "scale"
            and parameter.value
            and override.value
        ):
            return override.changed(value=override.value * value / parameter.value)
        return override

    alternatives = [one.changed(overrides=tuple(map(following, one.overrides))) for one in study.alternatives]
    after = put(study, parameter.scaled_to(value) if keeps_range else parameter.fixed_at(value), *alternatives)
    for one in alternatives if keeps_range else ():
        if any(override.parameter == parameter.id for override in one.overrides):
            after.under(one)
    return after


def _override(
    study: Study, alternative: Alternative, parameter: Parameter, value: float, keeps_range: bool
) -> Override:
    """The one that gives this value once the factors of a combination's members have been applied to it."""
    members = study.members(alternative)[:-1]
    theirs = [(one, change) for one in members for change in one.overrides if change.parameter == parameter.id]
    for member, change in theirs:
        if not change.factor:
            raise parameter.error(f'"{member.title}" sets it, as a part of this combination', "Try the value there.")
    value /= math.prod(change.factor or 1 for _, change in theirs)
    own = next((one for one in alternative.overrides if one.parameter == parameter.id), None)
    if not keeps_range:
        return Override(parameter=parameter.id, value=value, uncertainty="replace")
    if own is None or own.value is None or own.uncertainty == "scale":
        return Override(parameter=parameter.id, value=value)
    scaled = own.applied_to(parameter).scaled_to(value)
    return own.changed(value=value, low=scaled.low, high=scaled.high, distribution=scaled.distribution)
