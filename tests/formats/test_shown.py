"""What a cell or a field shows is short, and is the number that the study holds."""

import random

import pytest

from engine import BowknotError
from engine.digits import format_number, in_style
from engine.formats.changes import factor_words, read_factor, read_tried
from engine.formats.numbers import notation_for
from engine.formats.quantities import ABOUT, growth_words, read_quantity, without_growth
from engine.formats.shown import is_unchanged, refuse_unit_in_doubt, shown_number
from tests.support import close

STYLES = (None, "point", "comma")
UNITS = ("", "probability", "per year", "per hour", "hours", "years", "MPa", "per 1000 km yr", "¤", "¤ per hour")


def awkward_number(rng):
    """As people type them, as conversions leave them, and as fits give them."""
    typed = float(f"{rng.randint(1, 10 ** rng.randint(1, 7))}e{rng.randint(-9, 5)}")
    divided = typed / rng.choice((3, 7, 12, 24, 365, 8760))
    return rng.choice(
        (typed, -typed, divided, float(f"{divided:.15g}"), 1 / typed, typed * 8760, 10 ** rng.uniform(-20, 20))
    )


@pytest.mark.parametrize(
    ("typed", "unit", "look"),
    [
        ("400k", "$", "$400,000"),
        ("1234.5", "$ per year", "$1,234.50"),
        ("100k per day", "$ per hour", "$100,000 per day"),
        ("1 month", "years", "1 month"),
        ("20 minutes", "hours", "20 minutes"),
        ("5 years", "hours", "5 years"),
        ("72", "hours", "72"),
        ("0.02/yr", "per hour", "0.02 per year"),
        ("0.25/yr", "per hour", "0.25 per year"),
        ("MTBF 3 years", "per hour", "1 in 3 years"),
        ("1 in 30 years", "per year", "1 in 30 years"),
        ("1/12", "probability", "1/12"),
        ("0.00001", "probability", "1e-5"),
        ("=0.1+0.2", "", "0.3"),
        ("0.9026725132944403", "per 1000 km yr", "≈0.9027"),
        ("250k", "litres", "250\u00a0000"),
    ],
)
def test_a_number_is_shown_much_as_it_was_typed(typed, unit, look):
    assert shown_number(read_quantity(typed, unit, "").value, unit).look == look


def test_separators_follow_the_study():
    with in_style("point"):
        assert shown_number(1234567.5, "litres").look == "1,234,567.5"
    with in_style("comma"):
        assert shown_number(1234567.5, "NOK", "NOK").look == "1\u00a0234\u00a0567,50 NOK"


@pytest.mark.parametrize("style", STYLES)
def test_every_form_of_a_number_reads_back(style):
    rng = random.Random(27)
    with in_style(style):
        for _ in range(600):
            currency, value = rng.choice(("$", "€", "NOK", "kr", "k$")), awkward_number(rng)
            unit = rng.choice(UNITS).replace("¤", currency)
            shown = shown_number(value, unit, currency, rng.choice((None, awkward_number(rng))))
            exact, start, look = (
                read_quantity(text, unit, "", currency).value for text in (shown, shown.start, shown.look)
            )
            assert exact == value, (shown, unit)
            assert start == close(value, 2e-14), (shown.start, unit)
            assert look == close(value, 5e-4 if shown.look.startswith(ABOUT) else 2e-14), (shown.look, unit)
            assert is_unchanged(shown.look, shown)
            for text in (shown, shown.start):
                refuse_unit_in_doubt(text, shown)


@pytest.mark.parametrize("style", STYLES)
def test_factors_and_growth_read_back(style):
    rng = random.Random(5)
    with in_style(style):
        for factor in (abs(awkward_number(rng)) for _ in range(300)):
            words, growth = factor_words(factor), min(factor, 1 / factor) / 2
            assert (read_factor(words, ""), read_factor(words.start, "")) == (factor, close(factor, 2e-14))
            assert without_growth(f"5 {growth_words(growth)}") == ("5", growth)


def test_a_tried_value_needs_its_unit_where_the_input_is_shown_in_another():
    with pytest.raises(BowknotError, match=r"could mean 0\.03 per year or 0\.03 per hour"):
        read_tried("0.03", 0.02 / 8760, "per hour", "$")
    assert read_tried("0.03/yr", 0.02 / 8760, "per hour", "$").value == close(0.03 / 8760)


@pytest.mark.parametrize("value", [1e-5, 9.9e-5, 1e-4, 4e-4, 0.002, 0.5, 12, 2e9])
def test_one_number_is_written_one_way(value):
    assert shown_number(value).look == format_number(value) == notation_for([value])(value)
