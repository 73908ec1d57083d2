"""A ready pattern for duty and standby, or for k of n. It builds an ordinary fault tree."""

from dataclasses import dataclass

from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree, Gate
from ..study.laws import Probability, Repairable
from ..study.parameters import Parameter
from ..study.schema import Study
from .draft import StudyDraft
from .retyping import fresh_node_id

_MOST_UNITS = 26


@dataclass(frozen=True)
class Redundancy:
    """Like units, of which some are needed. Times are in hours."""

    unit: str
    installed: int
    needed: int
    time_between_failures: float
    repair_time: float
    fails_to_start: float | None = None
    """Of a standby. Without it, all the units run."""


def add_redundancy(study: Study, name: str, pattern: Redundancy) -> Study:
    """The top is an OR gate, so that other causes of an outage can be added under it. Like units share their inputs."""
    if not 1 <= pattern.needed <= pattern.installed <= _MOST_UNITS:
        cause = f"{pattern.needed} of {pattern.installed} cannot be"
        raise BowknotError("Units needed", cause, f"Need at least 1, and no more than are there: up to {_MOST_UNITS}.")
    if not pattern.time_between_failures > 0:
        raise BowknotError("MTBF", "it is not above zero", "Enter a time, such as 2 years.")
    draft = StudyDraft(study)

    def number(label: str, value: float, unit: str) -> str:
        draft.put(parameter := draft.new(Parameter, f"{pattern.unit}: {label}", value=value, unit=unit))
        return parameter.id

    def node(sort: type[Event] | type[Gate], title: str, **fields: object) -> str:
        draft.put(made := sort.made({"id": fresh_node_id(draft, title), "name": title, **fields}))
        return made.id

    rate = number("failure rate", 1 / pattern.time_between_failures, "per hour")
    running = Repairable(rate=rate, repair_time=number("mean repair time", pattern.repair_time, "hours"))
    has_standby = pattern.fails_to_start is not None and pattern.installed > pattern.needed
    starting = number("fails to start", pattern.fails_to_start or 0, "probability") if has_standby else None
    units = []
    for position in range(pattern.installed):
        title = f"{pattern.unit} {chr(ord('A') + position)}"
        failure = node(Event, f"{title} fails", law=running)
        if has_standby and position >= pattern.needed:
            no_start = node(Event, f"{title} fails to start", law=Probability(probability=starting))
            failure = node(Gate, f"{title} is not available", inputs=(no_start, failure))
        units.append(failure)
    too_many = pattern.installed - pattern.needed + 1
    vote = {"kind": "and"} if pattern.needed == 1 else {"kind": "at_least", "k": too_many} if too_many > 1 else {}
    shortage = f"No {pattern.unit} runs" if pattern.needed == 1 else f"{pattern.unit}: fewer than {pattern.needed} run"
    short = node(Gate, shortage, inputs=units, **vote)
    top = node(Gate, name, inputs=(short,))
    draft.put(FaultTree(id=draft.fresh_id("model", name, "tree"), name=name, top=top, gives_availability=True))
    return draft.study
