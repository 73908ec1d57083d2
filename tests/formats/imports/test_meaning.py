"""Worksheets whose numbers mean something other than they first seem to. All numbers are illustrative."""

import io
from datetime import date

import openpyxl
import pytest

from engine.cli import main
from engine.render.text.flags import without_flags
from tests.formats.imports.support import as_xlsx, opened, refusal, said, values
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")
LOPA = "Scenario,Target,Cause,Frequency,IPL,PFD"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Component,Failures 2015-2024,Cost\nPump,6,5000", '"2015-2024" cannot be converted to "per year"'),
        ("Component,Failure rate per start,Cost\nPump,0.01,5000", '"per start" cannot be converted'),
        ("Component,Failure rate,Annual cost\nPump,0.2,1000", '"for a year" cannot be converted'),
        ("Scenario,Cause,Frequency per operation,IPL,PFD\nSpill,Line-up,0.01,Trip,0.01", '"per operation" cannot'),
    ],
)
def test_a_number_that_is_per_something_else_is_refused(table, words):
    assert words in refusal(table)


def test_a_yearly_rate_needs_no_further_word():
    table = "Component,Annual failure rate,Cost per failure\nPump,0.2,5000"
    assert values(table)["t/expected_loss"] == close(1000) and "names no unit" not in said(opened(table))


def test_a_unit_that_is_assumed_and_an_mtbf_that_is_passed_over_are_told():
    words = said(opened("Tag,Lambda,MTBF (h),MTTR,Production loss,Cost\nPT-1,1e-4,10000,8,48000,5000"))
    assert 'column "Lambda": it names no unit, and is read as "per year"' in words
    assert 'column "Production loss": it names no unit, and is read as "$ per hour"' in words
    assert "the MTBF is not used" in words


@pytest.mark.parametrize(
    ("table", "measure", "value"),
    [
        (
            "Component,Rate,Cost\nPump,0.2,5000\nSubtotal,0.2,5000\nFan,0.05,20000\nTotal,0.25,25000",
            "t/expected_loss",
            2000,
        ),
        (f"{LOPA}\nSpill,1e-5,Loop,0.1,Trip,0.01\n,,Valve,0.01,Trip,0.01\n,,Total,0.11,-,", "spill", 1.1e-3),
        (f"{LOPA}\nSpill,1e-5,Loop,0.1,Alarm,0.1\n,,,,Trip,0.01\nSpill,,Loop,,Total PFD,0.001", "spill", 1e-4),
    ],
)
def test_totals_do_not_count_twice(table, measure, value):
    assert values(table)[measure] == close(value)
    assert "sums up other rows, and is left out" in said(opened(table)) and "like any other" not in said(opened(table))


def test_a_name_that_only_mentions_a_total_counts_and_is_doubted_if_it_adds_up():
    table = f"{LOPA}\nSpill,1e-5,Loop,0.1,,\n,,Valve,0.2,,\n,,Total loss of power,"
    assert values(f"{table}0.05,,")["spill"] == close(0.35) and "sums up" not in said(opened(f"{table}0.05,,"))
    assert "Delete it if it sums up those above" in said(opened(f"{table}0.3,,"))


@pytest.mark.parametrize("heading", ["Qty", "Quantity", "No. off", "Number", "Units installed"])
def test_a_quantity_is_asked_about_and_then_multiplies(heading):
    table = f"Equipment,{heading},Failures/yr,Repair cost\nPump,3,0.2,5000\nMotor,1,0.05,20000\nFan,0,1,100"
    assert f'each row is one item. Read it with --column "{heading}=quantity"' in said(opened(table))
    assert values(table, columns={heading: "quantity"})["t/expected_loss"] == close(4000)


def test_wearing_items_get_a_component_each_and_their_age_from_a_date():
    installed = date.fromordinal(date.today().toordinal() - 3650)
    table = f"Asset,Qty,Commissioned,Eta (h),Beta,Failure cost\nPump,2,{installed},175200,3,80000"
    assert 'without them all are new. Read it with --column "Commissioned=installed"' in refusal(table)
    found = values(table, columns={"Qty": "quantity", "Commissioned": "installed"})
    assert found["t/failure_rate"] == close(2 * (11**3 - 10**3) / 20**3)


@pytest.mark.parametrize(
    ("table", "column"),
    [
        (f"{LOPA},Comments\nSpill,1e-5,Loop,0.1,Trip,0.01,Not independent of the loop", "Comments"),
        ("Component,Rate,Cost,Role\nPump A,0.2,5000,Lead\nPump B,0.2,5000,Standby", "Role"),
        ("ID,Type,Parent,P,State\nTop,AND,,,\nA,basic,Top,0.1,Good\nB,basic,Top,0.1,Broken", "State"),
        ("Top event,Threat,Frequency,Barrier,PFD,Notes\nSpill,Overfill,0.5,Trip,0.01,Bypassed since May", "Notes"),
    ],
)
def test_a_word_against_a_row_is_asked_about(table, column):
    assert f'confirm with --ignore "{column}"' in said(opened(table))


