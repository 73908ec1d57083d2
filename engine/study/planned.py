"""Planned parts. Each lives in the one model, and is left out wherever its alternative is not adopted."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from .alternatives import Alternative, Part
from .bow_ties import BowTie
from .contents import Contents
from .equipment import EquipmentLosses
from .fault_trees import Gate
from .keys import Path
from .lopa import Cause
from .records import Element

_Subject = tuple[str, str | None, str | None]
"""A part's kind, its id, and the id of the one owner that it is meant in, if any."""


def absent_parts(study: Contents, adopted: Sequence[Alternative]) -> list[Part]:
    own = [part for one in adopted for part in one.parts]
    is_own = set(own).__contains__
    planned = (part for one in study.alternatives for part in one.parts if part.action == "add")
    return [*(part for part in planned if not is_own(part)), *(part for part in own if part.action == "remove")]


def leaving_out(study: Contents, parts: Sequence[Part]) -> dict[str, Any]:
    """The study's lists that change. What is left out stays in the study, but nothing lists it."""
    if not parts:
        return {}
    absent = set(map(_subject, parts))
    return {
        name: tuple(_without(owner, absent) for owner in getattr(study, name)) for name in ("gates", "causes", "models")
    }


def _subject(part: Part) -> _Subject:
    if part.node:
        return "node", part.node, part.gate
    if part.layer:
        return "layer", part.layer, part.cause
    return ("component", part.component, None) if part.component else ("barrier", part.barrier, part.model)


def _without(owner: Element, absent: set[_Subject]) -> Element:
    def is_absent(kind: str, member: str) -> bool:
        return (kind, member, None) in absent or (kind, member, owner.id) in absent

    def kept(field: str, kind: str) -> Element:
        held = getattr(owner, field)
        present = [member for member in held if not is_absent(kind, member)]
        return owner if len(present) == len(held) else owner.changed(**{field: present})

    if isinstance(owner, Gate):
        gate = kept("inputs", "node")
        has_lost_condition = owner.condition and is_absent("node", owner.condition)
        return gate.changed(kind="and", condition=None) if has_lost_condition else gate
    if isinstance(owner, Cause):
        return kept("layers", "layer")
    if isinstance(owner, EquipmentLosses):
        return kept("components", "component")
    if isinstance(owner, BowTie):
        model = owner
        for barrier in owner.barriers:
            model = model.without_barrier(barrier) if is_absent("barrier", barrier.id) else model
        return model
    return owner


def part_title(study: Contents, part: Part) -> str:
    if part.barrier:
        barriers = study.find(BowTie, part.model).barriers
        return next((one.title for one in barriers if one.id == part.barrier), part.barrier)
    return study.index.elements[part.key].title


class Plans:
    """Which alternatives add or remove each part."""

    def __init__(self, study: Contents) -> None:
        self._words: dict[tuple[str, str | None, str | None], dict[str, None]] = defaultdict(dict)
        for alternative in study.alternatives:
            for part in alternative.parts:
                kind, member, _ = _subject(part)
                words = f'{"Only in" if part.action == "add" else "Removed in"} "{alternative.title}"'
                self._words[kind, member, part.model][words] = None

    def words_for(self, kind: str, member: str, model: str | None = None) -> str:
        """For a "node", "layer" or "component", or a model's "barrier". Empty if it is in all alternatives."""
        return "; ".join(self._words.get((kind, member, model), ()))


def whole_path(whole: BowTie, shown: BowTie, path: Path, to_its_end: bool) -> Path:
    """A branch of a bow-tie that is shown without some barriers, as a path of the bow-tie that has them all."""
    present, branch, found = {barrier.id for barrier in shown.barriers}, whole.start, list[int]()
    waiting = list(path)
    while branch.barrier and (waiting or to_its_end):
        is_asked = branch.barrier in present and waiting
        found.append(waiting.pop(0) if is_asked else whole.barrier(branch.barrier).failing_branch(branch))
        branch = branch.branches[found[-1]]
    return tuple(found)
