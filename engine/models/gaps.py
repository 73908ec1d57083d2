"""What keeps a model from giving results: what is missing, and what is joined in a way that has no meaning."""

from collections.abc import Iterator

from ..cached import kept_with_argument
from ..study.bow_ties import BowTie
from ..study.errors import Problem
from ..study.fault_trees import Event
from ..study.laws import Frequency
from ..study.schema import Study
from .trees.meanings import Meaning, Meanings, meanings_in
from .trees.starts import starts_in


@kept_with_argument
def gaps_in(study: Study) -> tuple[Problem, ...]:
    without_starts = (problem for starts in starts_in(study).values() for problem in starts.problems)
    return tuple(dict.fromkeys((*study.missing, *without_starts, *_misused_frequencies(study))))


def _misused_frequencies(study: Study) -> Iterator[Problem]:
    frequencies = study.frequency_nodes
    if not frequencies:
        return
    yearly = (model.initiator for model in study.models_of(BowTie) if model.basis == "year" and model.initiator)
    threats = meanings_in(study).threats_of(yearly)
    # Two events are enough to tell whether the instants under two inputs can differ.
    instants: dict[str, list[str]] = {event.id: [event.id] for event in study.events if _is_instant(event)}
    for gate in study.gates_bottom_up():
        if gate.id not in frequencies:
            continue
        below = [instants[child] for child in gate.children if instants.get(child)]
        instants[gate.id] = list(dict.fromkeys(event for events in below for event in events))[:2]
        others = [child for child in gate.children if child not in frequencies]
        if gate.kind in ("or", "noisy_or"):
            are_threats = gate.id in threats and gate.kind == "or"
            meanings = Meanings(study, meanings_in(study).threats_of(others)) if are_threats else meanings_in(study)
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
