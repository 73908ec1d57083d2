"""Warnings about how numbers reach a model, whatever its kind."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..study.fault_trees import Event
from ..study.parameters import Parameter
from ..study.schema import Study
from ..study.units import conversion
from .trees.base import TreeModel

if TYPE_CHECKING:
    from .compiled import CompiledStudy


def mismatched_units(study: Study, parameters: Iterable[Parameter]) -> Iterator[str]:
    """A parameter's unit is only a label: the field that uses it decides."""
    for parameter in parameters:
        for user, ref in study.index.users[parameter.key]:
            differs = ref.unit and parameter.unit not in ("", ref.unit)
            if differs and conversion(parameter.unit, ref.unit) not in (None, 1):
                stated = f'"{parameter.title}" says {parameter.unit}'
                yield f"{user.place}: its {ref.label} is read as {ref.unit}, but {stated}."


def lost_dependence(compiled: "CompiledStudy", model_id: str) -> Iterator[str]:
    """A measure arrives in a tree as a plain number, so the events behind it cannot be matched with any others."""
    study, index, model = compiled.study, compiled.study.index, compiled.models[model_id].model
    if not isinstance(compiled.models[model_id], TreeModel):
        return
    own = index.below(index.needs[model.key], "node")
    numbers = (name for key in (model.key, *own) for space, name in index.needs[key] if space == "parameter")
    linked = filter(None, (study.parameter(name).measure for name in numbers))
    first_seen = dict.fromkeys(own, model.title)
    for source in dict.fromkeys(compiled.measure(measure).model for measure in linked):
        title = compiled.models[source].model.title
        for key in compiled.needs(source):
            if isinstance(shared := index.elements[key], Event) and not shared.house and key in first_seen:
                yield (
                    f'{model.place} takes only a number from "{title}", which shares "{shared.title}" with '
                    f'"{first_seen[key]}", so the two are treated as independent. Attach its top gate to be exact.'
                )
            first_seen.setdefault(key, title)
