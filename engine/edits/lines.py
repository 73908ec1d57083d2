"""Building a bow-tie as workshops draw it: threats, barriers on their lines, conditions and consequences."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from ..study.bow_ties import Barrier, BowTie, Branch, Chance, EndEvent, Outcome, Step
from ..study.care import Care
from ..study.fault_trees import Event, Gate
from ..study.keys import Path
from ..study.laws import Frequency, Probability
from ..study.lines import FAILS, Line, lines_of
from ..study.lopa import Layer
from ..study.parameters import Parameter
from ..study.records import Element
from ..study.register import Registered, Use
from ..study.schema import Study
from . import bow_ties
from .draft import StudyDraft, drafted, without_loose_nodes
from .elements import put
from .ids import fresh_id, ids_in
from .trees import develop, drafted_event, new_event, with_input, without_input

HELD = "Stopped"
"""Where a path ends when a barrier holds, until that is given a name."""
After = tuple[str, int] | EndEvent | None
"""A place after the top event: a barrier's id and one of its outcomes, or just before an end. None is the top event."""


def line_gate(draft: StudyDraft, threat: Event | Gate) -> Gate:
    """The gate of a line that has no barriers yet. It still has to be `put` in the draft."""
    line_id = draft.fresh_id("node", f"{threat.id[:24]} line")
    return Gate(id=line_id, name=f"{threat.title}: gets through", kind="and", inputs=(threat.id,), threat=threat.id)


def _line_gate(study: Study, threat: Event | Gate, *new: Element) -> Gate:
    draft = StudyDraft(study)
    draft.put(*new)
    return line_gate(draft, threat)


def new_threat(study: Study, model: BowTie, name: str) -> tuple[Event, Element]:
    """A frequency, unless the others are yearly probabilities."""
    top = study.node(model.initiator)
    has_causes = bool(top.inputs) if isinstance(top, Gate) else True
    is_chance = has_causes and model.initiator not in study.frequency_nodes
    return new_event(study, name, law=Probability() if is_chance or model.basis == "demand" else Frequency())


def add_threat(study: Study, model: BowTie, threat: Event | Gate, *new: Element) -> Study:
    if isinstance(top := study.node(model.initiator), Event):
        study = develop(study, top)
    top = study.find(Gate, model.initiator)
    if top.kind != "or":
        raise top.error("its causes are not separate lines", "Add this one in its fault tree.")
    if any(line.threat.id == threat.id for line in lines_of(study, model)):
        raise threat.error("it has a line already", "Add its barriers there.")
    line = _line_gate(study, threat, *new)
    return put(study, with_input(top, line.id), line, *new)


def with_line_gates(study: Study, gates: Iterable[tuple[str, Gate]]) -> Study:
    """Put each line's gate between a top event, given by its id, and a threat that had none. No result changes."""
    draft = StudyDraft(study)
    for top_id, gate in gates:
        top, threat = study.find(Gate, top_id).key, gate.threat
        if threat in draft.members(top, "inputs"):
            draft.put(gate.changed(inputs=(threat,)))
            draft.link(top, "inputs", gate.id, before=threat)
            draft.unlink(top, "inputs", threat)
    return draft.study


def add_preventive(study: Study, model: BowTie, line: Line, barrier_id: str, *new: Element) -> Study:
    if any(barrier.id == barrier_id for barrier in line.barriers):
        raise study.node(barrier_id).error("it is on this line already", "Name another.")
    if line.threat.id == model.initiator:
        raise line.threat.error("its causes are not separate lines", "Add the barrier in its fault tree.")
    if line.gate is None:
        gate = _line_gate(study, line.threat, *new)
        study = with_line_gates(study, [(model.initiator or "", gate)])
    else:
        inputs = (line.threat.id, *(one.id for one in line.barriers))
        gate = line.gate.changed(kind="and", inputs=inputs, condition=None, threat=line.threat.id)
    return put(study, with_input(gate, barrier_id), *new)


def remove_from_line(study: Study, model: BowTie, line: Line, barrier_id: str | None) -> Study:
    """A barrier, or else the whole line. What other lines use stays there."""
    if barrier_id and line.gate:
        gate = without_input(line.gate, barrier_id)
        return without_loose_nodes(study, put(study, gate if gate.condition else gate.changed(kind="and")))
    return without_loose_nodes(study, put(study, without_input(study.find(Gate, model.initiator), line.node.id)))


