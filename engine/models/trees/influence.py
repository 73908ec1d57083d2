"""How each parameter bears on a tree's measure, read from the tree's structure."""

from collections.abc import Iterable, Iterator

from ...study.records import marked_fields
from ..influence import FALLING, LINEAR, LINEAR_RISING, ONE_WAY, RISING, UNKNOWN, Influence, Influences, merged
from .circuit import TreeLogic, Variable

_LAW_FIELDS = {
    "probability": LINEAR_RISING,
    "state": LINEAR_RISING,
    "frequency": LINEAR_RISING,
    "duration": LINEAR_RISING,
    "rate": RISING,
    "repair_time": RISING,
    "interval": RISING,
    "scale": FALLING,
    "delay": FALLING,
    "shape": ONE_WAY,
}


def tree_influences(tree: TreeLogic, terms: Iterable[tuple[int, Influences, bool]]) -> Influences:
    """`terms` gives each root in the sum, what bears on its weight, and whether that is never negative.

    A root's value is linear in each variable. An event that lasts can mask another's occurrence, so where one does, a
    frequency has no trend.
    """
    lasting = tree.lasting
    in_terms: list[tuple[int | str, Influence]] = []
    for root, weight, signed in terms:
        trends = {
            node.number: sign
            for position, sign in tree.circuit.polarities([root]).items()
            if (node := tree.circuit.nodes[position]).operator == "variable"
        }
        in_terms += [(number, Influence(trend * (signed and not lasting), 1)) for number, trend in trends.items()]
        in_terms += weight.items()
    uses: list[tuple[str, Influence]] = []
    for key, outer in merged(in_terms, added=True).items():
        inner = [(key, LINEAR_RISING)] if isinstance(key, str) else _uses(tree, tree.variables[key])
        uses += [(parameter, influence.through(outer)) for parameter, influence in inner]
    return merged(uses)


def _uses(tree: TreeLogic, variable: Variable) -> Iterator[tuple[str, Influence]]:
    if variable.parameter:
        yield variable.parameter, LINEAR_RISING
        return
    law = tree.study.event(variable.nodes[0]).law
    for field in marked_fields(type(law)):
        if parameter := getattr(law, field):
            yield parameter, _LAW_FIELDS[field]
    if group := tree.groups.get(variable.nodes[0]):
        yield from ((factor, UNKNOWN if group.method == "alpha" else LINEAR) for factor in group.factors if factor)
