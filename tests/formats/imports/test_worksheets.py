"""Worksheets as people keep them. The numbers are illustrative, and the expected results are worked out by hand."""

import json

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from engine import evaluate, load
from engine.cli import main
from engine.formats.imports import KINDS, import_tables, likeliest_readings, template_of
from engine.formats.numbers import in_style
from engine.formats.tables.reader import read_tables
from engine.models.gaps import gaps_in
from engine.study.parameters import Parameter
from engine.study.schema import Study
from tests.formats.imports.support import FIXTURES, as_csv, as_xlsx, fixture, opened, refusal, said, values
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LOPA = "Scenario,Cause,Frequency,Tolerable,{}\nFire,Leak,0.1,1e-5,{}"
TREE = "top,or,{},\na,basic,,0.1\nb,basic,,0.2"


@pytest.mark.parametrize(
    ("name", "expected", "words"),
    [
        ("tree_percent_cells", {"top": 0.005}, ""),
        ("components_per_million_hours", {"t/failure_rate": 0.1752}, "converted to per year"),
        ("tree_parent_column", {"top": 0.0298}, ""),
        ("tree_one_input_per_column", {"top": 0.0298}, ""),
        ("tree_control_character_in_unused_column", {"top": 0.28}, "line 3: a character"),
        ("lopa_wide_one_row_per_cause", {"drum_overpressure": 1.1e-3, "drum_overpressure/sil": 2}, ""),
        ("lopa_scenario_retyped_in_other_case", {"drum_rupture": 1.6e-3, "drum_rupture/sil": 2}, '"Drum Rupture" is'),
        ("lopa_is_IPL_no_still_credited", {"drum_rupture": 1e-3}, '"Operator round" earns no credit'),
        ("lopa_rrf_instead_of_pfd", {"drum_rupture": 1e-3}, ""),
        ("lopa_PFD_avg_heading", {"drum_rupture": 1e-3}, ""),
        ("lopa_frequency_1_in_10_years", {"drum_rupture": 1e-3}, "is 0.1 per year"),
        ("lopa_none_layer", {"drum_rupture": 0.102}, "rows 3, 4: no layer"),
        ("lopa_two_modifiers_on_two_rows", {"pool_fire": 1e-6}, "multiplied"),
        ("lopa_two_generic_layers_same_name", {"drum_rupture": 1e-3}, "listed twice"),
        ("lopa_generic_layer_name_two_PFDs", {"drum_rupture": 1e-4, "sump_overflow": 0.05, "line_freezes": 0.1}, "own"),
        ("lopa_relief_valve_names_its_vessel", {"drum_rupture": 1e-3}, ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_tables_that_once_gave_a_wrong_number(name, expected, words):
    result = fixture(name)
    found = evaluate(result.study)
    assert {key: found[key] for key in expected} == close(expected)
    assert words in said(result)


def actions(study):
    return [(one.action, one.owner, one.status, one.due) for row in study.hazop_rows for one in row.actions]


def test_hazop_headings_and_statuses():
    (row,) = fixture("hazop_possible_causes_iec_headings").study.hazop_rows
    assert (row.causes, row.parameter, row.actions[0].owner) == (("Day tank empty",), "Feed", "Controls")
    assert [status for _, _, status, _ in actions(fixture("hazop_status_closed").study)] == ["done", "done", "open"]
    merged = fixture("hazop_action_heading_merged_over_number_and_text").study
    assert [one[:2] for one in actions(merged)] == [("Add a low-flow trip", "Controls"), ("Check the bund", "Civil")]
    assert (merged.hazop_rows[1].consequence, merged.hazop_rows[1].safeguards) == ("Overflow", ("Level switch",))
    assert actions(opened("Deviation,Cause,Action,,Who\nHot,Sun,1.1,Shade it,Civil").study)[0][0] == "Shade it"


def test_hazop_rows_and_nodes():
    rows = fixture("hazop_semicolon_inside_brackets").study.hazop_rows
    assert [(len(row.causes), len(row.safeguards)) for row in rows] == [(1, 1), (1, 0)]
    assert fixture("hazop_new_node_inherits_old_deviation").study.hazop_rows[1].name == "More temperature"
    (row,) = fixture("hazop_safeguards_on_following_rows").study.hazop_rows
    assert row.safeguards == ("High level alarm", "Overflow line to sump", "Bund")
    assert [node.name for node in fixture("hazop_one_sheet_per_node").study.hazop_nodes] == ["Mixer", "Dryer"]
    text = "Parameter,Guideword,Cause,Effect\nNode 1: Feed,,,\nFlow,No,Shut,Dry\n,,,Hot\n,More,Open,Wet\n,,Surge,Wet"
    assert [(r.node, r.name, *r.causes, r.consequence) for r in opened(text).study.hazop_rows] == [
        ("node_1_feed", "No flow", "Shut", "Dry"),
        ("node_1_feed", "No flow", "Shut", "Hot"),
        ("node_1_feed", "More flow", "Open", "Wet"),
        ("node_1_feed", "More flow", "Surge", "Wet"),
    ]


def test_hazop_due_dates_are_never_guessed():
    text = "Deviation,Cause,Action,Status,Target date\nHot,Sun,Shade it,Not closed,03/04/2027"
    doubtful = opened(text)
    assert actions(doubtful.study) == [("Shade it", "", "open", "")] and "--date-order" in said(doubtful)
    assert "03/04/2027" in doubtful.study.hazop_rows[0].notes
    assert actions(opened(text, date_order="month").study)[0][3] == "2027-03-04"
    assert actions(opened(text + "\nCold,Ice,Heat it,,25/04/2027").study)[0][3] == "2027-04-03"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("IPL,PFD,IPL,PFD", "Alarm,0.1,Bund,0.01"),
        ("IPL1,IPL2,PFD2,PFD1", "Alarm,Bund,0.01,0.1"),
        ("PFD,Safeguard,PFD,Safeguard", "0.1,Alarm,0.01,Bund"),
        ("First safeguard,Its PFD,Second safeguard,Its PFD", "Alarm,0.1,Bund,0.01"),
        ("IPL 1 description,IPL 1,IPL 2 description,IPL 2", "Alarm,0.1,Bund,0.01"),
        ("Barrier A,Barrier A RRF,Barrier B,Barrier B RRF,Required RRF", "Alarm,10,Bund,100,10"),
        ("IPL 1,PFD 1,IPL 2,RRF 2", "Alarm,0.1,Bund,100"),
        ("BPCS PFD,Alarm PFD,Relief PFD,Total PFD", "1,0.1,0.01,0.001"),
        ("BPCS,Alarms,Relief valve,Mitigated frequency", "-,0.1,0.01,1e-4"),
        ("Layers,PFDs", '"Alarm\nBund","0.1\n0.01"'),
        ("IPLs", "Alarm (0.1); Bund (PFD 0.01)"),
        ("Layer,PFD (%),Probability of ignition,Occupancy", "Alarm,10,0.1,0.1"),
        ("Enabling condition,Enabling probability,Modifier 1,Modifier 2,Layer,PFD", "Filling,0.1,0.1,1,Alarm,0.1"),
        ("IPL 1,PFD,Credited?,IPL 2,PFD,Credited?", "Alarm,0.001,Y,Round,0.1,N"),
        ("Safeguard,IPL (Y/N),PFD", "Alarm,yes,0.001\n,,,,Round,no,0.1"),
        ("Safeguard,Independent?,Auditable?,PFD", "Alarm,yes,yes,0.001\n,,,,Round,yes,no,0.1"),
        ("Modifier,Layer,PFD", "0.1,Alarm,0.1\nFire,Leak,0.1,1e-5,0.1,Bund,0.1"),
        ("Layer,PFD,P(ignition),Credits,Owner,Confidence", "Alarm,0.01,0.1,2,Operations,0.9"),
        ("Layer,PFD,Independent", "Alarm,0.001,Yes - own sensor\n,,,,Round,0.1,No: same operator"),
        ("Layer,PFD,Ignition,Occupancy,Conditional modifier", "Alarm,0.01,0.5,0.2,0.1"),
        ("Layer,PFD,Vendor PFD,Severity", "Alarm,0.001,0.0002,4"),
        ("Layer,PFD,Conditional modifier,Value", "Alarm,0.01,Ignition,0.1"),
    ],
    ids=lambda text: text[:30],
)
def test_one_lopa_written_many_ways(headings, cells):
    assert values(LOPA.format(headings, cells))["fire"] == close(1e-4)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Failure rate per million hours", "20"),
        ("Failure rate (10^-6/h)", "20"),
        ("Failure rate [1/h]", "2e-5"),
        ("Failure rate (×10⁻⁶ h⁻¹)", "20"),
        ("Failure rate (per 1E+06 hrs)", "20"),
        ("λ (FIT)", "20000"),
        ("Hourly failure rate", "2e-5"),
        ("Failure rate (per hour)", "0.002%"),
        ("Failure rate (% per year)", "17.52"),
        ("Failure rate (% per year)", "17.52%"),
        ("Failures/yr", "0.1752"),
        ("Failure rate (per hour)", "0.1752/yr"),
    ],
)
def test_units_wherever_they_stand(heading, cell):
    assert values(f"Component,{heading},Cost\nPump,{cell},1")["t/failure_rate"] == close(0.1752)


