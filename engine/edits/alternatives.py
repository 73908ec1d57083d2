"""Making alternatives from others, and saying what each changes."""

from collections.abc import Mapping, Sequence

from ..study.alternatives import Alternative, Match, Override, Swap
from ..study.records import Model
from ..study.schema import Study
from .elements import named, put, with_values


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
            study = put(study, named(study, Alternative, model.title, swaps=swaps, is_baseline=not swaps))
    return study


def with_moved(study: Study, values: Mapping[str, float]) -> Study:
    """The study with some inputs fixed at other values. An alternative that scales one of them keeps its factor."""

    def following(override: Override) -> Override:
        best = study.parameter(override.parameter).value
        if override.parameter not in values or override.uncertainty != "scale" or not best:
            return override
        return override.changed(value=override.value * values[override.parameter] / best)

    alternatives = (one.changed(overrides=tuple(map(following, one.overrides))) for one in study.alternatives)
    return put(with_values(study, values), *alternatives) if values else study


def with_match(study: Study, alternative: Alternative, model_id: str, match: Match) -> Study:
    """Say which of a stand-in's results answers to one of the original's."""

    def matched(swap: Swap) -> Swap:
        clashes = [
            one
            for one in swap.matches
            if one.result == match.result or (one.counterpart and one.counterpart == match.counterpart)
        ]
        return swap.changed(matches=(*(one for one in swap.matches if one not in clashes), match))

    return put(
        study,
        alternative.changed(swaps=[matched(swap) if swap.model == model_id else swap for swap in alternative.swaps]),
    )
