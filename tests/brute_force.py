"""Random models, and their answers by listing every state. Nothing here uses the engine's logic."""

import math
from itertools import product

from engine.edits.elements import put
from engine.study.bow_ties import Barrier, BowTie, Branch, Category, Chance, Consequence, EndEvent, Outcome
from engine.study.parameters import Parameter
from tests.support import gate, tree


def random_tree(random, events=6, gates=6, kinds=("and", "or", "or", "at_least", "not", "xor", "inhibit")):
    chances = {f"e{n}": random.uniform(0.02, 0.9) for n in range(events)}
    nodes, made = list(chances), []
    for n in range(gates):
        kind = random.choice(kinds)
        inputs = random.sample(nodes, 1 if kind in ("not", "inhibit") else random.randint(2, 4))
        if made and random.random() < 0.7 and nodes[-1] not in inputs:
            inputs[0] = nodes[-1]
        k = random.randint(1, len(inputs)) if kind == "at_least" else None
        made.append(gate(f"g{n}", kind, *inputs, k=k, condition=random.choice(nodes) if kind == "inhibit" else None))
        nodes.append(f"g{n}")
    return tree(chances, *reversed(made))


def random_bow_tie(random):
    """Barriers on shared logic, a three-way fork, early ends, and chances that depend on the path."""
    study = random_tree(random)
    nodes = [node.id for node in (*study.events, *study.gates)]

    def by_node():
        return Chance(kind="node", node=random.choice(nodes), negated=random.random() < 0.3)

    def barrier(name, *chances):
        return Barrier(id=name, outcomes=[Outcome(name="rest"), *(Outcome(name="x", chance=c) for c in chances)])

    shares = [Chance(kind="share", share=name) for name in ("s1", "s2")]
    barriers = [barrier("b0", by_node()), barrier("b1", *shares), barrier("b2", by_node(), by_node())]

    def branch(depth, outcome, chance=None):
        if depth == 3 or (depth and random.random() < 0.25):
            return Branch(outcome=outcome, chance=chance, end=f"end{random.randrange(3)}")
        after = [
            branch(depth + 1, n, by_node() if n and depth == 2 and random.random() < 0.4 else None)
            for n in range(len(barriers[depth].outcomes))
        ]
        return Branch(outcome=outcome, chance=chance, barrier=f"b{depth}", branches=after)

    ends = [EndEvent(id=f"end{n}", consequences=[Consequence(category="loss", amount=f"c{n}")]) for n in range(3)]
    model = BowTie(
        id="m",
        initiator="g5",
        count="n",
        barriers=barriers,
        start=branch(0, 0),
        ends=ends,
        categories=[Category(id="loss")],
    )
    numbers = {"s1": 0.15, "s2": 0.3, "n": 7, "c0": 0, "c1": 12, "c2": 500}
    return put(study, model, *(Parameter(id=name, value=value) for name, value in numbers.items()))


def occurs(study, node_id, occurred):
    return _occurs({gate.id: gate for gate in study.gates}, node_id, occurred, {})


def _occurs(gates, node_id, occurred, known):
    """`known` has the gates that are worked out already, as many are shared."""
    if node_id not in gates:
        return node_id in occurred
    if node_id not in known:
        node = gates[node_id]
        count = sum(_occurs(gates, child, occurred, known) for child in node.inputs)
        if node.kind == "inhibit":
            known[node_id] = count == 1 and _occurs(gates, node.condition, occurred, known)
        else:
            rules = {"and": count == len(node.inputs), "or": count > 0, "not": count == 0, "xor": count % 2 == 1}
            known[node_id] = rules[node.kind] if node.k is None else count >= node.k
    return known[node_id]


def states(study, **fixed):
    """Each set of events that occur, with its probability."""
    chances = {event.id: study.parameter(event.id).value for event in study.events} | fixed
    for flags in product((False, True), repeat=len(chances)):
        weight = math.prod(p if flag else 1 - p for p, flag in zip(chances.values(), flags, strict=True))
        yield frozenset(name for name, flag in zip(chances, flags, strict=True) if flag), weight


def probability(study, node_id, **fixed):
    gates = {gate.id: gate for gate in study.gates}
    return sum(weight for occurred, weight in states(study, **fixed) if _occurs(gates, node_id, occurred, {}))


def minimal_sets(study, node_id):
    failing = [occurred for occurred, _ in states(study) if occurs(study, node_id, occurred)]
    return {cut for cut in failing if not any(other < cut for other in failing)}


def bow_tie_results(study, **fixed):
    model, found = study.models[-1], dict.fromkeys(("end0", "end1", "end2"), 0.0)

    def follow(branch, occurred, weight):
        if branch.end:
            found[branch.end] += weight
            return
        rest, *others = branch.branches
        left = weight
        for after in others:
            chance = after.chance or model.barrier(branch.barrier).outcomes[after.outcome].chance
            if chance.share:
                taken = weight * study.parameter(chance.share).value
            else:
                taken = left if occurs(study, chance.node, occurred) != chance.negated else 0
            left -= taken
            follow(after, occurred, taken)
        follow(rest, occurred, left)

    for occurred, weight in states(study, **fixed):
        if occurs(study, model.initiator, occurred):
            follow(model.start, occurred, 7 * weight)
    return found | {"loss": 12 * found["end1"] + 500 * found["end2"]}
