"""Is a barrier whose chance was only typed the very safety function that stands beside it?"""

from collections.abc import Iterator
from functools import partial

from ..study.lopa import SafetyFunction, Scenario
from ..study.meeting import meetings
from ..study.register import Registered
from ..study.schema import Study
from ..suggest.likeness import likeness_to_function
from .doubt import Doubt, owner_of
from .same_barrier import typed_chances, with_chance_of


def doubts(study: Study) -> Iterator[Doubt]:
    seen = set()
    # A function that an alternative adds is plainly not what is there already.
    present = study.under(None) if study.models_of(SafetyFunction) else None
    for function, designed, typed in _side_by_side(present) if present else ():
        keys = list(typed_chances(study, typed))
        source = next((use.identity for use in designed.uses if use.identity[0] != "barrier"), None)
        is_likely = any(likeness_to_function(name, typed.title) for name in (function.title, designed.title))
        if keys and source and is_likely and (subject := f"{function.id}:{typed.id}") not in seen:
            seen.add(subject)
            yield Doubt(
                "pencilled",
                subject,
                f'"{typed.title}" has a typed chance of failing, and is credited beside the safety function '
                f'"{function.title}". Are they two separate layers?',
                "Yes, both count",
                "No, the function takes its place",
                tuple(owner_of(use.address) for use in (*typed.uses, *designed.uses)),
                partial(with_chance_of, (source[0], source[1]), keys),
            )


def _side_by_side(study: Study) -> Iterator[tuple[SafetyFunction, Registered, Registered]]:
    """Each function, the barrier that it is, and a barrier beside that whose chance comes from no result."""
    functions = {function.id: function for function in study.models_of(SafetyFunction)}
    for sides in meetings(study):
        for ours, theirs in (sides, sides[::-1]):
            for designed in ours:
                for name in sorted(designed.sources & functions.keys()):
                    yield from ((functions[name], designed, typed) for typed in theirs if not typed.sources)


def with_others_separate(study: Study, function: SafetyFunction, scenario: Scenario) -> Study:
    """The user has just said which of the scenario's layers the function replaces, so that is not asked again."""
    layers = {key for key in study.index.below([scenario.key]) if key[0] == "layer"}
    subjects = {f"{function.id}:{one.id}" for one in study.barriers if any(u.address in layers for u in one.uses)}
    settled = (doubt.id for doubt in doubts(study) if doubt.subject in subjects)
    return study.changed(accepted=tuple(dict.fromkeys((*study.accepted, *settled))))
