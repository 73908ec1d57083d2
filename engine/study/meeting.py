"""Which barriers stand against one and the same cause, so that their chances of failing would be multiplied."""

from collections import defaultdict
from collections.abc import Iterator

from .bow_ties import BowTie
from .holders import Address, barrier_address
from .lines import lines_of
from .register import Registered
from .schema import Study

Meeting = tuple[list[Registered], list[Registered]]
"""Each barrier of the first list meets each other one of the second."""


def meetings(study: Study) -> Iterator[Meeting]:
    """Against each cause, with those behind its link; on each line and each path; and across each top event."""
    barriers = study.barriers
    at = {key: n for n, barrier in enumerate(barriers) for use in barrier.uses for key in (use.address, use.identity)}
    seen: set[tuple[frozenset[int], frozenset[int]]] = set()
    for sides in _sides(study) if len(barriers) > 1 else ():
        ours, theirs = (frozenset(at[key] for key in side if key in at) for side in sides)
        if len(ours | theirs) > 1 and (ours, theirs) not in seen:
            seen.add((ours, theirs))
            yield [barriers[n] for n in sorted(ours)], [barriers[n] for n in sorted(theirs)]


def _sides(study: Study) -> Iterator[tuple[list[Address], list[Address]]]:
    for cause in study.causes:
        layers: list[Address] = [("layer", layer) for layer in cause.layers]
        yield layers, list(study.links.behind([cause.key]))
    for model in study.models_of(BowTie):
        on_lines: list[list[Address]] = [[node.key for node in line.barriers] for line in lines_of(study, model)]
        yield from ((line, line) for line in on_lines)
        yield [key for line in on_lines for key in line], [barrier_address(model, one) for one in model.barriers]
        asked: dict[tuple[int, ...], list[Address]] = defaultdict(list)
        for step in model.steps():
            if step.barrier:
                asked[step.path] = [*asked[step.path[:-1]], barrier_address(model, step.barrier)]
                yield asked[step.path][-1:], asked[step.path[:-1]]
