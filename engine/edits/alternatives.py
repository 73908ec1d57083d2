"""Making alternatives from others, and saying what each changes."""

from collections.abc import Sequence

from ..study.alternatives import Alternative, Match, Part, Swap
from ..study.bow_ties import BowTie
from ..study.planned import absent_parts, leaving_out
from ..study.records import Model
from ..study.schema import Study
from .bow_ties import store
from .elements import named, put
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
