import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import BowknotError
from engine.formats.numbers import editable_number, format_number, format_percent, parse_number, parse_typed

MEANT = {"1e-7": 1e-7, ".01": 0.01, "0,01": 0.01, "5%": 0.05, "3/1500": 0.002, "0,001": 0.001, "1,5E-3": 0.0015}
MEANT |= {"12 000": 12000, "1,234,567": 1234567, "1.234,5": 1234.5, "2 × 10⁻³": 0.002, " −4 ": -4, "0.7 %": 0.007}


@pytest.mark.parametrize(("text", "number"), MEANT.items())
def test_what_was_meant(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1,234", "1/0", "1e999", "1e-999", "1 2", "1_0", "1/2/3"])
def test_refused(text):
    with pytest.raises(BowknotError, match=r"^Field: "):
        parse_number(text, "Field")


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_field_gives_back_what_it_shows(number):
    assert parse_number(editable_number(number)) == number


def test_rounding_never_claims_certainty():
    assert [format_number(x) for x in (2e-18, 0.999996, 12.0604, 21000)] == ["2e-18", "0.999996", "12.06", "21,000"]
    assert [format_percent(x) for x in (0, 1e-5, 0.99999, 1)] == ["0 %", "<0.1 %", ">99.9 %", "100 %"]


def test_a_typed_thousands_point_is_queried():
    assert [parse_typed(text, "Cost") for text in ("1.234", "0.500", " ")] == [1.234, 0.5, None]
    with pytest.raises(BowknotError, match="could mean 250000 or 250"):
        parse_typed("250.000", "Cost")
