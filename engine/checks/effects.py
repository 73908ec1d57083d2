"""What the other answer to a doubt would do to the results."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..edits.draft import retargeted_fields
from ..logic.recent import Recent
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..study.alternatives import Alternative
from ..study.contents import LISTS
from ..study.errors import BowknotError
from ..study.records import Key
from ..study.register import Registered
from ..study.schema import Study
from .doubt import Doubt, owner_of

_known: Recent[tuple[Effect, ...]] = Recent(20_000)


@dataclass(frozen=True)
class Effect:
    measure: Measure
    now: float
    otherwise: float
    is_today: bool = False
    alternative: Alternative | None = None


class Weigher:
    """It works on just the part of the study that a doubt bears on, so that many doubts in a large study stay quick."""

    def __init__(self, study: Study) -> None:
        self._study = study

    def effects(self, doubt: Doubt) -> tuple[Effect, ...]:
        assert doubt.overrule
        overrule, models = doubt.overrule, self.models_above(doubt.about)
        part = self._cut_down([*models, *doubt.about])
        return _known.get((part.fingerprint, doubt.id), lambda: tuple(_differences(part, overrule(part), models)))

    def models_above(self, keys: Iterable[Key]) -> list[Key]:
        index, reached = self._study.index, list(dict.fromkeys(keys))
        seen = set(reached)
        for key in reached:
            users = [user.key for user in index.used_by(key) if user.space not in ("setting", "hazop_row")]
            users += [use.model.key for barrier in self._barriers_at.get(key, ()) for use in barrier.uses]
            if key[0] == "alternative":
                continue
            new = [user for user in dict.fromkeys(users) if user not in seen]
            seen.update(new)
            reached += new
        return [key for key in reached if key[0] == "model"]

    @cached_property
    def _barriers_at(self) -> dict[Key, list[Registered]]:
        """By the element that holds a use: the barriers that have uses held by other elements too."""
        found: dict[Key, list[Registered]] = {}
        for barrier in self._study.barriers:
            owners = {owner_of(use.address) for use in barrier.uses}
            for owner in owners if len(owners) > 1 else ():
                found.setdefault(owner, []).append(barrier)
        return found

    @cached_property
    def _places(self) -> dict[Key, tuple[str, int]]:
        return {element.key: (name, at) for name in LISTS for at, element in enumerate(getattr(self._study, name))}

    def _cut_down(self, starts: list[Key]) -> Study:
        """With what those need, the other uses of their barriers, and the alternatives that change any of it."""
        study, index = self._study, self._study.index
        kept = set(index.behind(starts))
        others = [use.model.key for key in kept for barrier in self._barriers_at.get(key, ()) for use in barrier.uses]
        words = {getattr(index.elements[key], "one_with", "") for key in kept} - {""}
        others += [owner_of(address) for word in words for address in study.twins[word]]
        alternatives = {user.key: user for key in kept for user in index.used_by(key) if isinstance(user, Alternative)}
        others += [("model", swap.replacement) for one in alternatives.values() for swap in one.swaps]
        kept.update(index.behind(others))
        # Without these, a part that is only planned would count as there.
        kept.update([user.key for key in kept for user in index.used_by(key) if isinstance(user, Alternative)])
        fields: dict[str, Any] = dict.fromkeys(("comments", "decisions", "actions", *LISTS), ())
        for key in sorted(kept, key=self._places.__getitem__):
            fields[self._places[key][0]] += (index.elements[key],)

        def if_kept(space: str, target: str) -> str | None:
            return (
                target
                if (("model", index.measures[target][0]) if space == "measure" else (space, target)) in kept
                else None
            )

        return study.changed(**retargeted_fields(study, fields, if_kept), accepted=())


def _differences(study: Study, otherwise: Study, models: list[Key]) -> Iterator[Effect]:
    """It raises if the other answer would leave a model without the result that it has now."""
    baseline, other_baseline = CompiledStudy(study), CompiledStudy(otherwise)
    for alternative in (None, *study.alternatives):
        for _, model_id in models:
            try:
                ours = baseline.under(alternative)
                now = _results(ours, model_id)
                today = None if alternative else ours.today_for(model_id)
                now_today = _results(today, model_id) if today else now
            except BowknotError:
                # A model that has no result yet, or none under this alternative, has nothing to change.
                continue
            theirs = other_baseline.under(alternative and alternative.id)
            for changed in _changed(now, _results(theirs, model_id)):
                yield Effect(*changed, alternative=alternative)
            if not alternative and (today or theirs.today_for(model_id)):
                for changed in _changed(now_today, _results(theirs.today_for(model_id) or theirs, model_id)):
                    yield Effect(*changed, is_today=True)


def _results(compiled: CompiledStudy, model_id: str) -> dict[str, tuple[Measure, float]]:
    measures = compiled.models[model_id].measures
    values = compiled.values(*(measure.id for measure in measures))
    return {measure.id: (measure, values[measure.id]) for measure in measures}


def _changed(
    now: Mapping[str, tuple[Measure, float]], otherwise: Mapping[str, tuple[Measure, float]]
) -> Iterator[tuple[Measure, float, float]]:
    for name, (measure, value) in now.items():
        other = otherwise[name][1]
        if not (math.isclose(value, other, rel_tol=1e-9) or (math.isnan(value) and math.isnan(other))):
            yield measure, value, other
