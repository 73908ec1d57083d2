"""Independence along a threat's line: the same rule as for a LOPA's layers."""

from ...study.fault_trees import Event, Gate
from ...study.lines import Line, barrier_title
from ...study.schema import Study
from ...study.tags import Equipped, same_words
from ..independence import Party, against_cause, against_earlier


def _party(study: Study, node: Event | Gate, title: str) -> Party:
    namesakes = [one for one in (*study.layers, *study.causes) if same_words(one.name, title)]
    return Party.of(study, title, namesakes or [Equipped(name=title)], [node.key])


def uncredited(study: Study, line: Line) -> dict[str, str]:
    """The barriers that are not independent of the threat or of an earlier one, each with the reason."""
    if not line.barriers:
        return {}
    threat, credited, found = _party(study, line.threat, line.threat.title), list[Party](), {}
    for barrier in line.barriers:
        own = _party(study, barrier, barrier_title(barrier))
        reasons = [
            against_cause(own.beyond(study, threat), threat.reliance) if own.logic.isdisjoint({line.threat.key}) else ""
        ]
        reasons += [against_earlier(own.beyond(study, other), other.reliance, "barrier") for other in credited]
        if any(reasons):
            found[barrier.id] = next(filter(None, reasons))
        else:
            credited.append(own)
    return found
