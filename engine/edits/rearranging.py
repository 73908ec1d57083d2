"""Edits that move parts of a tree about."""

from ..study.bow_ties import Barrier, BowTie, Branch
from ..study.equipped import Equipped
from ..study.fault_trees import Event, Gate
from ..study.records import Element, Key, retargeted
from ..study.schema import Study
from .elements import fresh_id, ids_in, put
from .trees import attach, detach, new_node_id


def insert_gate_above(study: Study, node: Event | Gate, name: str) -> Study:
    """Every gate and model that used the node now uses a new OR gate over it."""
    gate = Gate(id=new_node_id(study, name), name=name, inputs=(node.id,))
    users = (user for user in study.index.used_by(node.key) if user.space in ("node", "model"))
    moved = (
        retargeted(user, lambda space, target: gate.id if (space, target) == node.key else target) for user in users
    )
    return put(study, gate, *filter(None, moved))


def move(study: Study, node_id: str, source: str, target: str) -> Study:
    study = attach(study, study.find(Gate, target), node_id)
    return detach(study, study.find(Gate, source), node_id)


def duplicate(study: Study, node: Event | Gate, parent: Gate) -> Study:
    """Add an independent copy of a branch beside it. What the branch shares with the rest of the study stays shared."""
    copied: dict[Key, str] = {}
    taken = ids_in(study, "node") | ids_in(study, "parameter")
    for key in reversed(study.index.below([node.key])):
        users = (user.key for user in study.index.used_by(key) if user.space in ("node", "model"))
        if key == node.key or (key[0] != "model" and all(user in copied for user in users)):
            copied[key] = fresh_id(key[1], taken)
            taken.add(copied[key])
    copies: list[Element] = []
    for key, new_id in reversed(copied.items()):
        original = study.index.elements[key]
        copy = retargeted(original, lambda space, target: copied.get((space, target), target)) or original
        # A copy is another barrier, though it may rely on the same equipment.
        copy = copy.changed(one_with="") if isinstance(copy, Equipped) else copy
        copies.append(copy.changed(id=new_id, name=f"{original.title} (copy)"))
    return put(study, parent.changed(inputs=(*parent.inputs, copied[node.key])), *copies)


def swap_barriers(model: BowTie, position: int) -> BowTie:
    """Exchange a barrier with the next one. Every combination of outcomes keeps its end event, so no result changes."""
    first, second = model.barriers[position : position + 2]

    def swapped(branch: Branch) -> Branch:
        asked = [after for after in branch.branches if after.barrier == second.id]
        if branch.barrier != first.id or not asked:
            return branch.changed(branches=tuple(map(swapped, branch.branches)))
        if not all(_is_plain(after, second) for after in asked):
            raise model.error(
                f'"{second.title}" has a probability of its own after "{first.title}", so it cannot be asked first',
                "Let those branches use the barrier's probability.",
            )
        turned = []
        for outcome in range(len(second.outcomes)):
            forks = tuple(
                after.branches[outcome].changed(outcome=after.outcome, chance=after.chance) if after in asked else after
                for after in branch.branches
            )
            turned.append(_without_needless_fork(Branch(outcome=outcome, barrier=first.id, branches=forks), first))
        return branch.changed(barrier=second.id, branches=tuple(turned))

    barriers = (*model.barriers[:position], second, first, *model.barriers[position + 2 :])
    return model.changed(barriers=barriers, start=swapped(model.start))


def _is_plain(branch: Branch, barrier: Barrier) -> bool:
    """Whether a fork has all its barrier's outcomes, with their own chances, and those cover everything."""
    standard = [(n, None) for n in range(len(barrier.outcomes))]
    covers = any(outcome.chance.kind == "rest" for outcome in barrier.outcomes)
    return covers and [(after.outcome, after.chance) for after in branch.branches] == standard


def _without_needless_fork(branch: Branch, barrier: Barrier) -> Branch:
    sequels = {after.changed(outcome=branch.outcome) for after in branch.branches}
    return sequels.pop() if len(sequels) == 1 and _is_plain(branch, barrier) else branch


def reordered(study: Study, gate: Gate, node_id: str, onto: str) -> Study:
    """One input takes another's place among a gate's inputs."""
    if not {node_id, onto} <= set(gate.inputs):
        return study
    inputs = [one for one in gate.inputs if one != node_id]
    inputs.insert(gate.inputs.index(onto), node_id)
    return put(study, gate.changed(inputs=inputs))
