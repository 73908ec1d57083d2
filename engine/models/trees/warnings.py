"""What a reader of any tree's results should know about how time and dependence were treated."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...digits import format_given, format_number
from ...study.laws import HOURS_PER_YEAR, Values
from ...study.records import Model
from ...study.schema import Study
from ..concerns import Concern
from .circuit import TreeLogic
from .schedules import MOST_TESTS
from .starts import Starts
from .timeline import Timeline

_NOTABLE_SHARE_OF_TIME = 0.02
LARGE_YEARLY_CHANCE = 0.1
"""Above it, the frequency is over 5 % higher than the chance."""


def tree_warnings(model: Model, tree: TreeLogic, timeline: Timeline, starts: Starts, values: Values) -> Iterator[str]:
    for words in (*_starts(tree.study, starts), *_drifting_tests(timeline, values), *_interventions(tree)):
        yield f"{model.place}: {words}"


def tree_concerns(
    model: Model, tree: TreeLogic, timeline: Timeline, starts: Starts, values: Values
) -> Iterator[Concern]:
    for concern in (
        *_chances_as_frequencies(model, tree.study, starts, values),
        *_own_test_intervals(tree.study, timeline),
        *_phi_totals(tree, values),
    ):
        yield replace(concern, finding=f"{model.place}: {concern.finding}")


def _starts(study: Study, starts: Starts) -> Iterator[str]:
    mission = f"the {format_given(study.mission_time)} hours that the study covers (its operating period)"
    for node in map(study.node, sorted(starts.once_a_mission)):
        yield (
            f'"{node.title}" starts it at its chance within {mission}, spread evenly over them. '
            "Nothing behind it is repaired meanwhile."
        )
    for event in map(study.event, sorted(starts.instants)):
        if event.law.timed and study.mission_time != HOURS_PER_YEAR:
            yield f'"{event.title}" starts it at its mean failure rate a year, not with its probability over {mission}.'


def _chances_as_frequencies(model: Model, study: Study, starts: Starts, values: Values) -> Iterator[Concern]:
    if starts.obstacle:
        finding = (
            "a threat with a failure rate counts here by its chance of failing within a year, which is too low for "
            f"a frequent one: {starts.obstacle.cause}."
        )
        yield Concern("no frequency", (model.key,), finding, starts.obstacle.cure)
    for event in map(study.event, sorted(starts.instants)):
        if not event.law.timed and (chance := event.law.chance(values, study.mission_time)[0]) > LARGE_YEARLY_CHANCE:
            finding = f'the probability of "{event.title}", {format_number(chance, 3)}, is taken as a frequency.'
            yield Concern("chance as frequency", (event.key,), finding, "Give it as one.", f"{chance:.1g}")
    threats = {gate.threat for gate in study.gates if gate.id in starts.nodes} if starts.lasting else set()
    is_alone = len(starts.lasting | starts.instants) < 2 and not study.frequency_nodes
    for event in map(study.event, sorted(starts.lasting & threats) if not is_alone else ()):
        if (share := event.law.chance(values, math.inf)[0]) > _NOTABLE_SHARE_OF_TIME:
            finding = (
                f'"{event.title}" stays failed for {100 * share:.0f} % of the time. If it got through, the top event '
                "is taken to last that long, and other threats are not counted meanwhile."
            )
            yield Concern(
                "lasting threat", (event.key,), finding, "If it is put right at once, give it as a frequency."
            )


def _drifting_tests(timeline: Timeline, values: Values) -> Iterator[str]:
    if drifting := timeline.drifting(values):
        yield (
            f"tests every {' and '.join(f'{format_number(hours, 8)}' for hours in drifting[:3])} hours have "
            "no common period within "
            f"{MOST_TESTS:,} tests, so they are taken to drift evenly against each other."
        )


def _own_test_intervals(study: Study, timeline: Timeline) -> Iterator[Concern]:
    names = dict.fromkeys(test.interval for test in timeline.tested.values())
    intervals = [study.parameter(name) for name in names if isinstance(name, str)]
    uncertain = [interval for interval in intervals if interval.family()]
    if uncertain and len(intervals) > 1:
        yield Concern(
            "own test interval",
            (uncertain[0].key,),
            f'the test interval "{uncertain[0].title}" has a range of its own, so in trials its tests drift against '
            "the others, which is better than falling together.",
            "If they are done together, share one interval.",
        )


def _interventions(tree: TreeLogic) -> Iterator[str]:
    for forced in tree.study.forced:
        if forced.occurs and forced.node in tree.nodes and (group := tree.groups.get(forced.node)):
            yield (
                f'taking "{tree.study.node(forced.node).title}" as failed is an intervention, like switching it off: '
                f'the others of "{group.title}" keep their probabilities. Finding it failed would make a common cause '
                "likelier, and the result higher. For that, mark it as observed."
            )


def _phi_totals(tree: TreeLogic, values: Values) -> Iterator[Concern]:
    for group in {tree.groups[node].id: tree.groups[node] for node in tree.nodes if node in tree.groups}.values():
        if group.method == "phi":
            count = len(group.members)
            total = sum(math.comb(count - 1, others) * values[factor][0] for others, factor in enumerate(group.factors))
            if total > 1.001:
                yield Concern(
                    "phi factors",
                    (group.key, *(("node", member) for member in group.members)),
                    f'each phi factor of "{group.title}" is for one particular set of members, so a member fails '
                    f"{format_number(total, 3)} times as often as its stated probability.",
                    "Alpha factors keep that total.",
                )
