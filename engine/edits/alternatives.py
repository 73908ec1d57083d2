"""Making alternatives from others, and saying what each changes."""

from collections.abc import Mapping, Sequence

from ..study.alternatives import Alternative, Match, Override, Part, Swap
from ..study.bow_ties import BowTie
from ..study.planned import absent_parts, leaving_out
from ..study.records import Model
from ..study.schema import Study
from .bow_ties import store
from .elements import named, put, with_values
from .trees import without_loose_nodes


def _joined(study: Study, combination: Alternative) -> str:
    return " + ".join(member.title for member in study.each(Alternative, combination.members))


def with_combinations_renamed(before: Study, after: Study) -> Study:
    """One that is named for its members follows them."""
    following = [one.id for one in before.alternatives if one.members and one.title == _joined(before, one)]
    outdated = [
        one.changed(name=_joined(after, one))
        for one in after.alternatives
        if one.id in following and one.members and one.title == before.find(Alternative, one.id).title
    ]
    return put(after, *outdated) if outdated else after


def delete(study: Study, alternative: Alternative) -> Study:
    """Its planned parts go with it, and so does a combination that is left with nothing to combine."""
    after = without_unplanned(put(study, removing=[alternative.key]), alternative.parts)
    emptied = [
        one.key
        for one in after.alternatives
        if alternative.id in study.find(Alternative, one.id).members
        and len(one.members) < 2
        and one.changed(members=()).changes_nothing
    ]
    return with_combinations_renamed(study, put(after, removing=emptied))


def without_unplanned(study: Study, parts: Sequence[Part]) -> Study:
    """Delete those of these parts that no alternative adds any more. Else they would turn up in the baseline."""
    still_planned = absent_parts(study, ())
    lists = leaving_out(study, [part for part in parts if part.action == "add" and part not in still_planned])
    after = without_loose_nodes(study, study.changed(**lists)) if lists else study
    for model in after.models_of(BowTie):
        after = after if model in study.models else store(after, model)
    return after


def as_alternatives(study: Study, models: Sequence[Model]) -> Study:
    """One alternative for each model, standing in for the first. Those that exist already are not added again."""
    for model in models:
        swaps = () if model is models[0] else (Swap(model=models[0].id, replacement=model.id),)
        if not any(one.swaps == swaps and one.changed(swaps=()).changes_nothing for one in study.alternatives):
            study = put(study, named(study, Alternative, model.title, swaps=swaps, is_baseline=not swaps))
    return study


def with_moved(study: Study, values: Mapping[str, float]) -> Study:
    """The study with some inputs fixed at other values. An alternative that scales one of them keeps its factor."""

    def following(override: Override) -> Override:
        best = study.parameter(override.parameter).value
        if override.parameter not in values or override.uncertainty != "scale" or not (best and override.value):
            return override
        return override.changed(value=override.value * values[override.parameter] / best)

    alternatives = (one.changed(overrides=tuple(map(following, one.overrides))) for one in study.alternatives)
    return put(with_values(study, values), *alternatives) if values else study


def with_tried(study: Study, values: Mapping[tuple[str, str], float]) -> Study:
    """`values` are by the alternative's id and the input's. An empty id is the baseline, and so reaches all."""
    study = with_moved(study, {name: value for (owner, name), value in values.items() if not owner})
    for (owner, name), value in values.items():
        if owner:
            alternative = study.find(Alternative, owner)
            others = (one for one in alternative.overrides if one.parameter != name)
            tried = Override(parameter=name, value=value, uncertainty="replace")
            study = put(study, alternative.changed(overrides=(*others, tried)))
    return study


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
