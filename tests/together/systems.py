"""Random systems of causes and safeguards, and the same system entered in three ways."""

import json
from dataclasses import dataclass, replace

from engine.formats.study_json import FORMAT_VERSION, read_study
from engine.study.schema import Study
from engine.suggest import suggested

TAGS = ("LT-101", "LAH-101", "PT-21-0045", "XV4", "10LAB10CL001", "P-7A", "FT-5")
FORMS = ("lopa", "lines", "event tree", "link")


@dataclass(frozen=True)
class Part:
    id: str
    name: str
    value: float
    care: dict | None = None


@dataclass(frozen=True)
class System:
    causes: list[Part]
    safeguards: list[Part]

    def with_safeguards(self, safeguards):
        return replace(self, safeguards=list(safeguards))


def random_safeguard(random, number, impaired=True):
    value = random.uniform(0.001, 0.3)
    states = [{"status": "out"}, {"status": "degraded", "while_degraded": random.random()}] if impaired else []
    return Part(
        f"s{number}", _name(random, f"Guard{'uvwxyz'[number]}"), value, random.choice([None, None, None, *states])
    )


def random_system(random):
    causes = [
        Part(f"c{n}", _name(random, f"Cause{'abc'[n]}"), random.uniform(0.01, 2)) for n in range(random.randint(1, 3))
    ]
    return System(causes, [random_safeguard(random, number) for number in range(random.randint(1, 4))])


def _name(random, word):
    return " ".join([word, *random.sample(TAGS, random.choice([0, 1, 1, 2]))])


def entered(system, form):
    """As a study that has just been typed. Its measure "harm" is how often every safeguard fails."""
    parameters = [{"id": part.id, "value": part.value} for part in (*system.causes, *system.safeguards)]
    builder = {"lopa": _lopa, "lines": _lines, "event tree": _event_tree, "link": _link}[form]
    document = builder(system)
    document["parameters"] = [*parameters, {"id": "target", "value": 1e-5}, *document.get("parameters", ())]
    return suggested(Study(), read_study(json.dumps({"format_version": FORMAT_VERSION} | document), form))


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
        {"id": s.id, "name": f"{s.name} fails", "law": {"kind": "probability", "probability": s.id}}
        | ({"care": s.care} if with_care else {})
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
    document = _lines(system, "source")
    again = _lopa(system.with_safeguards(replace(safeguard, care=None) for safeguard in system.safeguards))
    cause = {"id": "top", "frequency": "top", "layers": [layer["id"] for layer in again["layers"]]}
    document["models"].append(again["models"][0] | {"causes": ["top"]})
    return document | {"causes": [cause], "layers": again["layers"], "parameters": [{"id": "top", "measure": "source"}]}