def test_a_similar_heading_is_not_taken_for_the_number():
    parts = "Component,MTBF (months),Cost,Flow rate\nPump,24,100,3"
    assert values(parts)["t/failure_rate"] == close(0.5) and 'column "Flow rate": it is not used' in said(opened(parts))
    assert "lacks a column for: probability" in refusal("id,type,inputs,Success probability\n" + TREE.format("a b"))
    assert "a second PFD of the same" in refusal(LOPA.format("Layer,Design PFD,Actual PFD", "Alarm,0.01,0.1"))
    assert '--column "Type=is IPL"' in refusal(LOPA.format("Layer,PFD,Type", "Alarm,0.1,IPL\n,,,,Round,0.1,Non-IPL"))


def test_a_lost_exponent_is_refused():
    assert "write 1e6" in refusal("Component,Failure rate (per 106 hours),Cost\nPump,20,1")


@pytest.mark.parametrize(
    "text",
    [
        "Event ID,Event type,Child events,Failure probability\n" + TREE.format("A; B"),
        "id,type,inputs,Probabilty\n" + TREE.format("a b"),
        "id,type,inputs,,probability\ntop,or,a,b,\na,basic,,,0.1\nb,basic,,,0.2",
        "id,type,inputs,probability\ntop,or,a,\n,,b,\na,basic,,0.1\nb,basic,,0.2",
        "id,type,under,probability\ntop,or,,\na,basic,top,0.1\nb,basic,TOP,0.2",
        "id,type,parent,probability\ntop,or,-,\ng,and,top,\na,basic,top,0.1\nb,basic,top,0.2\nA,basic,g,0.1\nb,,g,",
        "Item,Type,Left,Right,Probability\ntop,or,a,b,\na,basic,,,0.1\nb,basic,,,0.2",
        "id,type,inputs,probability,parent\ntop,or,a;b,,Plant\na,basic,,0.1,Pumps\nb,basic,,0.2,Pumps",
        "id,type,inputs,probability\n" + TREE.format("a;b\0\0"),
        "id,type,k,inputs,probability\ntop,vote,1,a;b,\na,basic,,,0.1\nb,basic,,,0.2",
        "id,type,inputs,probability,tree\ntop,or,a;b,,top\na,basic,,0.1,top\nb,basic,,0.2,top",
        "id,type,inputs,probability\n,,,(%)\ntop,or,a;b,\na,basic,,10\nb,basic,,20",
        as_xlsx(
            {
                "Gates": [["id", "type", "inputs", "probability"], ["top", "or", "a;b"], ["a", "basic", None, 0.1]],
                "More": [["id", "type", "inputs", "probability"], ["b", "basic", None, 0.2]],
            }
        ),
    ],
    ids=range(13),
)
def test_one_tree_written_many_ways(text):
    assert values(text) == close({"top": 0.28})


