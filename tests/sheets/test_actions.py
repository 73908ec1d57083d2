from datetime import date

import pytest

from engine import load
from engine.formats.dates import read_date
from engine.formats.files import open_contents
from engine.formats.workbook import write_workbook
from engine.sheets.entry import Step
from engine.study.hazop import Action
from tests.sheets.typist import Typist


def test_one_register_edits_the_hazops_actions_and_the_reviews(tmp_path):
    study = load("storage_tank")
    typist = Typist(tmp_path, study, "actions")
    typist.add(action="Test the trip", owner="Instruments", due="15 March 2027")
    assert typist.study.actions == (Action(action="Test the trip", owner="Instruments", due="2027-03-15"),)
    assert typist.study.model_fingerprint == study.model_fingerprint
    first, second, _ = typist.rows
    typist.set(first, status="do")
    typist.send(Step(action="delete", row=second))
    assert [[one.status for one in row.actions] for row in typist.study.hazop_rows] == [["done"], []]
    assert open_contents([("s.xlsx", write_workbook(typist.study))]).study == typist.study


def test_a_date_that_is_none_is_kept_with_its_reason(tmp_path):
    typist = Typist(tmp_path, load("arctic_systems"), "actions")
    typist.add(action="Ask the vendor", due="soonish")
    assert [(one.text, "is not a date" in one.reason) for one in typist.held] == [("soonish", True)]
    assert typist.study.actions == (Action(action="Ask the vendor"),)


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("tomorrow", "2027-02-01"),
        ("next week", "2027-02-07"),
        ("in 1 month", "2027-02-28"),
        ("in a year", "2028-01-31"),
    ],
)
def test_due_dates_as_they_are_said(text, due):
    assert read_date(text, today=date(2027, 1, 31)).isoformat() == due
