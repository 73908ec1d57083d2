"""The public API, against reference values and the command line."""

import json

import pytest

import engine
from engine.cli import main
from tests.support import close

STUDY = engine.load("transformer_oil_spill")


def test_reference_values():
    assert engine.simulate(STUDY, samples=50_000, seed=1)["oil_spill"].quantile(0.95) == close(15.38, 3e-3)
    assert list(engine.tornado(STUDY).loc["degradation"]) == close([8.61683, 15.5041], 1e-5)
    assert engine.importance(STUDY).loc["lightning", "birnbaum"] == close(3441.90, 1e-5)
    assert engine.compare(STUDY).loc["relocate", "value"] == close(7.26869, 1e-5)
    assert engine.tornado(STUDY, alternative="collectors", values={"transformers": 50}).loc[
        "degradation", "low"
    ] == close(8.61683 * 2 / 9, 1e-5)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_it_gives_what_the_command_line_gives(capsys):
    options = "--json --measure oil_spill --importance --tornado --compare --cut-sets 3 --samples 500 --seed 4"
    main(["run", "transformer_oil_spill", *options.split()])
    printed = json.loads(capsys.readouterr().out)["measures"]["oil_spill"]
    assert engine.simulate(STUDY, samples=500, seed=4)["oil_spill"].mean() == close(printed["monte_carlo"]["mean"])
    assert engine.tornado(STUDY, "oil_spill").to_dict("index") == printed["tornado"]
    assert engine.compare(STUDY, samples=500, seed=4).to_dict("index") == printed["alternatives"]
    assert list(engine.importance(STUDY).index) == list(printed["importance"])
    cuts = engine.cut_sets(STUDY, top=3)
    assert (cuts.attrs["count"], list(cuts.value)) == (
        printed["cut_sets"]["count"],
        [c["value"] for c in printed["cut_sets"]["top"]],
    )


def test_several_files_make_one_model(tmp_path):
    logic, data = tmp_path / "logic.xml", tmp_path / "data.xml"
    top = '<define-gate name="top"><not><basic-event name="a"/></not></define-gate>'
    logic.write_text(f'<opsa-mef><define-fault-tree name="t">{top}</define-fault-tree></opsa-mef>')
    event = '<define-basic-event name="a"><float value="0.2"/></define-basic-event>'
    data.write_text(f"<opsa-mef><model-data>{event}</model-data></opsa-mef>")
    assert (
        engine.evaluate(engine.load(logic, data)) == engine.evaluate(engine.load([logic, data])) == {"top": close(0.8)}
    )


def test_bad_arguments_and_warnings():
    with pytest.raises(engine.BowknotError, match="Name a measure"):
        engine.tornado(engine.load("marine_logistics"))
    with pytest.raises(engine.BowknotError, match="not a whole number"):
        engine.simulate(STUDY, samples=10.5)
    with pytest.warns(UserWarning, match="screening"):
        engine.tornado(engine.load("pipeline_damage"), "rupture")