def test_a_proposed_layer_can_be_left_without_credit():
    table = f"{LOPA},Status\nSpill,1e-5,Loop,0.1,Alarm,0.1,Existing\n,,,,New trip,0.01,Proposed"
    assert '--column "Status=is IPL"' in said(opened(table))
    assert values(table, columns={"Status": "is IPL"})["spill"] == close(0.01)


def test_nobody_is_advised_to_read_a_chance_of_success_as_a_pfd():
    assert "=PFD" not in refusal("Scenario,Cause,Frequency,IPL,Reliability\nSpill,Loop,0.1,Trip,99%")
    words = said(opened("Top event,Threat,Frequency,Barrier,Effectiveness\nSpill,Overfill,0.5,Trip,99%"))
    assert '--ignore "Effectiveness"' in words and "=PFD" not in words


def test_a_struck_out_layer_is_pointed_out():
    rows = [LOPA.split(","), ["Spill", 1e-5, "Loop", 0.1, "Alarm", 0.1], [None, None, None, None, "Trip", 0.01]]
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx({"LOPA": rows})))
    book["LOPA"]["E3"].font = openpyxl.styles.Font(strike=True)
    book.save(file := io.BytesIO())
    assert 'sheet "LOPA", row 3: text that is struck out' in said(opened(file.getvalue(), "t.xlsx"))


@pytest.mark.parametrize(
    "table",
    [
        "Top event,Cause,Events per year,Mitigation,PFD,Barrier,PFD\nSpill,Overfill,0.5,Foam,0.2,Trip,0.01",
        "Top event,Threat,Frequency,Barrier 1,PFD,Barrier 2,PFD,Mitigation,PFD\nSpill,Fill,0.5,A,0.1,B,0.1,Foam,0.2",
    ],
)
def test_each_pfd_goes_with_the_barrier_beside_it(table):
    assert [values(table)[name] for name in ("spill", "spill/end")] == close([5e-3, 1e-3])


def test_a_lone_pfd_is_not_given_to_the_first_barrier():
    study = opened("Top event,Threat,Barrier 1,Barrier 2,PFD 2\nSpill,Overfill,Alarm,Trip,0.01").study
    assert [study.parameter(name).value for name in ("alarm_fails", "trip_fails")] == [None, 0.01]


def printed(tmp_path, capsys, command, content, *flags):
    file = tmp_path / ("t.csv" if isinstance(content, str) else "t.xlsx")
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    main([command, str(file), *flags])
    return "".join(capsys.readouterr())


def test_a_missing_number_comes_with_the_column_that_was_not_read(tmp_path, capsys):
    words = printed(tmp_path, capsys, "run", "Component,Breakdowns,Cost\nPump,6,5000")
    assert "does not say how often it fails" in words and '--column "Breakdowns=rate"' in words


LOG = "a,2010-01-01,2015-01-01{}\nb,2012-01-01,2019-05-01{}\nc,2009-01-01,2020-01-01{}\n{}"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Tag,Installed,End date\n" + LOG.format("", "", "", "d,2011-01-01,9999-12-31"), "3 failed, 1 still running"),
        ("Tag,Installed,Failed\n" + LOG.format("", "", "", "a,2010-01-01,2021-01-01"), '"a" under "Tag" has several'),
        (
            "Tag,Installed,Removed,Why pulled\n" + LOG.format(",Seized", ",Leak", ",Overhaul", "d,2011-01-01,,"),
            '--event "Why pulled"',
        ),
    ],
)
def test_logs_of_dates(tmp_path, capsys, table, words):
    assert words in printed(tmp_path, capsys, "fit", table, "--as-of", "2025-01-01")


def test_survivors_on_another_sheet_are_pointed_out(tmp_path, capsys):
    book = as_xlsx({"Failed": [["Age (years)"], [3], [5], [7.5]], "In use": [["Age (years)"], [9], [11]]})
    assert 'is fitted alone, without "In use"' in printed(tmp_path, capsys, "fit", book, "--sheet", "Failed")


def test_an_error_reads_whole_without_its_flag(tmp_path, capsys):
    words = printed(tmp_path, capsys, "fit", "Item,Age\na,3\nb,\nc,5\nd,6")
    assert "(--skip-blank)" in words and without_flags(words).strip().endswith("leave out rows with blanks.")


def test_a_lopa_that_names_its_top_event_stays_a_lopa():
    study = opened(f"Top event,{LOPA}\nOverfill,Spill,1e-5,Loop,0.1,Trip,0.01").study
    assert [model.kind for model in study.models] == ["lopa"]


def test_a_second_severity_is_asked_about():
    table = "Deviation,Cause,Consequence,Safety severity,Environment severity,Likelihood\nHigh level,Valve,Spill,1,5,3"
    assert 'in place of "Safety severity"' in said(opened(table))
    assert opened(table, columns={"Environment severity": "severity"}).study.hazop_rows[0].severity == "5"
