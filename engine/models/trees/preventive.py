"""Credit along a threat's line."""

from ...study.lines import Line, barrier_title
from ...study.schema import Study
from ..as_designed import node_chance, or_certain
from ..credit import withheld
from ..independence import Party


def parties(study: Study, line: Line) -> list[Party]:
    """The threat, and then its barriers."""
    threat = line.threat
    return [
        Party.in_a_tree(study, threat.key, threat.title, threat, [threat.key], is_cause=True),
        *(Party.in_a_tree(study, node.key, barrier_title(node), node, [node.key]) for node in line.barriers),
    ]


def uncredited(study: Study, line: Line) -> dict[str, str]:
    """The barriers that earn no credit against the threat, and why not."""
    if not line.barriers:
        return {}
    threat, *barriers = parties(study, line)
    by_id = {party.address[1]: party for party in barriers}
    return withheld(study, threat, by_id, lambda node: or_certain(node_chance(study, node)), "barrier")
