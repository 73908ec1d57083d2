"""Open-PSA's event trees as bow-ties, with named branches, rules and links unfolded."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter

from ...study.bow_ties import MOST_BARRIERS, Barrier, BowTie, Branch, Chance, EndEvent, Outcome
from ...study.fault_trees import Event
from ...study.formulas import Formula
from ...study.laws import Frequency
from ...study.parameters import Parameter
from ..xml_tree import Tag
from .declarations import Declarations, attributes, body, label, only, parts, unsupported
from .expressions import Expressions, truth
from .nodes import Nodes

MOST_PATHS = 10_000
_TARGETS = ("fork", "sequence", "branch")
Literal = tuple[str, bool]
"""A node, and whether it is negated."""


@dataclass
class _Walk:
    """What is known on one path. `formulas` and `shares` are those collected since the last fork."""

    tree: str
    settings: Mapping[str, bool] = field(default_factory=dict)
    states: Mapping[str, str] = field(default_factory=dict)
    earlier: tuple[Literal, ...] = ()
    weighted: bool = False
    formulas: tuple[Literal, ...] = ()
    shares: tuple[str, ...] = ()
    link: str | None = None


class EventTree:
    """The bow-tie of one initiating event."""

    def __init__(self, initiator: str, tag: Tag, declared: Declarations, numbers: Expressions, nodes: Nodes) -> None:
        self._id, self._tag, self._declared, self._numbers, self._nodes = initiator, tag, declared, numbers, nodes
        self._names: dict[str, str] = {}
        self._outcomes: dict[str, dict[str, Chance]] = defaultdict(dict)
        self._after: dict[str, set[str]] = defaultdict(set)
        self._ends: dict[str, EndEvent] = {}
        self._reaching: dict[str, list[tuple[Literal, ...]]] = defaultdict(list)
        self._shares: dict[int, str] = {}
        self._paths = 0

    def model(self) -> BowTie:
        tree = self._declared.resolve("tree", self._tag, attribute="event-tree")
        start, chance = self._branch(self._part(tree, "initial-state", self._tag), _Walk(tree), ())
        try:
            order = list(TopologicalSorter({name: self._after[name] for name in self._outcomes}).static_order())
        except CycleError:
            raise self._tag.error(
                "its paths ask the functional events in different orders", "Keep one order."
            ) from None
        barriers = [
            Barrier(
                id=name,
                name=self._names[name],
                outcomes=tuple(Outcome(name=s, chance=c) for s, c in self._outcomes[name].items()),
            )
            for name in order
        ]
        count = attributes(self._tag).get("count")
        initiator, yearly = self._initiator()
        return BowTie(
            id=self._id,
            name=label(self._tag),
            initiator=initiator,
            basis="year" if yearly or attributes(self._tag).get("basis") == "year" else "demand",
            count=count and self._numbers.operand(self._float(count), (), self._id, "Number of like assets", "assets"),
            barriers=tuple(barriers),
            start=start if chance.kind == "always" else start.changed(chance=chance),
            ends=tuple(self._ends.values()),
        )

    def _float(self, text: str) -> Tag:
        return Tag("float", {"value": text}, self._tag.file, self._tag.line)

    def _initiator(self) -> tuple[str, bool]:
        """The node, and whether it is a frequency."""
        given, node_id, name = body(self._tag), f"{self._id}#start", label(self._tag) or self._id
        if given is None and "frequency" in attributes(self._tag):
            given = self._float(attributes(self._tag)["frequency"])
        if given is None and (node := attributes(self._tag).get("initiator")):
            given = Tag("gate", {"name": node}, self._tag.file, self._tag.line)
        if given is None:
            self._nodes.warnings.append(
                f'The initiating event "{self._id}" has no frequency, so its sequences are per initiating event.'
            )
            return self._nodes.switch(node_id, name, 1), False
        if given.name in ("gate", "basic-event"):
            return self._nodes.node(self._id, given), False
        if given.name == "frequency":
            given = body(given) or self._float(given.attributes.get("value") or given.text)
        law = Frequency(frequency=self._numbers.operand(given, (), self._id, name, "per year"))
        self._nodes.events[node_id] = Event(id=node_id, name=name, law=law)
        return node_id, True

    def _part(self, tree: str, kind: str, reference: Tag) -> Tag:
        """A definition inside an event tree. A sequence may also be another tree's."""
        name = (
            None if kind == "initial-state" else reference.attribute("functional-event" if "event" in kind else "name")
        )
        others = [tag for _, tag, _ in self._declared.all("tree")] if kind == "define-sequence" else []
        for holder in (self._declared.definition("tree", tree)[0], *others):
            for part in parts(holder):
                if part.name not in ("define-functional-event", "define-sequence", "define-branch", "initial-state"):
                    raise unsupported(part)
                if part.name == kind and part.attributes.get("name") == name:
                    return part
        raise reference.error(f'the event tree "{tree}" has no <{kind}> {name or ""}'.strip(), "Define it there.")

    def _branch(self, holder: Tag, walk: _Walk, asked: tuple[str, ...]) -> tuple[Branch, Chance]:
        """Follow named branches and links up to the next fork or end."""
        seen = set()
        while id(holder) not in seen:
            seen.add(id(holder))
            *instructions, target = parts(holder) or [holder]
            if target.name not in _TARGETS:
                raise target.error("this path ends in no fork, sequence or branch", "End it in one.")
            self._run(instructions, walk)
            if target.name == "fork":
                return self._fork(target, walk, asked), self._chance(walk)
            holder = self._part(walk.tree, f"define-{target.name}", target)
            if target.name == "sequence":
                self._run(parts(holder), walk, may_link=True)
                if walk.link is None:
                    return self._end(holder, walk), self._chance(walk)
                walk.tree, walk.link = walk.link, None
                holder = self._part(walk.tree, "initial-state", target)
        raise holder.error("its branches or links lead round in a circle", "Remove one of them.")

    def _fork(self, fork: Tag, walk: _Walk, asked: tuple[str, ...]) -> Branch:
        event = self._part(walk.tree, "define-functional-event", fork)
        name = event.attribute("name")
        barrier = name if walk.tree == self._tag.attribute("event-tree") else f"{walk.tree}.{name}"
        if barrier in asked or len(asked) >= MOST_BARRIERS or not fork.children:
            cause = f'"{name}" has no paths, is asked twice on a path, or follows over {MOST_BARRIERS} forks'
            raise fork.error(cause, "Correct the fork, or split the tree.")
        self._names[barrier] = label(event) or name
        self._after[barrier].update(asked[-1:])
        outcomes, branches = self._outcomes[barrier], []
        for path in fork.children:
            if path.name != "path":
                raise unsupported(path)
            state = path.attribute("state")
            known = {"earlier": walk.earlier + walk.formulas, "weighted": walk.weighted or bool(walk.shares)}
            onward = replace(walk, states={**walk.states, name: state}, formulas=(), shares=(), **known)  # type: ignore[arg-type]
            branch, chance = self._branch(path, onward, (*asked, barrier))
            own = None if outcomes.setdefault(state, chance) == chance else chance
            branches.append(branch.changed(outcome=list(outcomes).index(state), chance=own))
        return Branch(barrier=barrier, branches=tuple(branches))

    def _end(self, sequence: Tag, walk: _Walk) -> Branch:
        """A sequence is the union of its paths, where ours are added up. So a path leaves out those before it."""
        self._paths += 1
        if self._paths > MOST_PATHS:
            raise self._tag.error(f"its tree unfolds into over {MOST_PATHS:,} paths", "Split it.")
        name, own = sequence.attribute("name"), walk.earlier + walk.formulas
        self._ends.setdefault(name, EndEvent(id=name, name=label(sequence)))
        if not (walk.weighted or walk.shares):
            opposites = {(node, not negated) for node, negated in own}
            overlapping = [other for other in self._reaching[name] if opposites.isdisjoint(other)]
            if overlapping and not (own and all(overlapping)):
                self._nodes.warnings.append(
                    f'A path of "{self._id}" to "{name}" collects nothing, so that sequence is certain. Other tools '
                    "may leave such a path out."
                )
            walk.formulas += tuple((self._all_of(other), True) for other in overlapping)
            self._reaching[name].append(own)
        return Branch(end=name)

    def _all_of(self, literals: Iterable[Literal]) -> str:
        inputs = [self._nodes.joined(self._id, "not", [node]) if negated else node for node, negated in literals]
        return self._nodes.joined(self._id, "and", inputs or [self._nodes.switch(f"{self._id}#always", "Always", 1)])

    def _chance(self, walk: _Walk) -> Chance:
        node, negated = (
            (walk.formulas[0] if walk.formulas else (None, False))
            if len(walk.formulas) < 2
            else (self._all_of(walk.formulas), False)
        )
        share = walk.shares[0] if walk.shares else None
        if len(walk.shares) > 1:
            share = self._nodes.fresh_id(self._id)
            self._numbers.parameters[share] = Parameter(id=share, formula=Formula(operator="mul", operands=walk.shares))
        kind = ("both" if share else "node") if node else "share" if share else "always"
        return Chance.made({"kind": kind, "node": node, "negated": negated, "share": share})

    def _run(self, instructions: list[Tag], walk: _Walk, may_link: bool = False, depth: int = 0) -> None:
        for tag in instructions:
            if depth > 20:
                raise tag.error("rules call each other too deeply", "Check that none calls itself.")
            inner: list[Tag] = []
            if tag.name == "collect-formula":
                formula = only(tag)
                negated = formula.name == "not" and len(formula.children) == 1
                node = self._nodes.node(self._id, formula.children[0] if negated else formula)
                walk.formulas += ((self._nodes.under(node, walk.settings), negated),)
            elif tag.name == "collect-expression":
                walk.shares += (self._share(only(tag), walk),)
            elif tag.name == "set-house-event" and tag.attributes.get("direction", "forward") == "forward":
                house = self._declared.resolve("node", tag)
                if house not in self._nodes.events or not self._nodes.events[house].house:
                    raise tag.error(f'"{house}" is not a house event (a switch)', "Name one that is.")
                walk.settings = {**walk.settings, house: bool(truth(only(tag)))}
            elif tag.name == "event-tree" and may_link and walk.link is None:
                walk.link = self._declared.resolve("tree", tag)
            elif tag.name == "rule":
                inner = parts(self._declared.definition("rule", self._declared.resolve("rule", tag))[0])
            elif tag.name == "block":
                inner = tag.children
            elif tag.name == "if" and len(tag.children) in (2, 3):
                holds = self._numbers.constant(self._tested(tag.children[0], walk), ())
                inner = tag.children[1:2] if holds else tag.children[2:]
            else:
                raise unsupported(tag)
            self._run(inner, walk, may_link, depth + 1)

    def _share(self, expression: Tag, walk: _Walk) -> str:
        """An expression that several paths reach stays one parameter, so that a deviate in it is drawn once."""
        tested = self._tested(expression, walk)
        if tested != expression or id(expression) not in self._shares:
            name = ": ".join(list(walk.states.items())[-1]) if walk.states else self._id
            self._shares[id(expression)] = self._numbers.operand(tested, (), self._id, name, "probability")
        return self._shares[id(expression)]

    def _tested(self, tag: Tag, walk: _Walk) -> Tag:
        """The expression with its questions about this path answered."""
        if tag.name == "test-initiating-event":
            return self._float(str(int(tag.attribute("name") == self._id)))
        if tag.name == "test-functional-event":
            return self._float(str(int(walk.states.get(tag.attribute("name")) == tag.attribute("state"))))
        return replace(tag, children=[self._tested(child, walk) for child in tag.children])
