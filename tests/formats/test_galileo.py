import math

import pytest
from scipy.stats import weibull_min

from engine import BowknotError, evaluate
from engine.formats.files import open_contents
from engine.formats.openpsa import write_openpsa
from tests.scram import scram_values
from tests.support import close

GALILEO = '// pumps\ntoplevel "T";\n"T" 2of3 "A" B "C";\n"A" lambda=1e-5 dorm=0;\nB prob= 0.1; /* ; */\n"C" prob=0.2;'


def opened(text):
    return open_contents([("m.dft", text.encode())])


def single(values):
    return f'toplevel "T";\n"T" or "A";\n"A" {values};'


def test_a_vote():
    a, found = 1 - math.exp(-0.0876), opened(GALILEO)
    assert (evaluate(found.study), found.warnings) == (close({"T": a * 0.28 + (1 - a) * 0.02}), ())


@pytest.mark.parametrize(
    ("values", "expected", "warning"),
    [
        ("lambda=1e-4 repair=3e-4", 0.25 * (1 - math.exp(-4e-4 * 8760)), "unavailability"),
        ("Repair=0.1 dorm=0 LAMBDA=0.001", 1 / 101, "unavailability"),
        ("lambda=1e-4 repair=0 phases=1", 1 - math.exp(-0.876), ""),
        ("rate=20000 shape=1.7", weibull_min.cdf(8760, 1.7, scale=2e4), "as the characteristic life in hours"),
        ("shape=1.7 rate=5e-5 dorm=1", weibull_min.cdf(8760, 1.7, scale=2e4), "read as per hour"),
    ],
)
def test_laws_against_closed_forms_and_scram(values, expected, warning, tmp_path):
    found = opened(single(values))
    assert evaluate(found.study) == close({"T": expected})
    assert len(found.warnings) == bool(warning) and warning in "".join(found.warnings)
    (tmp_path / "m.xml").write_text(write_openpsa(found.study)[0], encoding="utf-8")
    assert scram_values(tmp_path / "m.xml") == close({"T": expected}, 1e-5)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ('pand "B" "C"', "dynamic gate, pand"),
        ('wsp "B" "C"', "dynamic gate, wsp"),
        ("mean=4 stddev=0.5", "lognormal"),
        ("lambda=1 phases=3", "Erlang"),
        ("lambda=1 cov=0.9", "coverage"),
        ("prob=0.1 repair=2", "prob and repair"),
        ("rate=9 shape=2 repair=2", "shape and repair"),
        ("rate=9", "has rate"),
        ("rate=0 shape=2", "rate=0"),
        ("rate=9 shape=-2", "shape=-2"),
        ("lambda=1 repair=-1", "repair=-1"),
        ("lambda=1 repair=1e-320", "stored"),
        ("lambda=1 Lambda=2", "each once"),
    ],
)
def test_refusals(values, message):
    with pytest.raises(BowknotError, match=f"line 3.*{message}"):
        opened(single(values))
