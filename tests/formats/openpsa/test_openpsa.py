from functools import reduce
from random import Random

import pytest

from engine import BowknotError, evaluate, load
from engine.analysis.monte_carlo import Plan, simulate
from engine.edits.elements import put
from engine.formats.files import open_contents, open_paths
from engine.formats.openpsa import write_openpsa
from engine.formats.study_json import read_study, write_study
from engine.models.compiled import CompiledStudy
from engine.render.diagrams.model import draw_model
from engine.study import laws
from engine.study.fault_trees import CommonCauseGroup, Forced, Link
from engine.study.parameters import Parameter
from tests import brute_force
from tests.scram import scram_values
from tests.support import close, gate, public, tree

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TIME = "<system-mission-time/>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def model(expression, more=""):
    return f"""<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><event name="a"/></define-gate>
<define-basic-event name="a">{expression}</define-basic-event>
</define-fault-tree>{more}</opsa-mef>"""


def opened(text, name="m.xml"):
    return open_contents([(name, text.encode())])


def in_scram(text, tmp_path):
    (tmp_path / "m.xml").write_text(text, encoding="utf-8")
    return scram_values(tmp_path / "m.xml")


@pytest.mark.parametrize(
    "expression",
    [
        f"<GLM>{floats(0.02, 1e-4, 3e-4)}{TIME}</GLM>",
        f"<GLM>{floats(0, 1e-4, 3e-4)}{TIME}</GLM>",
        f"<Weibull>{floats(2e4, 1.7, 300)}{TIME}</Weibull>",
        f"<Weibull>{floats(2e4, 1.7, 300, 900)}</Weibull>",
        f"<exponential><mul>{floats(2, 1e-5)}</mul><div>{TIME}{floats(2)}</div></exponential>",
        *(f"<periodic-test>{floats(1e-4, 720, first)}{TIME}</periodic-test>" for first in (0, 120, 500, 9000)),
        *(f"<periodic-test>{floats(1e-3, repair, 720, 100)}{TIME}</periodic-test>" for repair in (1e-3, 4e-3, 0.1)),
        f"<ite><lt>{floats(1, 2)}</lt><pow>{floats(0.3, 2)}</pow>{floats(0.5)}</ite>",
        f"<switch><case><gt>{floats(1, 2)}</gt>{floats(0.1)}</case><mean>{floats(0.1, 0.2, 0.6)}</mean></switch>",
        f"<exp><neg><sqrt><max>{floats(2, 3)}<pi/></max></sqrt></neg></exp>",
        f"<uniform-deviate>{floats(0.1, 0.3)}</uniform-deviate>",
        f"<lognormal-deviate>{floats(-6, 0.5)}</lognormal-deviate>",
        f"<beta-deviate>{floats(2, 30)}</beta-deviate>",
        f"<normal-deviate>{floats(0.3, 0.01)}</normal-deviate>",
    ],
)
def test_expressions_against_scram(expression, tmp_path):
    study = opened(model(expression)).study
    assert evaluate(study) == close(in_scram(model(expression), tmp_path), 1e-5)
    assert in_scram(write_openpsa(study)[0], tmp_path) == close(evaluate(study), 1e-5)


def test_deviates_are_our_distributions():
    study = opened(model(f"<lognormal-deviate>{floats(1e-3, 3, 0.95)}</lognormal-deviate>")).study
    run = simulate(CompiledStudy(study).function("top"), Plan(100_000))["top"]
    assert (run.mean, run.p50, run.p95) == close((1e-3, 8.0008e-4, 2.4e-3), 2e-2)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("<iff>{}{}</iff>", 0.74),
        ("<imply>{}{}</imply>", 0.92),
        ('<cardinality min="0" max="1">{}{}</cardinality>', 0.98),
    ],
)
def test_further_connectives(formula, value):
    text = model(
        floats(0.1), f'<model-data><define-basic-event name="b">{floats(0.2)}</define-basic-event></model-data>'
    )
    text = text.replace('<event name="a"/>', formula.format('<event name="a"/>', '<event name="b"/>'))
    assert evaluate(opened(text).study) == close({"top": value})