def test_sheets_that_are_versions_of_each_other_are_not_added_up():
    rows = [["Scenario", "Cause", "Frequency", "Tolerable"], ["Fire", "Leak", 0.1, 1e-3]]
    book = as_xlsx({"New": rows, "Old": [rows[0], ["Fire", "Leak", 0.5, 1e-3]]})
    assert values(book)["fire"] == close(0.1) and 'sheet "Old" is not read' in said(opened(book))
    assert values(book, sheets=("old",))["fire"] == close(0.5)


def test_headings_merged_over_two_rows():
    rows = [
        ["LOPA of the drum"],
        ["Scenario", "Initiating event", None, "IPL 1", None, "IPL 2", None, "Target"],
        [None, "Description", "Frequency", "Description", "PFD", "Description", "PFD", None],
        ["Fire", "Leak", 0.1, "Alarm", 0.1, "Bund", 0.01, 1e-5],
        [None, "Impact", 0.01, "Bund", 0.01],
    ]
    merged = ["A1:H1", "A2:A3", "B2:C2", "D2:E2", "F2:G2", "H2:H3", "A4:A5"]
    assert values(as_xlsx({"S": rows}, merged))["fire"] == close(2e-4)
    text = "\n".join(",".join(str(cell or "") for cell in row) for row in rows)
    assert values(text)["fire"] == close(2e-4)


def test_a_modifier_merged_downwards_counts_once():
    rows = [
        ["Scenario", "Cause", "Frequency", "Modifier", "Layer", "PFD", "Target"],
        ["Fire", "Leak", 0.1, 0.1, "Alarm", 0.1, 1e-5],
        [None, None, None, None, "Bund", 0.1],
    ]
    assert values(as_xlsx({"S": rows}, ["D2:D3"]))["fire"] == close(1e-4)