def steps_at(model: BowTie, after: After) -> list[Step]:
    if isinstance(after, EndEvent):
        return [step for step in model.steps() if step.branch.end == after.id]
    return [step for step in model.steps() if after == (step.barrier and (step.barrier.id, step.branch.outcome))]


def _with_fork(model: BowTie, after: After, barrier: Barrier, fork: Callable[[Branch], tuple[Branch, ...]]) -> BowTie:
    """`fork` gets what followed that place, and gives the new barrier's branches."""

    steps = steps_at(model, after)
    at = max((model.barriers.index(step.barrier) + 1 for step in steps if step.barrier), default=0)
    paths = {step.path for step in steps}

    def changed(branch: Branch, path: Path) -> Branch:
        if path in paths:
            return branch.changed(barrier=barrier.id, end=None, branches=fork(branch.changed(chance=None)))
        return branch.changed(branches=[changed(one, (*path, n)) for n, one in enumerate(branch.branches)])

    barriers = (*model.barriers[:at], barrier, *model.barriers[at:])
    return model.changed(barriers=barriers, start=changed(model.start, ()))


def _new_end(model: BowTie, name: str) -> EndEvent:
    return EndEvent(id=fresh_id(name, model.measure_keys(), "end"), name=name)


def new_barrier(model: BowTie, name: str, node_id: str, is_condition: bool = False) -> Barrier:
    names = ("No", "Yes") if is_condition else ("Holds", "Fails")
    outcomes = Outcome(name=names[0]), Outcome(name=names[1], chance=Chance(kind="node", node=node_id))
    barrier_id = fresh_id(name, {barrier.id for barrier in model.barriers}, "barrier")
    return Barrier(id=barrier_id, name=name, outcomes=outcomes, is_condition=is_condition)


def add_fork(
    study: Study, model: BowTie, after: After, barrier: Barrier, *new: Element, end: EndEvent | None = None
) -> Study:
    model, end = forked(model, after, barrier, end)
    study = bow_ties.store(study, model, *new)
    return study if barrier.is_condition else _with_zeros(study, study.find(BowTie, model.id), [end.id])


def forked(model: BowTie, after: After, barrier: Barrier, end: EndEvent | None = None) -> tuple[BowTie, EndEvent]:
    """What followed now follows the barrier's failure, or the condition's yes. The other outcome leads to the end."""
    name = f"No {barrier.title[:1].lower()}{barrier.title[1:]}" if barrier.is_condition else HELD
    end = end or _new_end(model, name)
    model = _with_fork(model, after, barrier, lambda sequel: (Branch(end=end.id), sequel.changed(outcome=1)))
    return model.changed(ends=tuple(dict.fromkeys((*model.ends, end)))), end


def unnamed_end(model: BowTie) -> EndEvent | None:
    """The one that a bow-tie starts with, until it is given a name or an amount."""
    return next((end for end in model.ends if end.name == bow_ties.UNNAMED_END and not end.consequences), None)


def add_consequence(study: Study, model: BowTie, after: After, name: str) -> Study:
    return bow_ties.store(study, *with_consequence(StudyDraft(study), model, after, name))


def with_consequence(draft: StudyDraft, model: BowTie, after: After, name: str) -> tuple[BowTie, Event, Element]:
    """A line of its own. How likely it is, against the others, is a new event whose number is still to be given."""
    event, parameter = drafted_event(draft, f"Leads to {name[:1].lower()}{name[1:]}")
    barrier, end = new_barrier(model, event.name, event.id, is_condition=True), _new_end(model, name)
    model = _with_fork(model, after, barrier, lambda sequel: (sequel.changed(outcome=0), Branch(outcome=1, end=end.id)))
    return model.changed(ends=(*model.ends, end)), event, parameter


def remove_consequence(study: Study, model: BowTie, end_id: str) -> Study:
    """With the barriers on its own stretch of line, and the condition that led there."""
    paths = [step.path for step in model.steps() if step.branch.end == end_id]
    steps = {step.path: step for step in model.steps()}
    path = paths[0] if len(paths) == 1 else ()
    while path and (barrier := steps[path].barrier) and not barrier.is_condition:
        path = path[:-1]
    if not path or len(fork := steps[path[:-1]].branch.branches) != 2:
        raise model.error("this consequence has no condition of its own to go with it", "Rename it instead.")
    other = fork[1 - path[-1]]
    model = bow_ties.with_branch(model, path[:-1], barrier=other.barrier, branches=other.branches, end=other.end)
    asked = {step.branch.barrier for step in model.steps()}
    return bow_ties.store(study, model.changed(barriers=[one for one in model.barriers if one.id in asked]))


