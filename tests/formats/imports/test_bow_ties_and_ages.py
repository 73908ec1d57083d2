import pytest

import engine
from engine import BowknotError
from engine.models.compiled import CompiledStudy
from engine.render.diagrams.model import draw_model
from engine.study.criteria import Economics
from tests.support import ROOT, close

pytestmark = pytest.mark.filterwarnings("ignore")
TABLES = ROOT / "tests/fixtures/tables"


def test_threats_and_barriers():
    study = engine.load(TABLES / "bow_tie_threats_and_barriers.csv")
    assert engine.evaluate(study)["tank_overfills"] == close(1.7e-4)
    trip = next(barrier for barrier in study.barriers if barrier.title == "High-high trip")
    assert (len(trip.uses), trip.care.owner, study.models[0].hazard) == (3, "Instruments", "Gasoline in T-101")


def test_a_bow_tie_without_numbers_draws_and_has_no_result():
    study = engine.load(TABLES / "bow_tie_without_numbers.csv")
    picture = draw_model(CompiledStudy(study), study.models[0].id).svg
    assert all(name in picture for name in ("Overfilling", "Level alarm", "shut-off valve", "Bund", "Soil pollution"))
    with pytest.raises(BowknotError, match="has no value"):
        engine.evaluate(study)


def test_one_barrier_with_two_chances_is_refused(tmp_path):
    (tmp_path / "t.csv").write_text("Top event,Threat,Barrier 1,PFD 1\nSpill,A,Trip,0.1\nSpill,B,trip,0.2")
    with pytest.raises(BowknotError, match=r"row 3.*0.1 before"):
        engine.load(tmp_path / "t.csv")


def loaded(tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    return engine.load(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("row", "words"), [("Spill,B,Trip,degraded", "was out before"), ("Fire,,Alarm,", "another top event")]
)
def test_rows_that_contradict_the_one_above_are_refused(tmp_path, row, words):
    with pytest.raises(BowknotError, match=f"row 3.*{words}"):
        loaded(tmp_path, f"Top event,Threat,Barrier,Status\nSpill,A,Trip,out\n{row}")


def test_components_with_ages():
    study = engine.load(TABLES / "components_with_ages.csv")
    table = engine.decide(study.changed(economics=Economics(years=25, counts_wear=False)))
    assert table["total"]["baseline"] == close(221_536, 2e-4)
    assert [one["age"] for one in table.attrs["replacement"].values()] == close([13.5568] * 3, 1e-5)
