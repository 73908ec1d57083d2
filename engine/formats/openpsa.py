"""Fault trees in the Open-PSA Model Exchange Format: gates, house events and constant probabilities.

Anything else would change the results, so it is refused by name and line.
"""

from collections.abc import Sequence
from pathlib import PurePath

from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree, Gate, GateKind
from ..study.laws import Probability, Switch
from ..study.parameters import Parameter
from ..study.records import PROBABILITY
from ..study.schema import Study
from .numbers import parse_number
from .xml_tree import Tag, parse_xml

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_REMARKS = ("label", "attributes")
_GATES: dict[str, GateKind] = {"and": "and", "or": "or", "not": "not", "xor": "xor", "atleast": "at_least"}
_NEGATED = {"nand": "and", "nor": "or"}
_TRUTH = {"true": 1.0, "1": 1.0, "false": 0.0, "0": 0.0}

Scope = tuple[str, ...]


def read_openpsa(files: Sequence[tuple[str, str]]) -> tuple[Study, list[str]]:
    """One study from the (name, text) of the files that make up a model, and warnings."""
    reader = _Reader()
    for name, text in files:
        root = parse_xml(text, name)
        if root.name not in ("opsa-mef", "open-psa"):
            raise root.error(f"<{root.name}> does not start an Open-PSA model", "Open a file that has <opsa-mef>.")
        reader.declare(root, (), private=False)
    reader.define_all()
    used = {child for gate in reader.gates for child in gate.inputs}
    try:
        study = Study(
            name=PurePath(files[0][0]).stem,
            parameters=tuple(reader.parameters),
            events=tuple(reader.events),
            gates=tuple(reader.gates),
            models=tuple(FaultTree(id=gate.id, top=gate.id) for gate in reader.gates if gate.id not in used),
        )
    except BowknotError as error:
        raise error.within(" and ".join(name for name, _ in files)) from None
    return study, reader.warnings


def _unsupported(tag: Tag) -> BowknotError:
    return tag.error(
        f"<{tag.name}> is not supported here, and ignoring it could change the results",
        "Bowknot reads fault trees with constant probabilities: remove it, or enter that part in the dashboard.",
    )


def _body(tag: Tag) -> Tag | None:
    parts = [child for child in tag.children if child.name not in _REMARKS]
    if len(parts) > 1:
        raise parts[1].error(f"<{tag.name}> holds more than one formula or value", "Keep one.")
    return parts[0] if parts else None


def _label(tag: Tag) -> str:
    return " ".join(word for child in tag.children if child.name == "label" for word in child.text.split())


