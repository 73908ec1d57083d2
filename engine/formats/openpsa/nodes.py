"""Open-PSA's gates, events and common-cause groups."""

from collections.abc import Mapping
from typing import Any

from ...study.fault_trees import CommonCauseGroup, Event, Gate, GateKind
from ...study.laws import Switch
from ...study.parameters import Parameter
from ..xml_tree import Tag
from .declarations import Declarations, Scope, attributes, body, label, only, parts, unsupported
from .expressions import Expressions, truth

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_GATES: dict[str, GateKind] = {"and": "and", "or": "or", "not": "not", "xor": "xor", "atleast": "at_least"}
_NEGATED = {"nand": "and", "nor": "or"}
_METHODS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}


class Nodes:
    def __init__(self, declared: Declarations, numbers: Expressions) -> None:
        self._declared, self._numbers = declared, numbers
        self.events: dict[str, Event] = {}
        self.gates: dict[str, Gate] = {}
        self.groups: list[CommonCauseGroup] = []
        self.warnings: list[str] = []
        self._unnamed = 0
        self._variants: dict[frozenset[tuple[str, bool]], dict[str, str]] = {}
        for node_id, tag, scope in declared.all("node"):
            if tag.name == "define-house-event":
                self._house(node_id, label(tag), body(tag))
            elif tag.name == "define-gate":
                self._gate(node_id, label(tag), only(tag), scope)
            elif tag.name == "define-basic-event":
                law = numbers.law(body(tag), scope, node_id, label(tag) or tag.attribute("name"))
                symbol: Any = "undeveloped" if "undeveloped" in attributes(tag).values() else "basic"
                self.events[node_id] = Event(id=node_id, name=label(tag), law=law, symbol=symbol)
        for group_id, tag, scope in declared.all("group"):
            self._group(group_id, tag, scope)

    def fresh_id(self, owner: str) -> str:
        """No name in the format can hold "#", so these ids are free."""
        self._unnamed += 1
        return f"{owner.partition('#')[0]}#g{self._unnamed}"

    def switch(self, event_id: str, name: str, state: float) -> str:
        self._numbers.parameters[event_id] = Parameter(id=event_id, name=name, value=state, unit="switch")
        self.events[event_id] = Event(id=event_id, name=name, law=Switch(state=event_id))
        return event_id

    def _house(self, event_id: str, name: str, state: Tag | None) -> None:
        if state is None:
            self.warnings.append(
                f'The house event "{event_id}", a switch, has no state, which the format defines as off.'
            )
        elif state.name != "constant":
            raise unsupported(state)
        self.switch(event_id, name, truth(state) if state else 0.0)

    def _gate(self, gate_id: str, name: str, formula: Tag, scope: Scope) -> None:
        if formula.name == "iff" and len(formula.children) > 2:
            self.warnings.append(
                f'The <iff> in "{gate_id.partition("#")[0]}" has more than two arguments. It is read as the format '
                "defines it, (a iff b) iff c, which is true when an even number of them are false. That is not "
                '"all are equal", and SCRAM takes only two.'
            )
        formula = _in_plain_connectives(formula)
        if formula.name not in _GATES:
            raise unsupported(formula)
        kind = _GATES[formula.name]
        inputs = [self.node(gate_id, argument, scope) for argument in formula.children]
        # Repeating an input changes nothing under AND and OR; under the others it is left for validation to refuse.
        kept = dict.fromkeys(inputs) if kind in ("and", "or") else inputs
        k = _count(formula, "min") if kind == "at_least" else None
        self.gates[gate_id] = Gate(id=gate_id, name=name, kind=kind, inputs=tuple(kept), k=k)

    def node(self, owner: str, formula: Tag, scope: Scope = ()) -> str:
        """The event or gate that a formula names, or a new one for it."""
        if formula.name in _REFERENCES:
            return self._declared.resolve("node", formula, scope)
        node_id = self.fresh_id(owner)
        if formula.name == "constant":
            self._house(node_id, "", formula)
        else:
            self._gate(node_id, "", formula, scope)
        return node_id

    def joined(self, owner: str, kind: GateKind, inputs: list[str]) -> str:
        gate = Gate(id=self.fresh_id(owner), kind=kind, inputs=tuple(dict.fromkeys(inputs)))
        self.gates[gate.id] = gate
        return gate.id

    def under(self, node_id: str, settings: Mapping[str, bool]) -> str:
        """The node with some house events set. Only the gates above those are copied."""
        if not settings:
            return node_id
        moved = self._variants.setdefault(frozenset(settings.items()), {})
        waiting, opened = [node_id], set()
        while waiting:
            current = waiting[-1]
            gate = self.gates.get(current)
            if gate and current not in opened and current not in moved:
                opened.add(current)
                waiting += [child for child in gate.inputs if child not in opened]
                continue
            if waiting.pop() in moved:
                continue
            moved[current] = current
            if current in settings:
                state = "on" if settings[current] else "off"
                moved[current] = self.switch(
                    f"{current}#{state}", f"{self.events[current].title}, set {state}", settings[current]
                )
            elif gate and (inputs := tuple(moved.get(child, child) for child in gate.inputs)) != gate.inputs:
                moved[current] = self.fresh_id(current)
                self.gates[moved[current]] = gate.changed(id=moved[current], name=gate.title, inputs=inputs)
        return moved[node_id]

    def _group(self, group_id: str, tag: Tag, scope: Scope) -> None:
        if (model := tag.attribute("model")) not in _METHODS:
            raise tag.error(f'the common-cause model "{model}" is not supported', f"Use one of: {', '.join(_METHODS)}.")
        members, totals, stated = [], [], list[Tag]()
        for part in parts(tag):
            if part.name == "members":
                members += [self._declared.resolve("node", member, scope) for member in part.children]
            elif part.name == "distribution":
                totals.append(only(part))
            elif part.name in ("factor", "factors"):
                stated += part.children if part.name == "factors" else [part]
            else:
                raise unsupported(part)
        if len(members) < 2 or len(totals) != 1 or not stated:
            raise tag.error(
                f'"{group_id}" is incomplete', "Give it two members or more, one distribution and its factors."
            )
        name = label(tag) or group_id
        law = self._numbers.law(totals[0], scope, f"{group_id}#total", name)
        self.events |= {member: Event(id=member, law=law) for member in members}
        first = {"beta-factor": len(members), "MGL": 2}.get(model, 1)
        levels, level = dict[int, Tag](), first - 1
        for factor in stated:
            level = _count(factor, "level") if "level" in factor.attributes else level + 1
            if not first <= level <= len(members) or level in levels:
                raise factor.error(
                    f"the level {level} does not suit this group", f"Use {first} to {len(members)}, once each."
                )
            levels[level] = only(factor)
        if len(levels) <= max(levels) - first:
            raise tag.error(f'"{group_id}" skips a level of its factors', "Give all up to the highest.")
        zero = Tag("float", {"value": "0"}, tag.file, tag.line)
        factors = [
            self._numbers.operand(levels.get(level, zero), scope, group_id, f"{name}: factor {level}", "fraction")
            for level in range(first, len(members) + 1)
        ]
        fields = {"id": group_id, "name": label(tag), "method": _METHODS[model], "members": members, "factors": factors}
        self.groups.append(CommonCauseGroup.made(fields))


