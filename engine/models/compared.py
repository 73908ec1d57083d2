"""All the pairs in some models whose independence is judged."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..study.fault_trees import Gate
from ..study.lines import line_of
from ..study.records import Key
from ..study.schema import Study
from .compiled import CompiledStudy
from .independence import Party
from .trees.preventive import parties


def compared_in(compiled: CompiledStudy, keys: Iterable[Key]) -> Iterator[tuple[Party, Party]]:
    """On the lines and in the models among these. The second of each pair is a safeguard."""
    study = compiled.study
    for key in keys:
        if isinstance(gate := study.index.elements[key], Gate) and gate.is_line:
            yield from combinations(parties(study, line_of(study, gate)), 2)
        elif key[0] == "model":
            yield from compiled.models[key[1]].compared()


def all_compared(study: Study) -> tuple[Study, list[tuple[Party, Party]]]:
    """The study with every part that any alternative adds, and all its pairs, each in the order that it lists them."""
    whole = CompiledStudy(study.changed(alternatives=()) if study.alternatives else study)
    return whole.study, list(compared_in(whole, whole.study.index.elements))


def rival_pairs(study: Study) -> list[tuple[Party, Party]]:
    """The safeguards that are not independent of each other."""
    whole, pairs = all_compared(study)
    return [(first, second) for first, second in pairs if not first.is_cause and second.shared_with(whole, first)]
