"""Making alternatives from others, and saying what each changes."""

from collections.abc import Iterable, Sequence

from ..study.alternatives import Alternative, Match, Part, Swap
from ..study.bow_ties import BowTie
from ..study.planned import absent_parts, leaving_out
from ..study.records import Model
from ..study.schema import Study
from .bow_ties import store_all
from .draft import without_loose_nodes
from .elements import named, put


def _joined(study: Study, combination: Alternative) -> str:
    return " + ".join(member.title for member in study.each(Alternative, combination.members))


def with_combinations_renamed(before: Study, after: Study) -> Study:
    """One that is named for its members follows them."""
    following = {one.id for one in before.alternatives if one.members and one.title == _joined(before, one)}
    outdated = [
        one.changed(name=_joined(after, one))
        for one in after.alternatives
        if one.id in following and one.members and one.title == before.find(Alternative, one.id).title
    ]
    return put(after, *outdated) if outdated else after


def tidied_after_deleting(before: Study, after: Study) -> Study:
    """A deleted alternative's planned parts go too, and so does a combination that is left with nothing to combine."""
    deleted = {held.id: held for held in before.alternatives if held.key not in after.index.elements}
    after = without_unplanned(after, [part for alternative in deleted.values() for part in alternative.parts])
    bereft = (held for held in before.alternatives if held.id not in deleted and deleted.keys() & set(held.members))
    emptied = [
        combination.key
        for combination in after.each(Alternative, (held.id for held in bereft))
        if len(combination.members) < 2 and combination.changed(members=()).changes_nothing
    ]
    return with_combinations_renamed(before, put(after, removing=emptied) if emptied else after)


def without_unplanned(study: Study, parts: Iterable[Part]) -> Study:
    """Delete those of these parts that no alternative adds any more. Else they would turn up in the baseline."""
    still_planned = set(absent_parts(study, ()))
    lists = leaving_out(study, [part for part in parts if part.action == "add" and part not in still_planned])
    after = without_loose_nodes(study, study.changed(**lists)) if lists else study
    changed = [model for model in after.models_of(BowTie) if model != study.index.elements[model.key]]
    return store_all(after, changed) if changed else after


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
