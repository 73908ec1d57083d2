"""Random systems of causes and safeguards, and the same system entered in three ways."""

import json
from dataclasses import dataclass, replace

from engine.formats.study_json import FORMAT_VERSION, read_study
from engine.study.schema import Study
from engine.suggest import suggested

TAGS = ("LT-101", "LAH-101", "PT-21-0045", "XV4", "10LAB10CL001", "P-7A", "FT-5")
LOOSE_NAMES = ("valve 7", "loop 101", "on V-3", "closes V-3")
"""Equipment that is suggested only from what other names say."""
FORMS = ("lopa", "lines", "event tree", "link")
CHANCES = ("number", "number", "function", "tree", "tested")


@dataclass(frozen=True)
class Part:
    id: str
    name: str
    value: float
    care: dict | None = None
    chance: str = "number"
    """Where a safeguard's chance of failing comes from. It is then only roughly its value."""


@dataclass(frozen=True)
class System:
    causes: list[Part]
    safeguards: list[Part]

    def with_safeguards(self, safeguards):
        return replace(self, safeguards=list(safeguards))


def random_safeguard(random, number, impaired=True):
    value = random.uniform(0.001, 0.3)
    states = [{"status": "out"}, {"status": "degraded", "while_degraded": random.random()}] if impaired else []
    name, care = _name(random, f"Guard{'uvwxyz'[number]}"), random.choice([None, None, None, *states])
    return Part(f"s{number}", name, value, care, random.choice(CHANCES))


def random_system(random):
    causes = [
        Part(f"c{n}", _name(random, f"Cause{'abc'[n]}"), random.uniform(0.01, 2)) for n in range(random.randint(1, 3))
    ]
    return System(causes, [random_safeguard(random, number) for number in range(random.randint(1, 4))])


def _name(random, word):
    return " ".join([word, *random.sample(TAGS + LOOSE_NAMES, random.choice([0, 1, 1, 2]))])


def entered(system, form):
    """As a study that has just been typed. Its measure "harm" is how often every safeguard fails."""
    builders = {"lopa": _lopa, "lines": _lines, "event tree": _event_tree, "link": _link, "split": _split}
    document = builders[form](system)
    numbers = [*({"id": cause.id, "value": cause.value} for cause in system.causes), {"id": "target", "value": 1e-5}]
    document["parameters"] = [*numbers, *document.get("parameters", ())]
    for safeguard in system.safeguards:
        for field, records in _behind(safeguard).items():
            known = {record["id"] for record in document.setdefault(field, [])}
            document[field] += [record for record in records if record["id"] not in known]
    return suggested(Study(), read_study(json.dumps({"format_version": FORMAT_VERSION} | document), form))


def _law(safeguard):
    if safeguard.chance == "tested":
        return {"kind": "tested", "rate": f"{safeguard.id} rate", "interval": "year"}
    return {"kind": "probability", "probability": safeguard.id}


def _behind(safeguard):
    """The parameter that has the safeguard's id, and all that this is computed from."""
    name, value = safeguard.id, safeguard.value
    if safeguard.chance == "number":
        return {"parameters": [{"id": name, "value": value}]}
    source, rate = f"{name}_source", f"{name} rate"
    numbers = [{"id": name, "measure": source}, {"id": "year", "value": 8760}, {"id": rate, "value": value / 4380}]
    if safeguard.chance == "function":
        group = {"id": name, "rate": rate, "interval": "year", "coverage": "none", "repair_time": "none"}
        return {
            "parameters": [*numbers, {"id": "none", "value": 0}],
            "voted_groups": [group],
            "models": [{"id": source, "kind": "safety_function", "groups": [name]}],
        }
    if safeguard.chance == "tested":
        tree = {"id": source, "kind": "fault_tree", "top": name}
        return {"parameters": numbers, "events": [{"id": name, "law": _law(safeguard)}], "models": [tree]}
    halves = [f"{name}_{half}" for half in ("left", "right")]
    return {
        "parameters": [numbers[0], *({"id": half, "value": value / 2} for half in halves)],
        "events": [{"id": half, "law": {"kind": "probability", "probability": half}} for half in halves],
        "gates": [{"id": f"{name}_either", "inputs": halves}],
        "models": [{"id": source, "kind": "fault_tree", "top": f"{name}_either"}],
    }


def _lopa(system):
    layers = [safeguard.id for safeguard in system.safeguards]
    return {
        "causes": [{"id": c.id, "name": c.name, "frequency": c.id, "layers": layers} for c in system.causes],
        "layers": [{"id": s.id, "name": s.name, "pfd": s.id, "care": s.care} for s in system.safeguards],
        "models": [{"id": "harm", "kind": "lopa", "causes": [c.id for c in system.causes], "tolerable": "target"}],
    }


def _events(system, with_care):
    threats = [{"id": c.id, "name": c.name, "law": {"kind": "frequency", "frequency": c.id}} for c in system.causes]
    return threats + [
        {"id": s.id, "name": f"{s.name} fails", "law": _law(s)} | ({"care": s.care} if with_care else {})
        for s in system.safeguards
    ]


def _lines(system, model="harm"):
    barriers = [safeguard.id for safeguard in system.safeguards]
    lines = [{"id": f"{c.id} line", "kind": "and", "inputs": [c.id, *barriers], "threat": c.id} for c in system.causes]
    return {
        "events": _events(system, with_care=True),
        "gates": [*lines, {"id": "top", "inputs": [line["id"] for line in lines]}],
        "models": [{"id": model, "kind": "bow_tie", "initiator": "top", "start": {"end": "e"}, "ends": [{"id": "e"}]}],
    }


def _event_tree(system):
    start = {"end": "harm"}
    for safeguard in reversed(system.safeguards):
        start = {"barrier": safeguard.id, "branches": [{"end": "held"}, start | {"outcome": 1}]}
    barriers = [
        {"id": s.id, "name": s.name, "care": s.care}
        | {"outcomes": [{"name": "Holds"}, {"name": "Fails", "chance": {"kind": "node", "node": s.id}}]}
        for s in system.safeguards
    ]
    model = {"id": "tree", "kind": "bow_tie", "measure_prefix": "", "initiator": "top", "barriers": barriers}
    return {
        "events": _events(system, with_care=False),
        "gates": [{"id": "top", "inputs": [cause.id for cause in system.causes]}],
        "models": [model | {"start": start, "ends": [{"id": "held"}, {"id": "harm"}]}],
    }


def _link(system):
    """A LOPA whose cause is the bow-tie's top event, and which lists the bow-tie's barriers again."""
    return _linked(system, [replace(safeguard, care=None) for safeguard in system.safeguards])


def _split(system):
    """The first safeguard is on the bow-tie's lines, and the others are layers of a LOPA of its top event."""
    first = [safeguard for safeguard in system.safeguards if safeguard.id == "s0"]
    return _linked(system.with_safeguards(first), [other for other in system.safeguards if other not in first])


def _linked(system, layers):
    document, later = _lines(system, "source"), _lopa(system.with_safeguards(layers))
    cause = {"id": "top", "frequency": "top", "layers": [layer.id for layer in layers]}
    document["models"].append(later["models"][0] | {"causes": ["top"]})
    return document | {"causes": [cause], "layers": later["layers"], "parameters": [{"id": "top", "measure": "source"}]}
