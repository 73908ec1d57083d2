"""Which of a stand-in's end events and consequences answer to the original's, from their having one name."""

from collections import Counter

from ..study.alternatives import Alternative, Match, Swap
from ..study.bow_ties import BowTie, Category, EndEvent
from ..study.schema import Study
from .words import plain_words


def with_matches(study: Study, alternative: Alternative) -> Alternative:
    swaps = tuple(_matched(study, swap) for swap in alternative.swaps)
    return alternative if swaps == alternative.swaps else alternative.changed(swaps=swaps)


def _matched(study: Study, swap: Swap) -> Swap:
    original, other = (study.index.elements["model", name] for name in (swap.model, swap.replacement))
    if not (isinstance(original, BowTie) and isinstance(other, BowTie)):
        return swap
    known = {None, *other.measure_keys()}
    matches = {match.result: match for match in swap.matches if match.counterpart in known}
    for ours, theirs in ((original.ends, other.ends), (original.categories, other.categories)):
        taken = {match.counterpart for match in matches.values()}
        free = _by_unique_name([result for result in theirs if result.id not in taken])
        for name, result in _by_unique_name(list(ours)).items():
            if result.id not in matches and name in free:
                matches[result.id] = Match(result=result.id, counterpart=free[name].id)
    return swap if tuple(matches.values()) == swap.matches else swap.changed(matches=tuple(matches.values()))


def _by_unique_name(results: list[EndEvent | Category]) -> dict[str, EndEvent | Category]:
    uses = Counter(plain_words(result.title) for result in results)
    return {name: result for result in results if uses[name := plain_words(result.title)] == 1}