class _Reader:
    def __init__(self) -> None:
        self.parameters: list[Parameter] = []
        self.events: list[Event] = []
        self.gates: list[Gate] = []
        self.warnings: list[str] = []
        self._declared: dict[tuple[bool, str], tuple[Tag, Scope]] = {}
        """By whether it is a parameter, and id: a private element's id is its full path."""
        self._paths: dict[tuple[bool, str], str] = {}
        self._unnamed = 0

    def declare(self, container: Tag, scope: Scope, private: bool) -> None:
        for tag in container.children:
            hidden = tag.attributes.get("role", "private" if private else "public") == "private"
            if tag.name in _CONTAINERS:
                self.declare(tag, scope if tag.name == "model-data" else (*scope, tag.attribute("name")), hidden)
            elif tag.name in _DEFINITIONS:
                is_parameter, path = tag.name == "define-parameter", ".".join((*scope, tag.attribute("name")))
                element_id = path if hidden else tag.attribute("name")
                if earlier := self._declared.get((is_parameter, element_id)):
                    where = f"{earlier[0].file}, line {earlier[0].line}"
                    raise tag.error(f'"{element_id}" is already defined in {where}', "Keep one definition.")
                self._declared[is_parameter, element_id] = tag, scope
                self._paths[is_parameter, path] = element_id
            elif tag.name not in _REMARKS:
                raise _unsupported(tag)

    def _resolve(self, reference: Tag, scope: Scope) -> str:
        name, is_parameter = reference.attribute("name"), reference.name == "parameter"
        for path in (".".join((*scope, name)), name):
            if found := self._paths.get((is_parameter, path)):
                return found
        if (is_parameter, name) not in self._declared:
            raise reference.error(f'"{name}" is not defined', "Define it, or open the file that does with this one.")
        return name

    def define_all(self) -> None:
        for (is_parameter, element_id), (tag, scope) in self._declared.items():
            body = _body(tag)
            if is_parameter:
                self._number(f"parameter.{element_id}", tag, body, "")
            elif tag.name == "define-house-event":
                self._house(element_id, _label(tag), body)
            elif tag.name == "define-basic-event":
                self._basic_event(element_id, tag, body, scope)
            elif body is None:
                raise tag.error(f'the gate "{element_id}" has no formula', "Give it one, such as <or>.")
            else:
                self._gate(element_id, _label(tag), body, scope)

    def _number(self, parameter_id: str, owner: Tag, body: Tag | None, unit: str) -> str:
        if body is not None and body.name not in ("float", "int"):
            raise _unsupported(body)
        value = parse_number(body.attribute("value"), f"{body.file}, line {body.line}") if body else None
        if body and value is not None and unit and (fault := PROBABILITY.fault(value)):
            raise body.error(f'the probability {value:g} of "{parameter_id}" {fault}', "Enter 0 to 1.")
        name = _label(owner) or owner.attribute("name")
        self.parameters.append(Parameter(id=parameter_id, name=name, value=value, unit=unit))
        return parameter_id

    def _basic_event(self, event_id: str, tag: Tag, body: Tag | None, scope: Scope) -> None:
        if body is not None and body.name == "parameter":
            parameter = f"parameter.{self._resolve(body, scope)}"
        else:
            parameter = self._number(event_id, tag, body, "probability")
        flavours = {entry.attributes.get("value") for child in tag.children for entry in child.children}
        event = Event(id=event_id, name=_label(tag), law=Probability(probability=parameter))
        self.events.append(event.changed(symbol="undeveloped") if "undeveloped" in flavours else event)

    def _house(self, event_id: str, label: str, body: Tag | None) -> None:
        if body is None:
            self.warnings.append(f'The house event "{event_id}" has no state, which the format defines as off.')
        elif body.name != "constant":
            raise _unsupported(body)
        elif body.attribute("value").lower() not in _TRUTH:
            raise body.error(f'"{body.attribute("value")}" is not a state', 'Write "true" or "false".')
        state = _TRUTH[body.attribute("value").lower()] if body else 0.0
        self.parameters.append(Parameter(id=event_id, name=label, value=state, unit="switch"))
        self.events.append(Event(id=event_id, name=label, law=Switch(state=event_id)))

    def _gate(self, gate_id: str, label: str, formula: Tag, scope: Scope) -> None:
        kind, arguments, k = _GATES.get(formula.name), formula.children, None
        if formula.name in (*_REFERENCES, "constant"):
            kind, arguments = "or", [formula]
        elif formula.name in _NEGATED:
            kind, arguments = "not", [Tag(_NEGATED[formula.name], {}, formula.file, formula.line, formula.children)]
        elif kind is None:
            raise _unsupported(formula)
        elif kind == "at_least":
            if not formula.attribute("min").isdecimal():
                raise formula.error(f'min="{formula.attribute("min")}" is not a whole number', "Correct it.")
            k = int(formula.attribute("min"))
        inputs = [self._input(gate_id, argument, scope) for argument in arguments]
        # Repeating an input changes nothing under AND and OR; under the others it is left for validation to refuse.
        kept = dict.fromkeys(inputs) if kind in ("and", "or") else inputs
        self.gates.append(Gate(id=gate_id, name=label, kind=kind, inputs=tuple(kept), k=k))

    def _input(self, gate_id: str, argument: Tag, scope: Scope) -> str:
        if argument.name in _REFERENCES:
            return self._resolve(argument, scope)
        self._unnamed += 1
        # No name in the format can hold "#", so these ids are free.
        node_id = f"{gate_id.partition('#')[0]}#{self._unnamed}"
        if argument.name == "constant":
            self._house(node_id, "", argument)
        else:
            self._gate(node_id, "", argument, scope)
        return node_id
