"""Variable orders to try. The order decides a decision diagram's size, and no single one wins on real models."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from .circuit import Circuit
from .simplify import modules

_SMALL_PART, _LARGEST_GREEDY_PART, _WIDEST_GREEDY_GATE = 12, 5000, 200


@dataclass(frozen=True)
class Layout:
    """An order in which each module is a variable of the part above it, and has its own variables further down."""

    leaves: tuple[int, ...]
    """The circuit's node at each level: a variable or a module."""
    parts: tuple[tuple[int, int], ...]
    """Each part's module (-1 for the topmost part) and the level after its last."""

    @property
    def largest_part(self) -> int:
        """The most levels in one part, and so on any path of the diagram."""
        ends = [end for _, end in self.parts]
        return max(end - start for start, end in pairwise([0, *ends]))


class _Part:
    """The gates of one module, down to variables and smaller modules."""

    def __init__(
        self, circuit: Circuit, tops: Sequence[int], apart: set[int], taken: set[int], own: bool = True
    ) -> None:
        """`own` says that the tops are a module's inputs. Otherwise they are roots, and the largest leads."""
        self.tops, inputs, self._own = [], {}, own
        for top in tops:
            waiting = [] if top in taken else [top]
            self.tops += waiting
            while waiting:
                if (position := waiting.pop()) not in inputs:
                    inputs[position] = () if position in apart else circuit.nodes[position].inputs
                    waiting.extend(inputs[position])
                    taken.add(position)
        self.tops = list(tops) if own else self.tops
        self.inputs = dict(sorted(inputs.items()))

    @cached_property
    def size(self) -> dict[int, float]:
        """The number of leaves, were the part unfolded into a tree."""
        found: dict[int, float] = {}
        for position, inputs in self.inputs.items():
            found[position] = sum([found[child] for child in inputs]) or 1.0
        return found

    @cached_property
    def weight(self) -> dict[int, float]:
        """Each gate shares its weight equally among its inputs."""
        found = dict.fromkeys(self.inputs, 0.0) | dict.fromkeys(self.tops, 1.0)
        for position, inputs in reversed(self.inputs.items()):
            for child in inputs:
                found[child] += found[position] / len(inputs)
        return found

    @cached_property
    def support(self) -> dict[int, int]:
        """The leaves below each node, as bits."""
        found: dict[int, int] = {}
        for bit, (position, inputs) in enumerate(self.inputs.items()):
            found[position] = 0 if inputs else 1 << bit
            for child in inputs:
                found[position] |= found[child]
        return found

    def depth_first(self, priority: Callable[[int], Any]) -> list[int]:
        order, seen = [], set()
        waiting = sorted(self.tops, key=priority if self._own else lambda top: -self.size[top])[::-1]
        while waiting:
            if (position := waiting.pop()) not in seen:
                seen.add(position)
                inputs = self.inputs[position]
                if not inputs:
                    order.append(position)
                waiting.extend(sorted(inputs, key=priority)[::-1])
        return order

    def greedy(self, priority: Callable[[int, int], tuple[float, int]]) -> list[int]:
        """Depth first, but each next input is chosen by how many of its leaves are new and how many already placed."""
        if (
            len(self.inputs) > _LARGEST_GREEDY_PART
            or max(map(len, (self.tops, *self.inputs.values()))) > _WIDEST_GREEDY_GATE
        ):
            return self.depth_first(self.size.__getitem__)
        order, placed, support = [], 0, self.support
        trail: list[Sequence[int]] = (
            [self.tops] if self._own else [[top] for top in sorted(self.tops, key=self.size.__getitem__)]
        )
        while trail:
            new = {child: count for child in trail[-1] if (count := (support[child] & ~placed).bit_count())}
            if not new:
                trail.pop()
                continue
            chosen = min(new, key=lambda child: priority(new[child], support[child].bit_count() - new[child]))
            if self.inputs[chosen]:
                trail.append(self.inputs[chosen])
            else:
                order.append(chosen)
                placed |= support[chosen]
        return order


_HEURISTICS: tuple[Callable[[_Part], list[int]], ...] = (
    lambda part: part.greedy(lambda new, old: (new / (new + old), -new)),
    lambda part: part.depth_first(lambda node: (-part.weight[node], -part.size[node])),
    lambda part: part.depth_first(lambda node: -part.size[node]),
    lambda part: part.greedy(lambda new, old: (new, -old)),
    lambda part: part.depth_first(part.size.__getitem__),
    lambda part: part.depth_first(lambda node: 0),
)


def layouts(circuit: Circuit, roots: Sequence[int], nested: bool = False) -> Iterator[Layout]:
    """The distinct layouts. If `nested`, a root may lie inside a module."""
    apart = modules(circuit, roots, nested)
    tops = [root for root in roots if root > circuit.TRUE]
    # Inner parts first, so that a root inside a module belongs to that module.
    taken: set[int] = set()
    inner = {module: _Part(circuit, circuit.nodes[module].inputs, apart, taken) for module in sorted(apart)}
    parts = {-1: _Part(circuit, sorted(tops, reverse=True), apart, taken, own=False)} | dict(reversed(inner.items()))
    fixed = {m: part.depth_first(part.size.__getitem__) for m, part in parts.items() if len(part.inputs) <= _SMALL_PART}
    seen = set()
    for heuristic in _HEURISTICS:
        leaves, ends = list[int](), []
        for module, part in parts.items():
            leaves += [leaf for leaf in (fixed[module] if module in fixed else heuristic(part)) if leaf > circuit.TRUE]
            ends.append((module, len(leaves)))
        if (layout := Layout(tuple(leaves), tuple(ends))) not in seen:
            seen.add(layout)
            yield layout


def flattened(layout: Layout) -> Layout:
    """The same order without modules: each one's variables take its place."""
    starts = [0, *(end for _, end in layout.parts)]
    spans = {module: layout.leaves[start:end] for start, (module, end) in zip(starts, layout.parts, strict=False)}
    order, waiting = [], [-1]
    while waiting:
        if (leaf := waiting.pop()) in spans:
            waiting.extend(reversed(spans[leaf]))
        else:
            order.append(leaf)
    return Layout(tuple(order), ((-1, len(order)),))
