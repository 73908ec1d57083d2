"""A study's fault trees and bow-ties as Open-PSA that SCRAM accepts and solves to the same values."""

from collections import defaultdict
from xml.etree.ElementTree import Element, indent, tostring

from ...decisions.testing import priced_tests
from ...models.compiled import CompiledStudy
from ...models.trees.paths import Paths
from ...models.trees.starts import starts_in
from ...study.bow_ties import BowTie, Step
from ...study.errors import BowknotError
from ...study.fault_trees import NOISY, CommonCauseGroup, Event, FaultTree, Gate
from ...study.laws import Frequency
from ...study.records import Model
from ...study.schema import Study
from .markup import Names, definition, element, is_valid, number
from .number_writer import NumberWriter

_RENAMED = "Ids that the format does not allow, or not twice, are changed"
_MODELS = {"beta": "beta-factor", "mgl": "MGL", "alpha": "alpha-factor", "phi": "phi-factor"}


def write_openpsa(study: Study) -> tuple[str, list[str]]:
    """The XML, and what it could not express."""
    writer = _Writer(CompiledStudy(study))
    root = writer.document()
    indent(root)
    losses = [
        f"{what}: {', '.join(names[:5])}{f' and {len(names) - 5} more' * (len(names) > 5)}."
        for what, listed in writer.losses.items()
        if (names := list(dict.fromkeys(listed)))
    ]
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n', losses


