"""Making alternatives from others, and saying what each changes."""

from collections.abc import Sequence

from .alternatives import Alternative, Swap
from .edits import named, put
from .records import Model
from .schema import Study


def combine(study: Study, first: Alternative, second: Alternative) -> Study:
    """Add the alternative that does both, at the sum of their costs. Where they disagree, it is refused."""
    changes: dict[str, object] = {}
    for field, space, subject in (
        ("overrides", "parameter", "parameter"),
        ("forced", "node", "node"),
        ("swaps", "model", "model"),
    ):
        merged = {getattr(change, subject): change for change in getattr(first, field)}
        for change in getattr(second, field):
            if merged.setdefault(target := getattr(change, subject), change) != change:
                raise first.error(
                    f'it and "{second.title}" change "{study.index.elements[space, target].title}" in different ways',
                    "Add an alternative by hand, with the value that doing both would give.",
                )
        changes[field] = tuple(merged.values())
    for field in ("capital_cost", "running_cost"):
        costs = [cost for one in (first, second) if (cost := getattr(one, field)) is not None]
        changes[field] = sum(costs) if costs else None
    return put(study, named(study, Alternative, f"{first.title} + {second.title}", **changes))


def as_alternatives(study: Study, models: Sequence[Model]) -> Study:
    """One alternative for each model, standing in for the first. Those that exist already are not added again."""
    for model in models:
        swaps = () if model is models[0] else (Swap(model=models[0].id, replacement=model.id),)
        if not any(one.swaps == swaps and not (one.overrides or one.forced) for one in study.alternatives):
            study = put(study, named(study, Alternative, model.title, swaps=swaps))
    return study
