"""How each parameter bears on a tree's measure, read from the tree's structure."""

from collections.abc import Iterable, Iterator

from ...study.records import marked_fields
from ..influence import FALLING, LINEAR, LINEAR_RISING, ONE_WAY, RISING, UNKNOWN, Influence, Influences, merged
from .circuit import TreeLogic
from .variables import Variable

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
    "offset": UNKNOWN,
    "shape": ONE_WAY,
}


def tree_influences(tree: TreeLogic, varies: bool, terms: Iterable[tuple[int, Influences, bool]]) -> Influences:
    """`terms` gives each root in the sum, what bears on its weight, and whether that is never negative.

    A root's value is linear in each variable. An event that lasts can mask another's occurrence, so where one does, a
    frequency has no trend. `varies` says that tested events are averaged together.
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
    schedules = {(test.interval, test.offsets) for variable in tree.variables if (test := variable.sawtooth)}
    for key, outer in merged(in_terms, added=True).items():
        if isinstance(key, str):
            uses.append((key, LINEAR_RISING.through(outer)))
            continue
        variable = tree.variables[key]
        test = variable.sawtooth if varies else None
        # These are more than one number to the result, so without a trend nothing is known of them.
        if (test or variable.only_while_sound) and not outer.trend:
            outer = UNKNOWN
        for parameter, influence in _uses(tree, variable):
            shifts_tests = test and parameter == test.interval and schedules != {(parameter, (None,))}
            uses.append((parameter, UNKNOWN if shifts_tests else influence.through(outer)))
    return merged(uses)


def _uses(tree: TreeLogic, variable: Variable) -> Iterator[tuple[str, Influence]]:
    if variable.parameter:
        yield variable.parameter, LINEAR_RISING
        return
    laws = (tree.study.event(node).law for node in variable.nodes)
    fields = {(field, getattr(law, field)): None for law in laws for field in marked_fields(type(law))}
    yield from ((parameter, _LAW_FIELDS[field]) for field, parameter in fields if parameter)
    if group := tree.groups.get(variable.nodes[0]):
        yield from ((factor, UNKNOWN if group.method == "alpha" else LINEAR) for factor in group.factors if factor)
