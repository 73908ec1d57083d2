import io
import json
from random import Random

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import BowknotError, evaluate, load
from engine.edits.elements import put
from engine.formats.files import open_contents
from engine.formats.study_json import read_study
from engine.formats.tables.exports import result_rows, write_csv, write_xlsx
from engine.formats.workbook import write_template, write_workbook
from engine.resources import samples
from engine.study.contents import LISTS
from engine.study.hazop import HazopRow
from engine.study.parameters import Parameter
from engine.study.records import plain
from engine.study.schema import Study
from tests import brute_force
from tests.support import ROOT, as_released, close, without_suggestions

EVERYTHING = ROOT / "tests/fixtures/study_v3.json"


def reopened(content):
    return open_contents([("s.xlsx", content)])


def edited(content, change):
    book, file = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    change(book)
    book.save(file)
    return file.getvalue()


def append(sheet, **cells):
    sheet.append([cells.get(cell.value.replace(".", "_")) for cell in sheet[1]])


@pytest.mark.parametrize("name", [*samples(), EVERYTHING])
def test_the_round_trip_loses_nothing(name):
    opened = reopened(write_workbook(load(name)))
    assert (opened.study, opened.warnings) == (load(name), ())


@pytest.mark.filterwarnings("ignore")
def test_format_version_2_opens_whole():
    study = load(path := EVERYTHING.with_name("study_v2.json"))
    assert load(path.with_name("workbook_v2.xlsx")) == study
    saved = json.loads(path.read_text(encoding="utf-8"))
    saved["decisions"][0]["fingerprint"] = study.model_fingerprint
    for alternative in (one for one in saved["alternatives"] if not one.get("capital_cost")):
        alternative.pop("is_baseline", None)
    assert as_released(study) | {"format_version": 2} == without_suggestions(saved)
    assert evaluate(study)["oil_spill"] == close(12.0604536, 1e-8)
    assert study.decisions[0].fingerprint == study.model_fingerprint


@pytest.mark.filterwarnings("ignore")
def test_format_version_3_opens_whole():
    study = load(EVERYTHING)
    assert load(EVERYTHING.with_name("workbook_v3.xlsx")) == study
    saved = json.loads(EVERYTHING.read_text(encoding="utf-8"))
    assert without_suggestions(plain(study)) | {"format_version": 3} == without_suggestions(saved)
    for layer, as_saved in zip(study.layers, saved["layers"], strict=True):
        assert set(layer.equipment) >= set(as_saved.get("equipment", ()))
    assert not study.economics.counts_wear
    assert all(getattr(study, name) for name in (*LISTS, "criteria", "actions", "decisions", "comments"))
    values = evaluate(study)
    assert (values["overfill/fatalities"], values["pumps/expected_loss"]) == close((6.8e-8, 14_801), 1e-4)


def test_a_decision_on_a_version_3_model_does_not_take_the_upgrade_for_a_change():
    saved = json.loads(EVERYTHING.read_text(encoding="utf-8"))
    # The check code that the release gives this model.
    saved["decisions"][0]["fingerprint"] = "bff855702a7c3b3b"
    study = read_study(json.dumps(saved), "decided")
    assert study.decisions[0].fingerprint == study.model_fingerprint


@pytest.mark.filterwarnings("ignore")
def test_format_version_4_opens_whole():
    study = load(path := EVERYTHING.with_name("study_v4.json"))
    assert load(path.with_name("workbook_v4.xlsx")) == study
    assert plain(study) | {"format_version": 4} == json.loads(path.read_text(encoding="utf-8"))
    assert study.accepted and study.twins and any(layer.precedence for layer in study.layers)
    assert evaluate(study)["overfill/fatalities"] == close(6.8e-8, 1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_random_bow_ties_keep_every_digit(seed):
    study = brute_force.random_bow_tie(Random(seed))
    assert reopened(write_workbook(study)).study == study


AWKWARD = st.sampled_from(
    ["=1+1", " a ", '"q"', "[1]", "a;b", "007", "1,234", "_x000D_", "a\r\nb", "#N/A", "TRUE", "Total"]
)


@given((st.text(min_size=1) | AWKWARD), st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
@settings(max_examples=60, deadline=None, derandomize=True)
def test_any_text_and_number_survive(text, value):
    study = put(
        Study(name=text), Parameter(id=text, source=text, value=value), HazopRow(id="r", causes=[text, "", "x"])
    )
    assert reopened(write_workbook(study)).study == study


def test_a_filled_in_template():
    def fill(book):
        append(book["Parameters"], id="p", value="0,25")
        for name in "ab":
            append(book["Events"], id=name, law_kind="Probability", law_probability="p")
        append(book["Gates"], id="g", kind="AND", inputs="a; b")
        append(book["Models"], id="m", kind="fault tree", top="g")

    assert reopened(write_template()).study == Study()
    assert evaluate(reopened(edited(write_template(), fill)).study) == {"m": 0.0625}


def test_all_errors_at_once_by_sheet_row_and_column():
    def spoil(book):
        append(book["Parameters"], id="p", value="a lot")
        append(book["Gates"], id="g", kind="maybe")
        append(book["Events"], name="no id")

    with pytest.raises(BowknotError) as caught:
        reopened(edited(write_template(), spoil))
    assert [problem.place for problem in caught.value.problems] == [
        f's.xlsx, sheet "{sheet}", row 2, column "{column}"'
        for sheet, column in (("Parameters", "value"), ("Events", "id"), ("Gates", "kind"))
    ]
    with pytest.raises(BowknotError, match=r'"Gates", row 2, Gate "g": its input "x" is unknown'):
        reopened(edited(write_template(), lambda book: append(book["Gates"], id="g", inputs="x")))
    with pytest.raises(BowknotError, match=r'"Barriers", row 2.*belongs to nothing'):
        reopened(edited(write_template(), lambda book: append(book["Barriers"], id="b")))


def test_downloads_keep_text_as_text_and_numbers_as_numbers():
    rows = result_rows([{"=name": text, "value": "-1,200.5"} for text in ("=1+1", "+x", "-x", "@x")])
    assert write_csv(rows).decode("utf-8-sig").split() == [
        "'=name,value",
        *(f"'{t},-1200.5" for t in ("=1+1", "+x", "-x", "@x")),
    ]
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx({"s": rows})))["s"]
    assert [(cell.value, cell.data_type) for cell in sheet[2]] == [("=1+1", "s"), (-1200.5, "n")]
