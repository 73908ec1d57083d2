"""What many tests share."""

import json
from pathlib import Path

import pytest

from engine.edits.elements import put
from engine.edits.into_alternative import as_edited, folded_back
from engine.edits.trees import attach, new_event
from engine.formats.files import open_paths
from engine.formats.study_json import write_study
from engine.models.compiled import CompiledStudy
from engine.study.equipped import Equipped
from engine.study.fault_trees import Event, FaultTree, Gate
from engine.study.laws import Frequency, PeriodicTest, Probability
from engine.study.parameters import Parameter
from engine.study.schema import Study

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_data"


def public(relative):
    """A file or folder of other people's models, kept beside the checkout. Skips the test where it is absent."""
    path = ROOT.parent / "shared" / "public" / relative
    if not path.exists():
        pytest.skip(f"the public models are not beside this checkout ({relative})", allow_module_level=True)
    return path


def close(expected, rel=1e-9):
    """A purely relative tolerance: pytest's default would accept 0 for 1e-18."""
    return pytest.approx(expected, rel=rel, abs=0)


def gate(gate_id, kind, *inputs, **fields):
    return Gate(id=gate_id, kind=kind, inputs=inputs, **fields)


def tree(chances, *gates, frequencies=None, **fields):
    """A study whose first gate is the top of the fault tree "top". A chance may be (low, best, high)."""
    stated = {
        name: c if isinstance(c, tuple) else (None, c, None) for name, c in (chances | (frequencies or {})).items()
    }
    events = [Event(id=name, law=Probability(probability=name)) for name in chances]
    events += [Event(id=name, law=Frequency(frequency=name)) for name in frequencies or {}]
    return Study(
        parameters=[Parameter(id=name, low=low, value=best, high=high) for name, (low, best, high) in stated.items()],
        events=events,
        gates=gates,
        **{"models": [FaultTree(id="top", top=gates[0].id)] if gates else []} | fields,
    )


def even_tree(nodes):
    """Three inputs to a gate, and every third gate an AND."""
    inputs = {n: [f"n{child}" for child in range(3 * n + 1, min(3 * n + 4, nodes))] for n in range(nodes)}
    gates = [gate(f"n{n}", "and" if n % 3 == 2 else "or", *below) for n, below in inputs.items() if below]
    return tree({f"n{n}": 0.01 for n, below in inputs.items() if not below}, *gates)


def value_of(study, measure="top"):
    return CompiledStudy(study).values(measure)[measure]


def today(study, measure):
    compiled = CompiledStudy(study)
    return (compiled.today_for(compiled.measure(measure).model) or compiled).values(measure)[measure]


def _open_psa(gates, events):
    def formula(kind, *inputs):
        return f"<{kind}>" + "".join(f'<event name="{name}"/>' for name in inputs) + f"</{kind}>"

    lines = [f'<define-gate name="{name}">{formula(*logic)}</define-gate>' for name, logic in gates.items()]
    lines += [f'<define-basic-event name="e{n}"><float value="0.001"/></define-basic-event>' for n in range(events)]
    return '<opsa-mef><define-fault-tree name="t">\n' + "\n".join(lines) + "\n</define-fault-tree></opsa-mef>"


def wide_tree(events):
    """As Open-PSA: any two neighbouring events bring about "g0". Each is shared, so there are no modules."""
    pairs = {f"g{n}": ("and", f"e{n - 1}", f"e{n}") for n in range(1, events)}
    return _open_psa({"g0": ("or", *pairs)} | pairs, events)


def deep_tree(events):
    """As Open-PSA: a level for each event, OR and AND in turn. The last feeds every AND, so there are no modules."""
    last = f"e{events - 1}"
    gates = {
        f"g{n}": ("and", f"e{n}", last, f"g{n + 1}") if n % 2 else ("or", f"e{n}", f"g{n + 1}")
        for n in range(events - 2)
    }
    return _open_psa(gates | {f"g{events - 2}": ("or", f"e{events - 2}")}, events)


def fault(name):
    """A small study that once gave a wrong number."""
    return open_paths([ROOT / "tests" / "fixtures" / "faults" / f"{name}.json"]).study


def results(study, alternative=None):
    compiled = CompiledStudy(study).under(alternative)
    return compiled.values(*compiled.measures)


def warnings_of(study, alternative=None):
    compiled = CompiledStudy(study).under(alternative)
    return "\n".join(compiled.warnings(list(compiled.models)))


def made_tested(study, event_id, rate, interval, offset=0):
    numbers = {"rate": rate, "interval": interval, "offset": offset}
    law = PeriodicTest(**{field: f"{event_id}_{field}" for field in numbers})
    parameters = (Parameter(id=f"{event_id}_{field}", value=value) for field, value in numbers.items())
    return put(study, study.event(event_id).changed(law=law), *parameters)


def without_suggestions(held):
    """A study's JSON, less what opening an older format suggests from its names, or states to keep its totals."""
    if isinstance(held, list):
        return list(map(without_suggestions, held))
    if not isinstance(held, dict):
        return held
    suggested = (*Equipped.model_fields, "is_failure", "matches", "threat", "counts_wear")
    kept = {name: without_suggestions(value) for name, value in held.items() if name not in suggested}
    return kept | ({"is_line": True} if "threat" in held else {})


def as_released(study):
    """Its JSON, less what reading an older format adds: costs as parameters, and the mark on doing nothing."""
    document = without_suggestions(json.loads(write_study(study)))
    costs = {one["id"]: one["value"] for one in document["parameters"] if one.get("for_decisions")}
    document["parameters"] = [one for one in document["parameters"] if one["id"] not in costs]
    for holder in (*document.get("alternatives", ()), *document.get("economics", {}).get("valuations", ())):
        holder |= {
            field: costs[holder[field]] for field in ("capital_cost", "running_cost", "money") if holder.get(field)
        }
        if not holder.get("capital_cost"):
            holder.pop("is_baseline", None)
    return document


def add_event(study, parent, name, value=None):
    event, parameter = new_event(study, name, value, None)
    return attach(study, parent, event.id, event, parameter)


def within(study, alternative, change):
    """The change, made for that alternative alone."""
    shown = as_edited(study, alternative)
    return folded_back(study, alternative, shown, change(shown))
