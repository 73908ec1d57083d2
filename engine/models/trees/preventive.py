"""Credit along a threat's line."""

from ...study.lines import Line, barrier_title
from ...study.schema import Study
from ..as_designed import node_chance, or_certain
from ..credit import Contest, contest_against, withheld
from ..independence import Party


def parties(study: Study, line: Line) -> list[Party]:
    """The threat, and then its barriers."""
    threat = line.threat
    return [
        Party.in_a_tree(study, threat.key, threat.title, threat, [threat.key], is_cause=True),
        *(Party.in_a_tree(study, node.key, barrier_title(node), node, [node.key]) for node in line.barriers),
    ]


def _threat_and_barriers(study: Study, line: Line) -> tuple[Party, dict[str, Party]]:
    threat, *barriers = parties(study, line)
    return threat, {party.address[1]: party for party in barriers}


def _chance_in(study: Study, node_id: str) -> float:
    return or_certain(node_chance(study, node_id))


def contest_on(study: Study, line: Line) -> Contest[str]:
    return contest_against(study, *_threat_and_barriers(study, line), _chance_in)


def uncredited(study: Study, line: Line) -> dict[str, str]:
    """The barriers that earn no credit against the threat, and why not."""
    return withheld(study, *_threat_and_barriers(study, line), _chance_in, "barrier") if line.barriers else {}