@pytest.mark.parametrize("count", range(1, 6))
def test_iff_is_a_chain(count, tmp_path):
    chances = [0.1, 0.2, 0.3, 0.45, 0.8][:count]
    expected = reduce(lambda p, q: p * q + (1 - p) * (1 - q), chances)
    events = "".join(f'<define-basic-event name="e{n}">{floats(p)}</define-basic-event>' for n, p in enumerate(chances))
    arguments = "".join(f'<event name="e{n}"/>' for n in range(count))
    found = opened(model(floats(0), events).replace('<event name="a"/>', f"<iff>{arguments}</iff>"))
    assert evaluate(found.study) == close({"top": expected})
    assert any("even number" in warning for warning in found.warnings) == (count > 2)
    assert in_scram(write_openpsa(found.study)[0], tmp_path)["top"] == close(expected, 1e-5)


def test_the_spellings_of_xfta(tmp_path):
    standard = model(
        f'<exponential>{floats(1e-5)}<ite><bool value="true"/>{TIME}{floats(1)}</ite></exponential>',
        '<model-data><define-house-event name="h"><constant value="false"/></define-house-event></model-data>',
    ).replace('<event name="a"/>', '<or><event name="a"/><event name="h"/><constant value="false"/></or>')
    xfta = standard.replace("opsa-mef", "open-psa").replace("system-mission-time", "mission-time")
    xfta = xfta.replace('<constant value="false"/>', "<false/>").replace('<bool value="true"/>', "<true/>")
    assert evaluate(opened(xfta).study) == close(in_scram(standard, tmp_path), 1e-5)


EVENT_TREE = """<define-initiating-event name="I" event-tree="E">{}</define-initiating-event>
<define-event-tree name="E"><define-functional-event name="F"/><define-sequence name="S"/><initial-state>
<fork functional-event="F">
<path state="x"><collect-formula><event name="a"/></collect-formula><sequence name="S"/></path>
<path state="y"><collect-formula><event name="b"/></collect-formula><sequence name="S"/></path>
</fork></initial-state></define-event-tree>
<model-data><define-basic-event name="b"><float value="0.2"/></define-basic-event></model-data>"""


def test_overlapping_paths_to_one_sequence_are_a_union(tmp_path):
    text = model(floats(0.1), EVENT_TREE.format(""))
    assert "no frequency" in opened(text).warnings[0]
    assert evaluate(opened(text).study)["I/S"] == close(0.28) == in_scram(text, tmp_path)["I/S"]


def test_a_branch_keeps_its_own_value_when_a_later_fork_leaves_an_outcome_out():
    compiled = CompiledStudy(load(public("plant/LLOCA.xml")))
    reached = compiled.models["INIT68"].path_values(compiled.best_values("INIT68"))
    assert (reached[0,], reached[0, 0], reached[0, 0, 0]) == close((1, 1 - 0.0049738, 0), 1e-6)


def test_a_path_that_collects_nothing_is_certain():
    found = opened(
        model(floats(0.1), EVENT_TREE.format("").replace('<collect-formula><event name="a"/></collect-formula>', ""))
    )
    assert evaluate(found.study)["I/S"] == 1 and "collects nothing" in found.warnings[0]


def test_a_reference_says_whether_it_means_the_gate_or_the_event(tmp_path):
    hidden = f"""<and><basic-event name="a"/><gate name="a"/></and></define-gate>
<define-basic-event name="b">{floats(0.5)}</define-basic-event><define-gate name="a" role="private"><event name="b"/>"""
    text = model(floats(0.1)).replace('<event name="a"/>', hidden)
    text = text.replace(
        '<define-basic-event name="a">', '</define-fault-tree><model-data><define-basic-event name="a">'
    )
    text = text.replace("</define-fault-tree></opsa", "</model-data></opsa")
    assert evaluate(opened(text).study) == close({"top": 0.05}) == in_scram(text, tmp_path)