def test_cells_are_read_as_excel_shows_them():
    power = CellRichText("2×10", TextBlock(InlineFont(vertAlign="superscript", b=True), "-1"))
    rows = [["id", "type", "inputs", "p"], ["top", "and", "a b c"], ["a", "", "", 0.01234], ["b", "", "", 50]]
    book = as_xlsx({"S": [*rows, ["c", "", "", power]]}, formats={"D3": "0.0%", "D4": '0"%"'})
    with in_style("comma"):
        assert values(book) == close({"top": 0.01234 * 0.5 * 0.2})
    assert "stored as text" in said(
        opened(as_xlsx({"S": [*rows, ["c", "", "", "0.2"]]}, formats={"D4": '0"%"', "D5": "0%"}))
    )


def test_the_old_excel_format():
    """Its sheet has a title, a raised exponent, a percent format, and a system merged over two rows."""
    result = fixture("components_in_excel_97")
    assert evaluate(result.study)["cooling/failure_rate"] == close((20 + 5) * 8760 / 1e6)
    assert [result.study.parameter(one.scatter).value for one in result.study.components] == close([0.25, 0.5])
    assert "is damaged" in refusal((FIXTURES / "components_in_excel_97.xls").read_bytes()[:1500])


def test_a_column_that_matters_is_refused_with_the_flag_that_settles_it(tmp_path, capsys):
    path = tmp_path / "t.csv"
    path.write_text("id,type,inputs,probability,Also\ntop,or,a,,b\na,basic,,0.1,\nb,basic,,0.2,")
    assert main(["run", str(path)]) == 2
    assert '--column "Also=inputs"' in capsys.readouterr().err
    for flags, value in ((["--column", "Also=inputs"], 0.28), (["--ignore", "also"], 0.1)):
        assert main(["run", str(path), "--json", *flags]) == 0
        assert json.loads(capsys.readouterr().out)["measures"]["top"]["value"] == close(value)
    assert evaluate(load(path, columns={"5": "inputs"})) == close({"top": 0.28})
    assert 'no column "Else"' in refusal(path.read_text(), columns={"Else": ""})
    assert 'has no "layer"' in refusal(path.read_text(), columns={"Also": "layer"})


def test_notes_ids_and_results_need_no_question():
    text = LOPA.format("No.,Layer,PFD,Mitigated frequency,SIL,Comments", "1,Alarm,0.1,0.01,2,Checked 0.1")
    assert "--" not in said(opened(text))


def test_a_near_miss_names_the_nearest_kind():
    assert '"LOPA scenarios" it lacks a column for: frequency' in refusal("Scenario,Cause,IPL,PFD\nFire,Leak,Bund,0.1")
    assert '"HAZOP worksheet" it lacks a column for: causes' in refusal("Node,Deviation,Safeguards\nTank,Hot,Fan")
    assert '"Events and gates" it lacks a column for: inputs' in refusal("id,type,probability\na,basic,0.1")


@pytest.mark.parametrize(
    ("name", "content", "tool"),
    [
        ("plant.caf", b"\x01\0\0\0binary", "CAFTA"),
        ("logic.txt", "DEMO, FT1 =\nTOP OR A B\n^EOS\n", "SAPHIRE"),
        ("study.json", '{"Overview": {}, "Team_Members": [], "Nodes": []}', "Open PHA"),
        ("tree.fta", "tree.ped\nS NULL 0\nM top 1\n", "OpenFTA"),
    ],
)
def test_other_tools_are_named(name, content, tool):
    message = refusal(content, name)
    assert f"a file from {tool}" in message and "Excel or CSV" in message


def test_too_many_rows_are_refused_before_they_are_read(monkeypatch):
    monkeypatch.setattr("engine.formats.files.MOST_ROWS", 300)
    rows = [["id", "type", "inputs", "probability"], *([f"e{n}", "basic", "", "0.1"] for n in range(1000))]
    for content in (as_csv(rows).encode(), as_xlsx({"S": rows}), as_xlsx({"S": rows, "Notes": [["None"]]})):
        assert "more than 250,000 rows" in refusal(content)
        assert len(read_tables("t", content, 300)[0].rows) < 300


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_template_is_recognised_and_imports_cleanly(kind):
    (table,) = read_tables("t.xlsx", template_of(kind))
    reading = likeliest_readings(table, list(KINDS.values()), {})[0]
    before = Study(parameters=[Parameter(id="pump", name="Pump fails to start", value=0.5)])
    study, warnings = import_tables(before, [reading])
    assert reading.kind is kind and all(reading.roles) and study != before
    assert (warnings, list(gaps_in(study))) == ([], [])