def _count(tag: Tag, attribute: str) -> int:
    text = tag.attribute(attribute)
    if not text.isdecimal() or len(text) > 9:
        raise tag.error(f'{attribute}="{text}" is not a whole number', "Correct it.")
    return int(text)


def _in_plain_connectives(formula: Tag) -> Tag:
    def made(name: str, *children: Tag, **stated: str) -> Tag:
        return Tag(name, stated, formula.file, formula.line, list(children))

    arguments = formula.children
    if (formula.name == "imply" and len(arguments) != 2) or (formula.name == "iff" and not arguments):
        raise formula.error(f"<{formula.name}> has {len(arguments)} arguments", "Give it two.")
    if formula.name in (*_REFERENCES, "constant"):
        return made("or", formula)
    if formula.name in _NEGATED:
        return made("not", made(_NEGATED[formula.name], *arguments))
    if formula.name == "iff":
        # Each link of the chain is a negated xor, and the negations cancel in pairs.
        odd = made("xor" if len(arguments) > 1 else "or", *arguments)
        return odd if len(arguments) % 2 else made("not", odd)
    if formula.name == "imply":
        return made("or", made("not", arguments[0]), arguments[1])
    if formula.name == "cardinality":
        fewest, most = _count(formula, "min"), _count(formula, "max")
        enough = made("atleast", *arguments, min=str(fewest)) if fewest else made("constant", value="true")
        too_many = [made("not", made("atleast", *arguments, min=str(most + 1)))] * (most < len(arguments))
        return made("and", enough, *too_many)
    return formula
