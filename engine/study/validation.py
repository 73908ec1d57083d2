"""What makes a study invalid, and what only leaves it unfinished."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .bow_ties import BowTie
from .errors import Problem
from .fault_trees import Event, Gate
from .laws import Frequency
from .meanings import Meaning, Meanings
from .parameters import Parameter
from .records import Element, marked_fields

if TYPE_CHECKING:
    from .lookup import Lookup
    from .schema import Study


def faults(study: "Study") -> Iterator[Problem]:
    yield from faults_among(study, list(study.elements()))
    pairs = [frozenset((entry.first, entry.second)) for entry in study.correlations]
    times_given = Counter(pairs)
    for entry, pair in zip(study.correlations, pairs, strict=True):
        if len(pair) == 1 or times_given[pair] > 1:
            names = " with ".join(f'"{study.parameter(name).title}"' for name in (entry.first, entry.second))
            yield Problem("Correlations", f"{names} is given twice or is one input", "Give each pair of inputs once.")
    if study.matrix:
        yield from (Problem("Risk matrix", *fault[:2]) for fault in study.matrix.faults())


def faults_among(study: "Lookup", elements: Sequence[Element]) -> Iterator[Problem]:
    """The faults that these elements have of their own, and those of the parameters among them in any of their uses."""
    for parameter in elements:
        if isinstance(parameter, Parameter):
            yield from _range_faults(study, parameter)
    for element in elements:
        for fault in element.faults(study):
            yield element.problem(*fault)
    yield from _repeated_members(elements)


def _repeated_members(elements: Sequence[Element]) -> Iterator[Problem]:
    """A component or a cause that is listed twice would silently count twice."""
    for element in elements:
        if element.space not in ("parameter", "node", "group"):
            for field, ref in marked_fields(type(element)).items():
                if isinstance(held := getattr(element, field), tuple) and len(set(held)) < len(held):
                    twice = Counter(held).most_common(1)[0][0]
                    yield element.problem(f'it lists the {ref.label} "{twice}" twice', "Keep one.")


def _range_faults(study: "Lookup", parameter: Parameter) -> Iterator[Problem]:
    best = None if parameter.set_as == "times" else parameter.value
    stated = (("", best), ("low ", parameter.low), ("high ", parameter.high))
    for user, ref in study.index.uses(parameter.key):
        for which, value in stated:
            if value is not None and (fault := ref.domain.fault(value)):
                named = "" if parameter.id == user.id else f' ("{parameter.title}")'
                yield user.problem(f"{which}{ref.label} {value:.15g}{named} {fault}", ref.domain.cure)
                return
        if ref.domain.ends_only and parameter.shape:
            yield user.problem(f"its {ref.label} has an uncertainty", ref.domain.cure)


def missing(study: "Study") -> Iterator[Problem]:
    """What has still to be entered."""
    for element, ref in study.index.blanks:
        yield element.problem(f"its {ref.label} is missing", "Enter it." if ref.space == "parameter" else "Choose one.")
    for parameter in study.parameters:
        if parameter.value is None and not parameter.derived:
            for user, ref in study.index.users.get(parameter.key, ()):
                if user.space != "alternative":
                    named = "" if parameter.id == user.id else f' ("{parameter.title}")'
                    yield user.problem(f"its {ref.label}{named} has no value", "Enter it.")
    for element in study.elements():
        for gap in element.gaps(study):
            yield element.problem(*gap)


def frequency_nodes(study: "Study") -> frozenset[str]:
    """The events and gates whose value is a frequency rather than a probability."""
    found = {event.id for event in study.events if isinstance(event.law, Frequency)}
    if found:
        for gate in _gates_bottom_up(study):
            if not found.isdisjoint(gate.children):
                found.add(gate.id)
    return frozenset(found)


def _gates_bottom_up(study: "Study") -> list[Gate]:
    return sorted(study.gates, key=lambda gate: study.index.rank[gate.key])


def dimension_gaps(study: "Study") -> Iterator[Problem]:
    """Where frequencies and probabilities are joined in a way that has no meaning."""
    for starts in study.starts.values():
        yield from starts.problems
    frequencies = study.frequency_nodes
    if not frequencies:
        return
    yearly = (model.initiator for model in study.models_of(BowTie) if model.basis == "year" and model.initiator)
    threats = study.meanings.threats_of(yearly)
    # Two events are enough to tell whether the instants under two inputs can differ.
    instants: dict[str, list[str]] = {event.id: [event.id] for event in study.events if _is_instant(event)}
    for gate in _gates_bottom_up(study):
        if gate.id not in frequencies:
            continue
        below = [instants[child] for child in gate.children if instants.get(child)]
        instants[gate.id] = list(dict.fromkeys(event for events in below for event in events))[:2]
        others = [child for child in gate.children if child not in frequencies]
        if gate.kind in ("or", "noisy_or"):
            are_threats = gate.id in threats and gate.kind == "or"
            meanings = Meanings(study, study.meanings.threats_of(others)) if are_threats else study.meanings
            others = [child for child in others if meanings.of(child) != Meaning.FAILURE]
        plain = others[0] if others else None
        if gate.kind in ("not", "xor"):
            yield gate.problem("a frequency cannot pass a NOT or XOR gate", "Use probabilities below it.")
        elif gate.leak:
            yield gate.problem("a leak is a probability, and cannot be added to a frequency", "Add an event instead.")
        elif plain and gate.kind in ("or", "noisy_or", "at_least"):
            yield gate.problem(
                f'it mixes frequencies with the probability "{study.node(plain).title}"',
                "Make all its inputs frequencies or all probabilities, or join them with AND.",
            )
        elif gate.kind not in ("or", "noisy_or") and gate.k != 1 and len(below) > 1 and len(instants[gate.id]) > 1:
            first, second = (study.node(event).title for event in instants[gate.id])
            yield gate.problem(
                f'the frequencies "{first}" and "{second}" can only coincide if they last some time',
                "Give them durations, or make one a probability.",
            )
    for model in study.models:
        if isinstance(model, BowTie):
            for node in dict.fromkeys(step.chance.node for step in model.steps()):
                if node in frequencies:
                    yield model.problem(
                        f'a barrier is given by the frequency "{study.node(node).title}"',
                        "A barrier needs a probability of failing on demand.",
                    )
    for forced in study.forced:
        if forced.occurs and forced.node in frequencies:
            yield study.node(forced.node).problem("a frequency cannot be made certain", "Change its value instead.")


def _is_instant(event: Event) -> bool:
    return isinstance(event.law, Frequency) and event.law.duration is None
