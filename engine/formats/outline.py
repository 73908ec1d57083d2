"""A fault tree from an indented outline."""

import re
from dataclasses import dataclass, field

from ..edits.draft import StudyDraft
from ..edits.retyping import fresh_node_id
from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree, Gate
from ..study.laws import Frequency, Probability
from ..study.parameters import Parameter
from ..study.records import Element
from ..study.schema import Study
from ..suggest.words import plain_words
from .law_text import names_a_law, read_law
from .quantities import is_rate, read_quantity

_GATES = ("and", "or", "not", "xor", "inhibit", "noisy_or", "noisy_and")
_VOTE = re.compile(r"(\d{1,6}) of (n|\d{1,6})")


@dataclass
class _Line:
    id: str
    name: str
    place: str
    given: str = ""
    inputs: list[str] = field(default_factory=list)

    @property
    def is_gate(self) -> bool:
        return names_a_gate(self.given)


def names_a_gate(text: str) -> bool:
    kind = " ".join(text.lower().split())
    return kind.replace(" ", "_") in _GATES or bool(_VOTE.fullmatch(kind))


def split_line(words: str) -> tuple[str, str]:
    """ "Pump A fails = 5%" as its name and what it is given as."""
    name, _, given = words.rpartition("=") if "=" in words else (words, "", "")
    if name.rstrip().endswith("=") and given.strip():
        return name.rstrip()[:-1].strip(), f"={given.strip()}"
    return name.strip(), given.strip()


def with_outline(study: Study, outline: str) -> Study:
    """Add the fault tree in lines of `Name = AND` and `Name = 0.01`, each indented under its gate.

    A name that comes again is the same event or gate.
    """
    draft = StudyDraft(study)
    lines: dict[str, _Line] = {}
    trail: list[tuple[int, _Line]] = []
    for number, text in enumerate(outline.expandtabs(4).splitlines(), start=1):
        if not (words := text.strip().lstrip("-*• ")):
            continue
        (name, given), place, indent = split_line(words), f"Outline, line {number}", len(text) - len(text.lstrip())
        while trail and trail[-1][0] >= indent:
            trail.pop()
        if lines and not trail:
            raise BowknotError(place, f'"{name}" is a second top event', "Indent it under its gate.")
        if plain_words(name) not in lines:
            lines[plain_words(name)] = _Line(fresh_node_id(draft, name), name, place)
        line = lines[plain_words(name)]
        if given and line.given not in ("", given):
            raise BowknotError(place, f'"{name}" was given as {line.given} before', "Give it once.")
        if given:
            line.given, line.place = given, place
        if trail:
            parent = trail[-1][1]
            if not parent.is_gate:
                raise BowknotError(
                    place, f'it is under "{parent.name}", which is no gate', 'End that line in "= OR" or "= AND".'
                )
            parent.inputs.append(line.id)
        trail.append((indent, line))
    if not lines:
        raise BowknotError("Outline", "it is empty", "Write the top event on the first line.")
    top = next(iter(lines.values()))
    model = FaultTree(id=draft.fresh_id("model", top.name, "tree"), name=top.name, top=top.id)
    draft.put(*(element for line in lines.values() for element in _elements(draft, line)), model)
    return draft.study


def _elements(draft: StudyDraft, line: _Line) -> list[Element]:
    if names_a_law(line.given):
        law_kind, numbers, _ = read_law(line.given, draft.settings.economics.currency)
        event = Event(id=line.id, name=line.name)
        return [event.changed(law=draft.law_with(event, law_kind(), numbers))]
    if not line.is_gate:
        law = Frequency(frequency=line.id) if is_rate(line.given) else Probability(probability=line.id)
        value = read_quantity(line.given, law.main_ref.unit, line.place).value
        return [
            Event(id=line.id, name=line.name, law=law),
            Parameter(id=line.id, name=line.name, value=value, unit=law.main_ref.unit),
        ]
    kind, gate = " ".join(line.given.lower().split()), Gate(id=line.id, name=line.name, inputs=tuple(line.inputs))
    if vote := _VOTE.fullmatch(kind):
        if vote[2] not in ("n", str(len(line.inputs))):
            raise BowknotError(
                line.place, f'"{kind}" does not match its {len(line.inputs)} inputs', "Correct one of the two."
            )
        return [gate.changed(kind="at_least", k=int(vote[1]))]
    if kind == "inhibit" and len(gate.inputs) > 1:
        gate = gate.changed(inputs=gate.inputs[:-1], condition=gate.inputs[-1])
    return [gate.changed(kind=kind.replace(" ", "_"))]
