"""What a reader of any tree's results should know about how time and dependence were treated."""

from collections.abc import Iterator
from math import comb

from ...study.fault_trees import Gate
from ...study.laws import HOURS_PER_YEAR, Values
from ...study.records import Model
from .circuit import TreeLogic
from .meanings import Meaning, meanings_in
from .schedules import MOST_TESTS
from .starts import Starts
from .timeline import Timeline


def tree_warnings(model: Model, tree: TreeLogic, timeline: Timeline, starts: Starts, values: Values) -> Iterator[str]:
    for words in (
        *_starts(tree, starts, values),
        *_tests(tree, timeline, values),
        *_interventions(tree),
        *_phi_totals(tree, values),
    ):
        yield f"{model.place}: {words}"


def _starts(tree: TreeLogic, starts: Starts, values: Values) -> Iterator[str]:
    study = tree.study
    if starts.obstacle:
        yield (
            "a threat with a failure rate counts here by its chance of failing within the year, which is too low for "
            f"a frequent one: {starts.obstacle.cause}. {starts.obstacle.cure}"
        )
    for event in map(study.event, sorted(starts.instants)):
        if event.law.timed and study.mission_time != HOURS_PER_YEAR:
            yield (
                f'"{event.title}" starts it at its mean failure rate per year, not with its probability over the '
                f"{study.mission_time:,g} hours that the study covers (its mission time)."
            )
        elif not event.law.timed and (chance := event.law.chance(values, study.mission_time)[0]) > 0.1:
            yield f'the probability of "{event.title}", {chance:.3g}, is taken as a frequency. Give it as one.'
    for gate in (node for node in map(study.node, sorted(starts.nodes)) if isinstance(node, Gate)):
        if gate.kind == "and" and not gate.is_line and meanings_in(study).of(gate.id) == Meaning.FAILURE:
            for other in (study.node(child) for child in gate.inputs if child not in starts.nodes):
                if meanings_in(study).of(other.id) == Meaning.YEARLY:
                    yield (
                        f'"{gate.title}" is counted each time that its equipment fails, with "{other.title}" as a '
                        "condition. If that is the demand instead, give it as a frequency."
                    )


def _tests(tree: TreeLogic, timeline: Timeline, values: Values) -> Iterator[str]:
    if drifting := timeline.drifting(values):
        yield (
            f"tests every {' and '.join(f'{hours:,.8g}' for hours in drifting[:3])} hours have no common period within "
            f"{MOST_TESTS:,} tests, so they are taken to drift evenly against each other."
        )
    names = dict.fromkeys(test.interval for test in timeline.tested.values())
    intervals = [tree.study.parameter(name) for name in names if isinstance(name, str)]
    uncertain = [interval for interval in intervals if interval.family()]
    if uncertain and len(intervals) > 1:
        yield (
            f'the test interval "{uncertain[0].title}" has a range of its own, so in trials its tests drift against '
            "the others, which is better than falling together. If they are done together, share one interval."
        )


def _interventions(tree: TreeLogic) -> Iterator[str]:
    for forced in tree.study.forced:
        if forced.occurs and forced.node in tree.nodes and (group := tree.groups.get(forced.node)):
            yield (
                f'taking "{tree.study.node(forced.node).title}" as failed is an intervention, like switching it off: '
                f'the others of "{group.title}" keep their probabilities. Finding it failed would make a common cause '
                "likelier, and the result higher. For that, mark it as observed."
            )


def _phi_totals(tree: TreeLogic, values: Values) -> Iterator[str]:
    for group in {tree.groups[node].id: tree.groups[node] for node in tree.nodes if node in tree.groups}.values():
        if group.method == "phi":
            count = len(group.members)
            total = sum(comb(count - 1, others) * values[factor][0] for others, factor in enumerate(group.factors))
            if total > 1.001:
                yield (
                    f'each phi factor of "{group.title}" is for one particular set of members, so a member fails '
                    f"{total:.3g} times as often as its stated probability. Alpha factors keep that total."
                )
