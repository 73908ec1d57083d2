"""Which boxes of a fault tree are drawn. What does not fit is folded, the least contributing branch first."""

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from ...study.fault_trees import Event, Gate
from ...study.schema import Study

_FEWEST_SHOWN = 3


@dataclass(eq=False)
class Box:
    """One appearance of a node. A shared event appears once for each use; a shared gate is opened only once."""

    node: Event | Gate
    parent: Box | None = None
    share: float = 1.0
    """A rough one, of the top event."""
    children: list[Box] = field(default_factory=list)
    opened: bool = False
    left_out: int = 0
    """How many of its inputs there is no room for."""

    @property
    def is_condition(self) -> bool:
        return bool(self.parent and isinstance(gate := self.parent.node, Gate) and gate.condition == self.node.id)

    def walk(self) -> Iterator[Box]:
        boxes = [self]
        for box in boxes:
            yield box
            boxes += box.children


def candidates(study: Study, top: str, most: int, folds: Mapping[str, bool]) -> list[str]:
    """The nodes that may be drawn, level by level. They depend on no number, so a new value needs no new solve."""
    found = {top: None}
    waiting = [top]
    for name in waiting:
        node = study.node(name)
        if isinstance(node, Gate) and folds.get(name, name == top or len(found) + len(node.children) <= most):
            waiting += [child for child in node.children if child not in found]
            found |= dict.fromkeys(node.children)
    return waiting


def _inputs(study: Study, box: Box, values: Mapping[str, float]) -> list[Box]:
    gate = box.node
    assert isinstance(gate, Gate)
    total = sum(values.get(child, 0) for child in gate.children)
    is_split = total > 0 and gate.kind not in ("and", "inhibit", "noisy_and", "not")
    weights = {child: values.get(child, 0) / total if is_split else 1 for child in gate.children}
    return [Box(study.node(child), box, box.share * weights[child]) for child in gate.children]


def _leading_to_unfolded(study: Study, drawable: set[str], folds: Mapping[str, bool]) -> set[str]:
    found = [name for name, is_open in folds.items() if is_open and name in drawable]
    for name in found:
        found += [
            user.id for user in study.index.used_by(("node", name)) if isinstance(user, Gate) and user.id not in found
        ]
    return set(found)


def unfolded(
    study: Study,
    top: str,
    drawable: set[str],
    values: Mapping[str, float],
    folds: Mapping[str, bool],
    fits: Callable[[Box], bool],
    only_weighty: bool = False,
) -> Box:
    """`folds` opens or closes gates regardless. What it opens gets its room first, so that the rest gives way.

    If `only_weighty`, spare room does not go to gates that matter far less than one which had to stay folded.
    """
    least_share = 0.0
    root, opened, count = Box(study.node(top)), set[str](), 0
    waiting, asked = [(False, -1.0, count, root)], _leading_to_unfolded(study, drawable, folds)
    while waiting:
        box = heapq.heappop(waiting)[-1]
        gate = box.node
        if (
            not isinstance(gate, Gate)
            or gate.id in opened
            or (box.share < least_share and gate.id not in asked)
            or not folds.get(gate.id, drawable.issuperset(gate.children))
        ):
            continue
        box.opened, box.children = True, _inputs(study, box, values)
        if not folds.get(gate.id) and not fits(root):
            _keep_what_fits(box, lambda: fits(root))
        if box.opened:
            opened.add(gate.id)
        elif only_weighty:
            least_share = max(least_share, box.share / 10)
        for child in box.children:
            count += 1
            heapq.heappush(waiting, (child.node.id not in asked, -child.share, count, child))
    return root


def _keep_what_fits(box: Box, fits: Callable[[], bool]) -> None:
    every = box.children
    ranked = sorted(every, key=lambda child: -child.share)
    for count in (count for count in (24, 16, 12, 8, 5, _FEWEST_SHOWN) if count < len(every) - 1):
        box.children, box.left_out = [child for child in every if child in ranked[:count]], len(every) - count
        if fits() or (box.parent is None and count == _FEWEST_SHOWN):
            return
    box.opened = box.parent is None
    box.children, box.left_out = every if box.opened else [], 0
