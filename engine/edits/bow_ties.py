"""Building and changing event trees and bow-ties."""

from collections.abc import Callable, Iterator, Sequence

from ..study.bow_ties import Barrier, BowTie, Branch, Category, Chance, Consequence, EndEvent, Outcome, Step
from ..study.fault_trees import Event, Gate
from ..study.laws import Frequency
from ..study.lines import FAILS
from ..study.records import Element
from ..study.schema import Study
from .draft import StudyDraft, drafted, without_loose_nodes
from .elements import put
from .ids import fresh_id
from .knock_on import named_after
from .retyping import fresh_node_id
from .trees import drafted_event, new_event

Path = tuple[int, ...]
UNNAMED_END = "Consequence"


def add_bow_tie(study: Study, name: str, with_causes: bool) -> Study:
    return drafted(study, lambda draft: draft_bow_tie(draft, name, with_causes))


def draft_bow_tie(draft: StudyDraft, name: str, with_causes: bool) -> BowTie:
    """Without causes it is a plain event tree that starts from a frequency."""
    start = (
        [Gate(id=fresh_node_id(draft, name), name=name)] if with_causes else drafted_event(draft, name, law=Frequency())
    )
    model_id, end = draft.fresh_id("model", name, "bow_tie"), EndEvent(id="end", name=UNNAMED_END)
    model = BowTie(id=model_id, name=name, initiator=start[0].id, start=Branch(end=end.id), ends=(end,))
    draft.put(model, *start)
    return model


def store(study: Study, model: BowTie, *others: Element) -> Study:
    return store_all(study, [model], *others)


def store_all(study: Study, models: Sequence[BowTie], *others: Element) -> Study:
    """Put changed bow-ties in the study: open branches get end events, and what no path reaches any more goes."""
    finished = [with_ends_closed(model) for model in models]
    renamed = (element for model in finished for element in _following_names(study, model))
    return without_loose_nodes(study, put(study, *finished, *renamed, *_without_lost_plans(study, finished), *others))


def with_ends_closed(model: BowTie) -> BowTie:
    """Each open branch gets an end event, and the end events are those that are reached, from the top down."""
    ends = {end.id: end for end in model.ends}
    taken = set(model.measure_keys())

    def closed(branch: Branch) -> Branch:
        if branch.branches or branch.end:
            return branch
        end_id = fresh_id("end", taken)
        taken.add(end_id)
        ends[end_id] = EndEvent(id=end_id, name=f"End event {end_id.partition('_')[2] or 1}")
        return branch.changed(end=end_id)

    start = _mapped(model.start, closed)
    reached = dict.fromkeys(branch.end for branch in _branches(start) if branch.end)
    return model.changed(start=start, ends=tuple(ends[end_id] for end_id in reached))


def _without_lost_plans(study: Study, models: Sequence[BowTie]) -> Iterator[Element]:
    barriers = {model.id: {barrier.id for barrier in model.barriers} for model in models}
    for alternative in study.alternatives:
        kept = [
            part for part in alternative.parts if part.model not in barriers or part.barrier in barriers[part.model]
        ]
        if len(kept) < len(alternative.parts):
            yield alternative.changed(parts=kept)


def _following_names(study: Study, model: BowTie) -> Iterator[Element]:
    """An end event's amounts and a barrier's failure are named for them, and follow when they are renamed."""
    before = study.index.elements.get(model.key)
    if not isinstance(before, BowTie):
        return
    titles = {end.id: end.title for end in model.ends}
    for end in before.ends:
        if titles.get(end.id, end.title) != end.title:
            amounts = [study.parameter(entry.amount) for entry in end.consequences if entry.amount]
            yield from named_after(amounts, end.title, titles[end.id])
    titles = {barrier.id: barrier.title for barrier in model.barriers}
    for barrier in before.barriers:
        if titles.get(barrier.id, barrier.title) != barrier.title:
            events = [study.node(outcome.chance.node) for outcome in barrier.outcomes if outcome.chance.node]
            suffix = "" if barrier.is_condition else FAILS
            yield from named_after(events, barrier.title + suffix, titles[barrier.id] + suffix)


def _branches(branch: Branch) -> Iterator[Branch]:
    yield branch
    for after in branch.branches:
        yield from _branches(after)


def _mapped(branch: Branch, change: Callable[[Branch], Branch]) -> Branch:
    """Apply a change to every branch, from the ends back to the start."""
    return change(branch.changed(branches=tuple(_mapped(after, change) for after in branch.branches)))


def with_branch(model: BowTie, path: Path, **changes: object) -> BowTie:
    def descend(branch: Branch, rest: Path) -> Branch:
        if not rest:
            return branch.changed(**changes)
        branches = list(branch.branches)
        branches[rest[0]] = descend(branches[rest[0]], rest[1:])
        return branch.changed(branches=tuple(branches))

    return model.changed(start=descend(model.start, path))


def with_barrier(model: BowTie, barrier: Barrier) -> BowTie:
    return model.changed(barriers=tuple(barrier if other.id == barrier.id else other for other in model.barriers))


def with_role(barrier: Barrier, is_condition: bool) -> Barrier:
    """A condition says yes or no, where a barrier fails or holds."""
    names = {"Holds": "No", "Fails": "Yes"} if is_condition else {"No": "Holds", "Yes": "Fails"}
    outcomes = [outcome.changed(name=names.get(outcome.name, outcome.name)) for outcome in barrier.outcomes]
    return barrier.changed(is_condition=is_condition, outcomes=outcomes)


def with_end(model: BowTie, end: EndEvent) -> BowTie:
    return model.changed(ends=tuple(end if other.id == end.id else other for other in model.ends))