@pytest.mark.parametrize(
    "child", [f"<frequency>{floats(30)}</frequency>", '<frequency value="30"/>', "<frequency>30</frequency>"]
)
def test_other_tools_frequencies(child):
    found = opened(model(floats(0.1), EVENT_TREE.format(child)).replace("opsa-mef", "open-psa"))
    assert (evaluate(found.study)["I/S"], found.warnings) == (close(8.4), ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(floats(0.1), '<define-substitution name="s"/>'), "line 4: <define-substitution> is not supported"),
        (model(floats(0.1), '<define-alignment name="s"/>'), "line 4: <define-alignment> is not supported"),
        (model(floats(0.1), '<include file="other.xml"/>'), "line 4: <include> is not supported"),
        (" ", "m.xml: it is empty. Open a file that holds an Open-PSA model"),
        (model('<extern-function name="f"/>'), "line 3: <extern-function> is not supported"),
        (model(f"<periodic-test>{floats(*range(11))}</periodic-test>"), "line 3: <periodic-test> with 11 arguments"),
        (model(f"<lognormal-deviate>{floats(0.1, 0.5, 0.95)}</lognormal-deviate>"), "line 3: no <lognormal-deviate>"),
        (model(f"<add>{floats(0.7, 0.7)}</add>"), r"computed as 1\.4, which is above 1"),
        (model(f"<div>{floats(0, 0)}</div>"), "is not a number"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(BowknotError, match=message):
        evaluate(opened(text).study)


def agrees_after_export(study, tmp_path, factor=1):
    text, losses = write_openpsa(study)
    long_run = [name for name in evaluate(study) if name.endswith(("/availability", "/downtime", "/outages"))]
    assert bool(long_run) == any("Availability" in loss for loss in losses)
    unreached = {f"m/end{n}" for n in range(3)} - {
        f"m/{s.branch.end}" for m in study.models[1:2] if m.id == "m" for s in m.steps()
    }
    ours = {name: value for name, value in evaluate(study).items() if name not in ("m/loss", *unreached, *long_run)}
    assert evaluate(opened(text).study) == close(ours)
    theirs = in_scram(text, tmp_path)
    compared = {name: value / (factor if "/" in name else 1) for name, value in ours.items() if name in theirs}
    assert compared and {name: theirs[name] for name in compared} == close(compared, 1e-5)


@pytest.mark.parametrize("seed", range(25))
def test_random_models_survive_export(seed, tmp_path):
    agrees_after_export(brute_force.random_bow_tie(Random(seed)), tmp_path, factor=7)


@pytest.mark.parametrize(("method", "factors"), [("beta", [0.1]), ("mgl", [0.1, 0.3]), ("alpha", [0.9, 0.07, 0.03])])
@pytest.mark.parametrize("staggered", [False, True])
def test_groups_laws_and_noise_survive_export(method, factors, staggered, tmp_path):
    noisy = gate(
        "g", "noisy_or", "v", "d", "x y", links=[Link(input=n, strength="s") for n in ("v", "d", "x y")], leak="l"
    )
    gates = gate("g", "or", "v"), gate("v", "at_least", *"abcz", k=2)
    study = tree(dict.fromkeys(["a", "b", "c", "d", "x y", "z"], 0.1), *gates, mission_time=500)
    numbers = {"s": 0.7, "l": 0.01, "r": 1e-4, "t": 100} | {f"f{n}": value for n, value in enumerate(factors)}
    study = put(
        study,
        noisy,
        *(Parameter(id=name, value=value) for name, value in numbers.items()),
        *(study.event(name).changed(law=laws.Rate(rate="r")) for name in "abc"),
        study.event("d").changed(law=laws.Repairable(rate="r", repair_time="t")),
        study.event("x y").changed(law=laws.PeriodicTest(rate="r", interval="t")),
        CommonCauseGroup(id="k", method=method, members=list("abc"), factors=list(numbers)[4:], staggered=staggered),
    )
    agrees_after_export(study.changed(forced=[Forced(node="z", occurs=False)]), tmp_path)


@pytest.mark.parametrize(
    "files", ["gas_leak gas_leak_reactive", "three_motor event_tree", "bcd", "attack", "HIPPS", "BSCU"]
)
def test_an_imported_model_is_an_ordinary_study(files, tmp_path):
    study = open_paths([public(f"openpsa/{name}.xml") for name in files.split()]).study
    assert read_study(write_study(study), "saved") == study
    assert "<svg" in draw_model(CompiledStudy(study), study.models[0].id).svg
    agrees_after_export(study, tmp_path)


def test_export_says_what_it_leaves_out(tmp_path):
    text, losses = write_openpsa(load("transformer_oil_spill"))
    assert in_scram(text, tmp_path)["transformer/large_near"] == close(0.0377676 / 25, 1e-5)
    assert all(word in " ".join(losses) for word in ("Alternatives", "Consequences", "count", "Uncertainty"))
