"""Planned parts. Each lives in the one model, and is left out wherever its alternative is not adopted."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from .alternatives import Alternative, Part
from .bow_ties import BowTie
from .equipment import EquipmentLosses
from .fault_trees import Gate
from .keys import Path
from .lopa import Cause
from .records import Element

if TYPE_CHECKING:
    from .schema import Study


def absent_parts(study: "Study", adopted: Sequence[Alternative]) -> list[Part]:
    own = [part for one in adopted for part in one.parts]
    planned = (part for one in study.alternatives for part in one.parts if part.action == "add")
    return [*(part for part in planned if part not in own), *(part for part in own if part.action == "remove")]


def leaving_out(study: "Study", parts: Sequence[Part]) -> dict[str, Any]:
    """The study's lists that change. What is left out stays in the study, but nothing lists it."""
    if not parts:
        return {}
    return {
        name: tuple(_without(owner, parts) for owner in getattr(study, name)) for name in ("gates", "causes", "models")
    }


def _without(owner: Element, parts: Sequence[Part]) -> Element:
    def kept(field: str, absent: Iterable[str | None]) -> Element:
        held, gone = getattr(owner, field), set(absent)
        return owner if gone.isdisjoint(held) else owner.changed(**{field: [one for one in held if one not in gone]})

    if isinstance(owner, Gate):
        nodes = [part.node for part in parts if part.node and part.gate in (None, owner.id)]
        gate = kept("inputs", nodes)
        return gate.changed(kind="and", condition=None) if owner.condition in nodes else gate
    if isinstance(owner, Cause):
        return kept("layers", (part.layer for part in parts if part.cause in (None, owner.id)))
    if isinstance(owner, EquipmentLosses):
        return kept("components", (part.component for part in parts))
    if isinstance(owner, BowTie):
        barriers = {part.barrier for part in parts if part.model == owner.id}
        model = owner
        for barrier in owner.barriers:
            model = model.without_barrier(barrier) if barrier.id in barriers else model
        return model
    return owner


def part_title(study: "Study", part: Part) -> str:
    if part.barrier:
        barriers = study.find(BowTie, part.model).barriers
        return next((one.title for one in barriers if one.id == part.barrier), part.barrier)
    return study.index.elements[part.key].title


def plans_for(study: "Study", **subject: str) -> str:
    """In words, which alternatives add or remove a part. Empty if it is in all of them."""
    words = [
        f'{"Only in" if part.action == "add" else "Removed in"} "{one.title}"'
        for one in study.alternatives
        for part in one.parts
        if all(getattr(part, field) == value for field, value in subject.items())
    ]
    return "; ".join(dict.fromkeys(words))


def whole_path(whole: BowTie, shown: BowTie, path: Path, to_its_end: bool) -> Path:
    """A branch of a bow-tie that is shown without some barriers, as a path of the bow-tie that has them all."""
    present, branch, found = {barrier.id for barrier in shown.barriers}, whole.start, list[int]()
    waiting = list(path)
    while branch.barrier and (waiting or to_its_end):
        is_asked = branch.barrier in present and waiting
        found.append(waiting.pop(0) if is_asked else whole.barrier(branch.barrier).failing_branch(branch))
        branch = branch.branches[found[-1]]
    return tuple(found)