def with_amount(model: BowTie, end: EndEvent, category: str, parameter: str | None) -> BowTie:
    others = (entry for entry in end.consequences if entry.category != category)
    return with_end(model, end.changed(consequences=(*others, Consequence(category=category, amount=parameter))))


def _forked(leaf: Branch, barrier: Barrier) -> Branch:
    """The leaf's end event moves to the last outcome: until now nothing on this path held."""
    last = len(barrier.outcomes) - 1
    branches = tuple(Branch(outcome=n, end=leaf.end if n == last else None) for n in range(last + 1))
    return leaf.changed(end=None, barrier=barrier.id, branches=branches)


def new_barrier(study: Study, model: BowTie, name: str, failure: float | None = None) -> tuple[Barrier, Event, Element]:
    """A barrier that holds or fails, with the event of its failure and that event's parameter."""
    event, parameter = new_event(study, f"{name} fails", failure)
    outcomes = Outcome(name="Holds"), Outcome(name="Fails", chance=Chance(kind="node", node=event.id))
    barrier_id = fresh_id(name, {barrier.id for barrier in model.barriers}, "barrier")
    return Barrier(id=barrier_id, name=name, outcomes=outcomes), event, parameter


def add_barrier(study: Study, model: BowTie, name: str, failure: float | None = None) -> Study:
    """Add a last barrier, asked on every path that has not been ended early."""
    barrier, event, parameter = new_barrier(study, model, name, failure)
    leaves = [step for step in model.steps() if not step.branch.branches]
    open_leaves = [step for step in leaves if not barriers_after(model, step)] or leaves
    model = model.changed(barriers=(*model.barriers, barrier))
    for step in open_leaves:
        model = ask(model, step, barrier)
    return store(study, model, event, parameter)


def barriers_after(model: BowTie, step: Step) -> tuple[Barrier, ...]:
    return model.barriers[model.barriers.index(step.barrier) + 1 :] if step.barrier else model.barriers


def ask(model: BowTie, step: Step, barrier: Barrier) -> BowTie:
    """Continue a branch that ends, with a later barrier."""
    return with_branch(model, step.path, end=None, barrier=barrier.id, branches=_forked(step.branch, barrier).branches)


def end_early(model: BowTie, step: Step) -> BowTie:
    return with_branch(model, step.path, barrier=None, branches=(), end=None)


def add_outcome(study: Study, model: BowTie, barrier: Barrier, name: str) -> Study:
    """With three or more outcomes each has a plain probability, and one takes the rest.

    An outcome given by a simple event keeps that event's number. If one is given by more than that, the new outcome
    becomes an event as well, and of two that both occur the first listed is taken.
    """
    chances = [branch.chance for branch in _branches(model.start) if branch.chance]
    outcomes = [outcome.changed(chance=_as_share(study, outcome.chance)) for outcome in barrier.outcomes]
    new: tuple[Element, ...] = ()
    if chances or any(outcome.chance.by_node for outcome in outcomes):
        outcomes = list(barrier.outcomes)
    if any(outcome.chance.by_node for outcome in outcomes):
        new = new_event(study, f"{barrier.title}: {name}")
    chance = Chance(kind="node", node=new[0].id) if new else Chance(kind="share")

    def widened(branch: Branch) -> Branch:
        extra = (Branch(outcome=len(outcomes)),) if branch.barrier == barrier.id else ()
        return branch.changed(branches=branch.branches + extra)

    model = with_barrier(model, barrier.changed(outcomes=(*outcomes, Outcome(name=name, chance=chance))))
    return store(study, model.changed(start=_mapped(model.start, widened)), *new)


def _as_share(study: Study, chance: Chance) -> Chance:
    if chance.kind != "node" or chance.negated or chance.node is None:
        return chance
    node = study.node(chance.node)
    if isinstance(node, Gate) or node.law.kind != "probability" or len(study.index.users[node.key]) > 1:
        return chance
    if any(forced.node == node.id for forced in study.forced):
        return chance
    return Chance(kind="share", share=node.law.probability)


def remove_outcome(model: BowTie, barrier: Barrier, position: int) -> BowTie:
    def narrowed(branch: Branch) -> Branch:
        if branch.barrier != barrier.id:
            return branch
        kept = (after for after in branch.branches if after.outcome != position)
        return branch.changed(branches=tuple(a.changed(outcome=a.outcome - (a.outcome > position)) for a in kept))

    outcomes = barrier.outcomes[:position] + barrier.outcomes[position + 1 :]
    return with_barrier(model, barrier.changed(outcomes=outcomes)).changed(start=_mapped(model.start, narrowed))


def give_own_chance(study: Study, model: BowTie, step: Step) -> Study:
    """Let a branch have a probability of its own on this path. It starts empty."""
    if not step.chance.by_node:
        return store(study, with_branch(model, step.path, chance=Chance(kind="share")))
    event, parameter = new_event(study, f"{study.node(step.chance.node).title} (on this path)")
    return store(study, with_branch(model, step.path, chance=step.chance.changed(node=event.id)), event, parameter)


def add_category(model: BowTie, name: str, unit: str) -> BowTie:
    category = Category(id=fresh_id(name, model.measure_keys(), "loss"), name=name, unit=unit)
    return model.changed(categories=(*model.categories, category))


def remove_category(model: BowTie, category: Category) -> BowTie:
    return model.changed(
        categories=tuple(other for other in model.categories if other.id != category.id),
        ends=tuple(
            end.changed(consequences=tuple(entry for entry in end.consequences if entry.category != category.id))
            for end in model.ends
        ),
    )
