"""Warnings about how numbers reach a model, whatever its kind."""

from collections.abc import Iterable, Iterator

from ..study.bow_ties import BowTie
from ..study.fault_trees import Event, FaultTree
from ..study.parameters import Parameter
from ..study.records import Model
from ..study.schema import Study
from ..study.units import conversion


def mismatched_units(study: Study, parameters: Iterable[Parameter]) -> Iterator[str]:
    """A parameter's unit is only a label: the field that uses it decides."""
    for parameter in parameters:
        for user, ref in study.index.users[parameter.key]:
            differs = ref.unit and parameter.unit not in ("", ref.unit)
            if differs and conversion(parameter.unit, ref.unit) not in (None, 1):
                stated = f'"{parameter.title}" says {parameter.unit}'
                yield f"{user.place}: its {ref.label} is read as {ref.unit}, but {stated}."


def lost_dependence(study: Study, model: Model) -> Iterator[str]:
    """A measure arrives in a tree as a plain number, so the events behind it cannot be matched with any others."""
    index = study.index
    if not isinstance(model, FaultTree | BowTie):
        return
    own = index.below(index.needs[model.key], "node")
    numbers = (name for key in (model.key, *own) for space, name in index.needs[key] if space == "parameter")
    linked = filter(None, (study.parameter(name).measure for name in numbers))
    first_seen = dict.fromkeys(own, model.title)
    for source in dict.fromkeys(index.measures[measure][0] for measure in linked):
        title = index.elements["model", source].title
        for key in index.below([("model", source)]):
            if isinstance(shared := index.elements[key], Event) and not shared.house and key in first_seen:
                yield (
                    f'{model.place} takes only a number from "{title}", which shares "{shared.title}" with '
                    f'"{first_seen[key]}", so the two are treated as independent. Attach its top gate to be exact.'
                )
            first_seen.setdefault(key, title)
