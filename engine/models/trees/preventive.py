"""Independence along a threat's line: the same rule as for a LOPA's layers."""

from ...study.fault_trees import Event, Gate
from ...study.lines import Line, barrier_title
from ...study.schema import Study
from ...study.tags import Equipped, same_words
from ..independence import Party, against_cause, against_earlier


def _party(study: Study, node: Event | Gate, title: str) -> Party:
    namesakes = [one for one in (*study.layers, *study.causes) if same_words(one.name, title)]
    return Party.of(study, title, namesakes or [Equipped(name=title)], [node.key])


def parties(study: Study, line: Line) -> list[Party]:
    """The threat, and then its barriers."""
    barriers = (_party(study, barrier, barrier_title(barrier)) for barrier in line.barriers)
    return [_party(study, line.threat, line.threat.title), *barriers]


def conflicts(study: Study, line: Line) -> dict[str, dict[str, str]]:
    """For each barrier: the threat and the earlier barriers that it is not independent of, each with the reason."""
    if not line.barriers:
        return {}
    (threat, *safeguards), earlier, found = parties(study, line), dict[str, Party](), {}
    for barrier, own in zip(line.barriers, safeguards, strict=True):
        reasons = {}
        if line.threat.key not in own.logic:
            reasons[line.threat.id] = against_cause(own.beyond(study, threat), threat.reliance)
        for name, other in earlier.items():
            reasons[name] = against_earlier(own.beyond(study, other), other.reliance, "barrier")
        found[barrier.id] = {name: reason for name, reason in reasons.items() if reason}
        earlier[barrier.id] = own
    return found


def uncredited(study: Study, line: Line) -> dict[str, str]:
    """The barriers that are not independent of the threat or of an earlier one that is credited, and why not."""
    found: dict[str, str] = {}
    for barrier, reasons in conflicts(study, line).items():
        if reason := next((reason for other, reason in reasons.items() if other not in found), ""):
            found[barrier] = reason
    return found