class _Writer:
    """Formulas are never nested, as SCRAM refuses that: each inner one gets a gate of its own."""

    def __init__(self, compiled: CompiledStudy) -> None:
        self._compiled, self._study = compiled, compiled.study
        self.losses: dict[str, list[str]] = defaultdict(list)
        self._numbers = NumberWriter(compiled, self.losses)
        self._nodes, self._trees, self._sequences = Names(), Names(), Names()
        self._gates, self._data, self._outer = list[Element](), list[Element](), list[Element]()
        self._forced = {entry.node: entry.occurs for entry in self._study.forced}
        self._defined: set[tuple[str, str]] = set()
        self._inputs: set[str] = set()
        self._tops: dict[str, str] = {}

    def document(self) -> Element:
        study = self._study
        models = [model for model in study.trees if self._fits(model)]
        self.losses["Only trees can be written, so these are left out"] += [
            m.title for m in study.models if m not in study.trees
        ]
        self.losses["Alternatives are left out"] += [
            alternative.title for alternative in self._compiled.whole.alternatives
        ]
        self.losses["The costs of tests are left out"] += [test.title for test in priced_tests(study)]
        self.losses["Availability, time down and outages are left out"] += [
            tree.title for tree in study.models_of(FaultTree) if tree.gives_availability
        ]
        self.losses["Growth is left out"] += [parameter.title for parameter in study.parameters if parameter.growth]
        self.losses["Correlations are left out"] += [study.parameter(one.first).title for one in study.correlations]
        if not models:
            cause = "it has no fault tree of probabilities and no bow-tie with a plain initiator"
            raise BowknotError(f'Study "{study.name}"', cause, "Open-PSA holds only those. Save it as JSON or Excel.")
        self._compiled.function(*(model.id for model in models))
        starts = [key for model in models for key in self._needs(model)]
        members = {
            ("node", m)
            for model in models
            for key in self._compiled.needs(model.id)
            if key[0] == "group"
            for m in study.find(CommonCauseGroup, key[1]).members
        }
        nodes = [
            self._as_written(study.node(name))
            for _, name in study.index.below([*starts, *sorted(members)], needs=self._inputs_of)
        ]
        fault_trees = [model for model in models if isinstance(model, FaultTree)]
        for tree in fault_trees:
            own = isinstance(study.node(tree.top), Gate) and tree.top not in self._forced and self._only_user(tree)
            if own and is_valid(tree.id):
                self._tops[tree.top or ""] = self._nodes.of(tree.top, tree.id)
            else:
                self._nodes.of(tree.key, tree.id)
        grouped = {member for group in study.groups for member in group.members if ("node", member) in members}
        self._inputs = {
            child for gate in nodes if isinstance(gate, Gate) and gate.id not in self._forced for child in gate.children
        }
        for node in nodes:
            self._node(node, node.id in grouped)
        self._outer += [self._group(group) for group in study.groups if grouped.intersection(group.members)]
        for model in models:
            if isinstance(model, BowTie):
                self._event_tree(model)
            elif model.top not in self._tops:
                self._wrapper(model)
        shared = [definition("fault-tree", self._trees.fresh("model"), "", *self._gates)] * bool(self._gates)
        root = definition(
            "model",
            "",
            study.name,
            *self._outer,
            *shared,
            element("model-data", *self._data, *self._numbers.definitions),
        )
        root.tag, root.attrib = "opsa-mef", {}
        return root

    def _as_written(self, node: Event | Gate) -> Event | Gate:
        """An event that is another tree's result is written as a gate over that tree."""
        link = self._study.links.of_event(node) if isinstance(node, Event) else None
        return (
            Gate(id=node.id, name=node.name, inputs=(link[1].node,))
            if link and link[1].node and not link[0].set_as
            else node
        )

    def _inputs_of(self, key: tuple[str, str]) -> list[tuple[str, str]]:
        node = self._as_written(self._study.node(key[1]))
        return [("node", child) for child in node.children] if isinstance(node, Gate) else []

    def _only_user(self, tree: FaultTree) -> bool:
        return len(self._study.index.used_by(("node", tree.top or ""))) == 1

    def _frequency(self, model: Model) -> str | None:
        """The parameter of an initiator that is a single instant."""
        node = self._study.node(model.initiator) if isinstance(model, BowTie) and model.initiator else None
        plain = isinstance(node, Event) and node.id not in self._forced
        return node.law.frequency if plain and isinstance(node, Event) and isinstance(node.law, Frequency) else None

    def _fits(self, model: FaultTree | BowTie) -> bool:
        top = model.top if isinstance(model, FaultTree) else model.initiator
        if isinstance(model, BowTie) and Paths(self._study, model).mitigation.dependences:
            self.losses["Barriers that are not independent are written with full credit in"].append(model.title)
        if starts_in(self._study)[model.id].nodes and top not in self._study.frequency_nodes:
            self.losses["Other tools will start these at a probability, not at a failure frequency"].append(model.title)
        if top in self._study.frequency_nodes and not self._frequency(model):
            self.losses["Gates cannot hold frequencies, so these are left out"].append(model.title)
            return False
        return True

    def _needs(self, model: Model) -> list[tuple[str, str]]:
        needs = self._study.index.needs[model.key]
        return [key for key in needs if key[0] == "node" and key[1] not in self._study.frequency_nodes]

    def _reference(self, node_id: str | None) -> Element:
        return element(
            "event", name=self._nodes.of((node_id, "forced") if node_id in self._forced else node_id, node_id or "")
        )

    def _helper(self, formula: Element) -> Element:
        if formula.tag == "event":
            return formula
        name = self._nodes.fresh("part")
        self._gates.append(definition("gate", name, "", formula, remarks={"top": "no"}))
        return element("event", name=name)

    def _joined(self, kind: str, inputs: list[Element]) -> Element:
        inputs = list({one.attrib["name"]: one for one in map(self._helper, inputs)}.values())
        return inputs[0] if len(inputs) == 1 else element(kind, *inputs)

    def _chance_event(self, name: str, probability: Element) -> Element:
        name = self._nodes.fresh(name)
        self._data.append(definition("basic-event", name, "", probability))
        return element("event", name=name)

    def _node(self, node: Event | Gate, grouped: bool) -> None:
        name = self._reference(node.id).attrib["name"]
        state = self._forced.get(node.id)
        if state is None and isinstance(node, Event) and node.house:
            state = bool(node.law.chance(self._numbers.values, 0)[0])
        if state is not None:
            self._data.append(
                definition("house-event", name, node.title, element("constant", value=str(state).lower()))
            )
        elif isinstance(node, Gate):
            remarks = None if node.id in self._tops or node.id in self._inputs else {"top": "no"}
            self._gates.append(definition("gate", name, node.title, self._formula(node), remarks=remarks))
        elif not grouped:
            remarks = {"flavor": "undeveloped"} if node.symbol == "undeveloped" else None
            self._data.append(definition("basic-event", name, node.title, self._numbers.law(node), remarks=remarks))

    def _formula(self, gate: Gate) -> Element:
        inputs = [self._reference(child) for child in gate.children]
        for position, child in enumerate(gate.inputs if gate.kind in NOISY else ()):
            link = self._chance_event(f"{gate.id}_link", self._numbers.reference(gate.strength(child)))
            inputs[position] = element("and", inputs[position], link)
        if gate.kind == "not":
            formula = element("not", *inputs)
        elif gate.kind == "xor":
            formula = inputs[0]
            for other in inputs[1:]:
                formula = element("xor", self._helper(formula), other)
        elif gate.k and 1 < gate.k < len(inputs):
            formula = element("atleast", *inputs, min=str(gate.k))
        else:
            formula = self._joined("or" if gate.kind.endswith("or") or gate.k == 1 else "and", inputs)
        if gate.leak:
            return self._joined(
                "or", [formula, self._chance_event(f"{gate.id}_leak", self._numbers.reference(gate.leak))]
            )
        return formula

    def _wrapper(self, tree: FaultTree) -> None:
        """A top gate named for the model. An id such as TREE.GATE is a private gate of that tree."""
        home, _, name = tree.id.partition(".")
        if is_valid(home) and is_valid(name) and self._trees.of(("home", home), home) == home:
            gate = definition("gate", name, tree.name, self._reference(tree.top))
            gate.set("role", "private")
            if self._nodes.of(tree.top, "") != name and not any(
                one.get("name") == home and one.tag == "define-fault-tree" for one in self._outer
            ):
                self._outer.append(definition("fault-tree", home, "", gate))
                return
        name = self._nodes.of(tree.key, tree.id)
        self._gates.append(definition("gate", name, tree.name, self._reference(tree.top)))
        if name != tree.id:
            self.losses[_RENAMED].append(f"{tree.id} to {name}")

    def _group(self, group: CommonCauseGroup) -> Element:
        count, method = len(group.members), group.method
        factors = [self._numbers.reference(factor) for factor in group.factors]
        if method == "alpha" and group.staggered:
            # Staggered testing has the same shares as plain testing with each alpha divided by its level.
            alphas = [self._numbers.best(factor) / level for level, factor in enumerate(group.factors, start=1)]
            factors = [number(alpha / sum(alphas)) for alpha in alphas]
            self.losses["Staggered alpha factors are written as their fixed non-staggered equivalents"].append(
                group.title
            )
        levels = range(count - len(factors) + 1, count + 1)
        stated = [element("factor", factor, level=str(level)) for level, factor in zip(levels, factors, strict=True)]
        members = element("members", *(element("basic-event", name=self._nodes.of(m, m)) for m in group.members))
        total = element("distribution", self._numbers.law(self._study.event(group.members[0])))
        made = definition("CCF-group", self._trees.of(group.key, group.id), group.title, members, total)
        made.append(stated[0] if method == "beta" else element("factors", *stated))
        made.set("model", _MODELS[method])
        return made

    def _event_tree(self, model: BowTie) -> None:
        name, remarks = self._trees.of(model.key, model.id), {"basis": str(model.basis)}
        for what, parameter in (("frequency", self._frequency(model)), ("count", model.count)):
            if parameter:
                remarks[what] = repr(self._numbers.best(parameter))
                self.losses[
                    f"The {what} is only a fixed attribute, so other tools give results without that factor"
                ].append(model.title)
        self.losses["Consequences are left out"] += [category.title for category in model.categories]
        steps, events = list(model.steps()), Names()
        asked = [barrier for barrier in model.barriers if any(step.barrier is barrier for step in steps)]
        parts = [definition("functional-event", events.of(b.id, b.id), b.title) for b in asked]
        for end in model.ends:
            if (end.id, end.title) not in self._defined and any(step.branch.end == end.id for step in steps):
                self._defined.add((end.id, end.title))
                parts.append(
                    definition("sequence", sequence := self._sequences.of((end.id, end.title), end.id), end.title)
                )
                self.losses[_RENAMED] += [f"{end.id} to {sequence}"] * (sequence != end.id)
        start = element("initial-state")
        if not self._frequency(model):
            start.append(element("collect-formula", self._reference(model.initiator)))
            remarks["initiator"] = self._reference(model.initiator).attrib["name"]
        start.extend(self._path(model, steps[0], self._conditions(steps[:1])[0], events))
        tree = definition("event-tree", self._trees.fresh(f"{name}_tree"), "", *parts, start)
        initiator = definition("initiating-event", name, model.title, remarks=remarks)
        initiator.set("event-tree", tree.attrib["name"])
        self._outer += [initiator, tree]

    def _path(self, model: BowTie, step: Step, conditions: list[Element], events: Names) -> list[Element]:
        collected = [element("collect-formula", condition) for condition in conditions]
        fork, states = model.steps_after(step), Names()
        if not fork:
            end = next(end for end in model.ends if end.id == step.branch.end)
            return [*collected, element("sequence", name=self._sequences.of((end.id, end.title), end.id))]
        outcomes = [states.fresh(outcome.name) for outcome in model.barrier(step.branch.barrier or "").outcomes]
        paths = [
            element("path", *self._path(model, after, own, events), state=outcomes[after.branch.outcome])
            for after, own in zip(fork, self._conditions(fork), strict=True)
        ]
        return [*collected, element("fork", *paths, functional_event=events.of(step.branch.barrier, ""))]

    def _conditions(self, fork: list[Step]) -> list[list[Element]]:
        """Each branch's formulas. SCRAM cannot mix those with expressions, so plain probabilities become events."""
        partition = any(step.chance.kind == "rest" for step in fork)
        found, rivals, left = list[list[Element]](), list[Element](), 1.0
        for chance in (step.chance for step in fork):
            own, excluded = [], list(rivals)
            if chance.by_node:
                plain = self._reference(chance.node)
                own.append(element("not", plain) if chance.negated else plain)
                rivals += [plain if chance.negated else element("not", plain)] * partition
            if chance.by_share:
                share, exclusive = self._numbers.best(chance.share), not chance.by_node
                given = self._numbers.reference(chance.share)
                if exclusive and left < 1:
                    given = number(min(1, share / left) if left > 0 else 0)
                    self.losses["The later probabilities of a fork are written as fixed numbers"].append(
                        self._study.parameter(chance.share).title
                    )
                own.append(self._chance_event("branch", given))
                rivals += [element("not", own[-1])] * exclusive
                left -= share * exclusive
            found.append(own + excluded * (partition or chance.kind == "share"))
        return [rivals if step.chance.kind == "rest" else own for step, own in zip(fork, found, strict=True)]
