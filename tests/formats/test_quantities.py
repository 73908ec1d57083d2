from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.formats.dates import read_date
from engine.formats.numbers import editable_number, format_number, format_quantity, in_style
from engine.formats.quantities import read_quantity
from engine.formats.tables.exports import result_rows
from engine.study.errors import BowknotError
from tests.support import close


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0.1/yr", "per year", 0.1),
        ("1 in 10 years", "per year", 0.1),
        ("1 in 100,000 years", "per year", 1e-5),
        ("twice a month", "per year", 24),
        ("3e-6/h", "per year", 3e-6 * 8760),
        ("5 per million hours", "per hour", 5e-6),
        ("6 months", "hours", 4380),
        ("6 months", "years", 0.5),
        ("80k", "$", 80_000),
        ("20M", "$", 2e7),
        ("$80,000", "$", 80_000),
        ("$5k/yr", "$ per year", 5000),
        ("1 in 200", "probability", 0.005),
        ("2.5 × 10⁻³", "probability", 0.0025),
    ],
)
def test_numbers_as_people_say_them(text, unit, value):
    assert read_quantity(text, unit, "").value == close(value)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("0.1/yr", "probability"),
        ("6 months", "per year"),
        ("$5", "hours"),
        ("€5", "$"),
        ("50%", "$"),
        ("3 kg", "hours"),
        ("80,000", "$"),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(text, unit):
    with pytest.raises(BowknotError, match="Downtime"):
        read_quantity(text, unit, "Downtime")


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.floats(1e-12, 1e12),
    st.sampled_from(["$", "per year", "hours", "$ per year", "litres"]),
    st.sampled_from(["point", "comma"]),
)
def test_whatever_is_printed_is_read_back(value, unit, style):
    with in_style(style):
        assert read_quantity(format_quantity(value, unit), unit, "").value == close(value, 6e-3)
        assert read_quantity(editable_number(value), unit, "").value == close(value, 1e-11)


@pytest.mark.parametrize("text", ["2027-03-15", "15 Mar 2027", "March 15th, 2027", "15.03.27", "3/15/2027", "15 mar"])
def test_dates(text):
    assert read_date(text, today=date(2026, 12, 1)) == date(2027, 3, 15)


def test_a_date_that_could_be_swapped_is_not_guessed():
    with pytest.raises(BowknotError, match="3 April or 4 March"):
        read_date("3/4/2027")


@pytest.mark.parametrize("style", ["point", "comma"])
def test_downloads_hold_the_numbers_that_are_shown(style):
    with in_style(style):
        shown = [{"value": format_number(value)} for value in (2.345, 2345, 0.001, 1.5e-7)]
        assert result_rows(shown)[1:] == [[2.345], [2345], [0.001], [1.5e-7]]