def held_end(model: BowTie, barrier: Barrier) -> EndEvent | None:
    """Where the path ends if the barrier holds, if it always does."""
    forks = [step.branch for step in model.steps() if step.branch.barrier == barrier.id]
    ends = {fork.branches[1 - barrier.failing_branch(fork)].end if len(fork.branches) == 2 else None for fork in forks}
    return next((end for end in model.ends if ends == {end.id} and not barrier.is_condition), None)


def move_mitigating(study: Study, model: BowTie, barrier: Barrier, target: tuple[str, int]) -> Study:
    """To just before an earlier barrier, or just after a later one."""
    end, other = held_end(model, barrier), model.barrier(target[0])
    if end is None or not barrier.failure_node:
        raise model.error(
            f'"{barrier.title}" does not simply end its path', "Use Move earlier or Move later beside it."
        )
    rest, after = (
        model.without_barrier(barrier),
        target if model.barriers.index(other) > model.barriers.index(barrier) else None,
    )
    if after is None:
        step = next(step for step in rest.steps() if step.branch.barrier == other.id)
        after = (step.barrier.id, step.branch.outcome) if step.barrier else None
    return add_fork(study, rest, after, barrier, end=end)


def _with_zeros(study: Study, model: BowTie, end_ids: list[str]) -> Study:
    missing = {end.id: {one.id: 0.0 for one in model.categories if not end.amount(one.id)} for end in model.ends}
    for end_id in end_ids:
        study = with_amounts(study, study.find(BowTie, model.id), end_id, missing[end_id])
    return study


def with_amounts(study: Study, model: BowTie, end_id: str, amounts: Mapping[str, float]) -> Study:
    """By the category's id."""
    parameters, taken = [], ids_in(study, "parameter")
    for category in (category for category in model.categories if category.id in amounts):
        end = next(end for end in model.ends if end.id == end_id)
        held = end.amount(category.id)
        if held and sum(user.space != "alternative" for user, _ in study.index.users["parameter", held]) == 1:
            parameters.append(study.parameter(held).with_best(amounts[category.id]))
        elif not held or study.parameter(held).value != amounts[category.id]:
            name = f"{category.title}: {end.title}"
            parameters.append(
                Parameter(id=fresh_id(name, taken), name=name, value=amounts[category.id], unit=category.unit)
            )
            taken.add(parameters[-1].id)
            model = bow_ties.with_amount(model, end, category.id, parameters[-1].id)
    return bow_ties.store(study, model, *parameters) if parameters else study


def with_unstated_as_zero(study: Study, model: BowTie) -> tuple[Study, dict[str, list[str]]]:
    """For the ends that state some amount, and those where a barrier holds. Gives their names too, by category."""
    held = [held_end(model, barrier) for barrier in model.barriers]
    ends = [end for end in model.ends if end in held or end.consequences]
    short = {one.title: [end.title for end in ends if not end.amount(one.id)] for one in model.categories}
    zeroed = {title: list(dict.fromkeys(names)) for title, names in short.items() if names}
    return _with_zeros(study, model, [end.id for end in ends]), zeroed


def with_care(study: Study, barrier: Registered, care: Care, notes: str | None = None) -> Study:
    return drafted(study, lambda draft: give_care(draft, barrier, care, notes))


def give_care(draft: StudyDraft, barrier: Registered, care: Care, notes: str | None = None) -> None:
    """Give a barrier its care wherever it is used."""
    changes = {"care": None if care == Care() else care} | ({} if notes is None else {"notes": notes})
    for use in as_drafted(draft, barrier).uses:
        if isinstance(use.holder, Barrier):
            draft.put(bow_ties.with_barrier(draft.find(BowTie, use.model.id), use.holder.changed(**changes)))
        else:
            draft.put(use.holder.changed(**changes))


def as_drafted(draft: StudyDraft, barrier: Registered) -> Registered:
    """The same uses, each with its event, layer or barrier as the draft has it now."""

    def holder_now(use: Use) -> Event | Gate | Barrier | Layer:
        if isinstance(use.holder, Barrier):
            return draft.find(BowTie, use.model.id).barrier(use.holder.id)
        return draft.find(type(use.holder), use.holder.id)

    return replace(barrier, uses=tuple(replace(use, holder=holder_now(use)) for use in barrier.uses))


def failure_name(barrier_name: str) -> str:
    return barrier_name.removesuffix(FAILS) + FAILS
