"""A synthetic plant with every kind of model, linked, and random measures of every kind for it."""

import random

from engine.study.alternatives import Alternative, Override, Part, Renewal, Swap
from engine.study.bow_ties import Barrier, BowTie, Branch, Category, Chance, Consequence, EndEvent, Outcome
from engine.study.contents import LISTS
from engine.study.criteria import Economics
from engine.study.equipment import Component, EquipmentLosses
from engine.study.fault_trees import CommonCauseGroup, Event, FaultTree, Forced, Gate
from engine.study.formulas import Formula
from engine.study.laws import Frequency, PeriodicTest, Probability, Rate, Repairable
from engine.study.lopa import Cause, Layer, Scenario
from engine.study.parameters import Parameter
from engine.study.schema import Study
from engine.suggest import suggested

PLAIN, TIMED = ("plain", "rate", "formula"), ("plain", "tested", "repairable")
TAGS = ("", "", "", " on LT-1", " on PT-2")


class Plant:
    """Each method under "Measures" gives the changes of one alternative, and adds what that needs to the plant."""

    def __init__(self, seed, laws=PLAIN, tags=TAGS, ageing=False, yearly=False, ranges=False):
        self.rng, self.laws, self.tags, self.ranges = random.Random(seed), laws, tags, ranges
        self.elements, self.count, self.yearly = {}, 0, yearly
        self.mitigating, self.gates, self.lines, self.computed, self.numbers, self.events = [], [], [], [], [], []
        self.trees = [self.fault_tree() for _ in range(2)]
        self.pumps = [self.pump(ageing) for _ in range(3)]
        self.causes = [
            self.put(Cause(id=self.name(), frequency=self.number(0.1), layers=[self.layer() for _ in range(2)]))
            for _ in range(2)
        ]
        self.top = self.put(Gate(id="release", inputs=[self.line() for _ in range(2)]))
        if ageing:
            self.extend(self.top, self.line(self.linked("pumps/failure_rate")))
        self.extend(self.lines[0], self.put(Event(id="trip", law=Probability(probability=self.linked(self.trees[0])))))
        self.barrier(), self.barrier()
        self.baseline = {name: list(getattr(self, name)) for name in ("gates", "lines", "events", "pumps")}
        self.inputs = {name: self.elements["node", name].inputs for name in (*self.gates, *self.lines, self.top)}
        self.numbers, self.computed, self.old_barriers = tuple(self.numbers), tuple(self.computed), self.mitigating[:]

    def name(self):
        self.count += 1
        return f"n{self.count}"

    def title(self):
        return "".join(self.rng.choices("bcdfghklmnpqrstvwxz", k=7)) + self.rng.choice(self.tags)

    def put(self, element):
        self.elements[element.key] = element
        return element.id

    def extend(self, gate, node):
        old = self.elements["node", gate]
        self.put(old.changed(inputs=(*old.inputs, node)))
        return Part(node=node, gate=gate)

    def number(self, about):
        value = about * self.rng.uniform(0.5, 1.5)
        span = {"low": value / 1.5, "high": value * 1.5} if self.ranges else {}
        name = self.put(Parameter(id=self.name(), value=value, **span))
        self.numbers += type(self.numbers)([name]) if isinstance(self.numbers, list) else ()
        return name

    def fixed(self, value):
        return self.put(Parameter(id=self.name(), value=value))

    def linked(self, measure=None, formula=None):
        name = self.put(Parameter(id=self.name(), measure=measure, formula=formula))
        self.computed += [name] if isinstance(self.computed, list) else ()
        return name

    def event(self, law=None):
        laws = {
            "plain": lambda: Probability(probability=self.number(0.3)),
            "rate": lambda: Rate(rate=self.number(4e-5)),
            "formula": lambda: Probability(
                probability=self.linked(formula=Formula(operator="mul", operands=[self.number(0.4), self.fixed(0.8)]))
            ),
            "tested": lambda: PeriodicTest(rate=self.number(6e-5), interval=self.fixed(self.rng.choice([4380, 8760]))),
            "repairable": lambda: Repairable(rate=self.number(1e-3), repair_time=self.fixed(200)),
        }
        name = self.put(Event(id=self.name(), name=self.title(), law=laws[law or self.rng.choice(self.laws)]()))
        self.events.append(name)
        return name

    def gate(self, *more):
        kind = self.rng.choice(["or", "and", "at_least"])
        inputs = [self.event(), self.event(), *more]
        self.gates.append(self.put(Gate(id=self.name(), kind=kind, inputs=inputs, k=2 if kind == "at_least" else None)))
        return self.gates[-1]

    def fault_tree(self):
        first = self.event("plain")
        twin = self.put(self.elements["node", first].changed(id=self.name(), name=self.title()))
        self.put(CommonCauseGroup(id=self.name(), members=[first, twin], factors=[self.number(0.1)]))
        return self.put(FaultTree(id=self.name(), top=self.gate(first, self.gate(twin))))

    def pump(self, ageing=True):
        life = {"scale": self.number(12), "shape": self.fixed(2.5), "age": self.fixed(self.rng.uniform(2, 12))}
        return self.put(
            Component(
                id=self.name(),
                cost=self.number(2e4),
                replacement_cost=self.fixed(3000),
                on_failure=self.rng.choice(["patch", "replace"]) if ageing else "patch",
                **(life if ageing else {"rate": self.number(0.1)}),
            )
        )

    def layer(self):
        pfd = self.linked(self.rng.choice(self.trees)) if self.rng.random() < 0.25 else self.number(0.4)
        return self.put(Layer(id=self.name(), name=self.title(), pfd=pfd))

    def line(self, frequency=None):
        held = frequency or self.number(0.2)
        law = Probability(probability=held) if self.yearly else Frequency(frequency=held)
        threat = self.put(Event(id=self.name(), name=self.title(), law=law))
        self.lines.append(self.put(Gate(id=self.name(), kind="and", inputs=[threat, self.event()], threat=threat)))
        return self.lines[-1]

    def barrier(self):
        by = self.rng.choice(["node", "node", "share", "tree"])
        chance = (
            Chance(kind="share", share=self.number(0.5))
            if by == "share"
            else Chance(kind="node", node=self.event() if by == "node" else self.gate())
        )
        outcomes = [Outcome(name="Holds"), Outcome(name="Fails", chance=chance)]
        self.mitigating.append(Barrier(id=self.name(), name=self.title(), outcomes=outcomes))
        return self.mitigating[-1].id

    # Measures

    def factor(self):
        return {"overrides": [Override(parameter=self.rng.choice(self.numbers), factor=self.rng.uniform(0.3, 0.9))]}

    def shorter_interval(self):
        laws = (self.elements["node", name].law for name in self.baseline["events"])
        intervals = [law.interval for law in laws if law.kind == "tested"] or self.numbers
        return {"overrides": [Override(parameter=self.rng.choice(intervals), factor=0.5)]}

    def computed_number(self):
        name, value = self.rng.choice(self.computed), self.rng.uniform(0.01, 0.2)
        own = {"low": value / 2, "high": value * 2} if self.ranges else {}
        ways = [{"factor": 0.5}, {"value": value}, {"value": value, "uncertainty": "replace", **own}]
        return {"overrides": [Override(parameter=name, **self.rng.choice(ways))]}

    def forced(self):
        node = self.rng.choice([*self.baseline["events"], *self.baseline["gates"], *self.baseline["lines"]])
        return {"forced": [Forced(node=node, occurs=node not in self.lines and self.rng.random() < 0.2)]}

    def branch(self):
        shared = [self.rng.choice(self.baseline["events"])] * (self.rng.random() < 0.3)
        return {"parts": [self.extend(self.rng.choice(self.baseline["gates"]), self.gate(*shared))]}

    def preventive(self):
        node, lines = self.event(), self.baseline["lines"]
        return {"parts": [self.extend(line, node) for line in self.rng.sample(lines, self.rng.choice([1, 2]))]}

    def new_threat(self):
        return {"parts": [self.extend(self.top, self.line())]}

    def removal(self):
        gate = self.rng.choice(list(self.inputs))
        node = self.rng.choice(self.inputs[gate][gate in self.lines :])
        return {"parts": [Part(action="remove", node=node, gate=gate)]}

    def mitigative(self):
        removed = [Part(action="remove", model="spill", barrier=self.rng.choice(self.old_barriers).id)]
        return {"parts": [Part(model="spill", barrier=self.barrier()), *removed * (self.rng.random() < 0.2)]}

    def new_layer(self):
        cause, layer = self.elements["cause", self.rng.choice(self.causes)], self.layer()
        layers = list(cause.layers)
        layers.insert(self.rng.randrange(len(layers) + 1), layer)
        self.put(cause.changed(layers=layers))
        return {"parts": [Part(layer=layer, cause=cause.id)]}

    def stand_in(self):
        other = self.put(FaultTree(id=self.name(), top=self.gate()))
        return {"swaps": [Swap(model=self.rng.choice(self.trees), replacement=other)]}

    def renewal(self):
        when = self.rng.choice([{}, {"after": self.rng.randrange(6)}, {"after": 2.5}])
        return {"renewals": [Renewal(component=self.rng.choice(self.baseline["pumps"]), **when)]}

    def other_pump(self):
        self.pumps.append(self.pump())
        old = self.rng.choice(self.baseline["pumps"])
        return {"parts": [Part(component=self.pumps[-1]), Part(action="remove", component=old)]}

    def _bow_tie(self):
        branch = Branch(end="large")
        for barrier in reversed(self.mitigating):
            branch = Branch(barrier=barrier.id, branches=[Branch(end="small"), branch.changed(outcome=1)])
        ends = [
            EndEvent(id=name, consequences=[Consequence(category="oil", amount=self.fixed(amount))])
            for name, amount in (("small", 1e4), ("large", 3e6))
        ]
        categories = [Category(id="oil", unit="litres")]
        return BowTie(
            id="spill", initiator=self.top, barriers=self.mitigating, start=branch, ends=ends, categories=categories
        )

    def with_measures(self, kinds, late=0.0):
        """One for each of these methods' names. A share of them start later."""
        for at, kind in enumerate(kinds):
            costs = {"capital_cost": self.rng.randrange(1, 30) * 1000.0, "starts_after": 2 * (self.rng.random() < late)}
            self.put(Alternative(id=f"m{at}", name=f"{kind} {at}", **costs, **getattr(self, kind)()))
        self.put(self._bow_tie())
        self.put(EquipmentLosses(id="pumps", components=self.pumps, horizon=self.fixed(6)))
        self.put(Scenario(id="fire", causes=self.causes, tolerable=self.fixed(1e-4)))
        lists = {name: [one for one in self.elements.values() if isinstance(one, kind)] for name, kind in LISTS.items()}
        economics = Economics(years=6).valuing("fire", 1e6).valuing("spill/oil", 1)
        return suggested(Study(), Study(**lists, economics=economics))


KINDS = ("factor", "computed_number", "forced", "branch", "preventive", "new_threat", "removal", "mitigative")
KINDS += ("new_layer", "stand_in", "renewal", "other_pump", "shorter_interval")
