"""Nordgård's transformer study, through the command line."""

import json
import re

import pytest

import engine
from engine.cli import main
from tests.support import SAMPLES, close

SAMPLE = str(SAMPLES / "transformer_oil_spill.json")
PARAMETERS = {
    "degradation": (8.61683, 15.5041, 6.88725, 3443.63),
    "lightning": (11.4753, 12.6456, 5.16285, 3441.90),
    "no_collector": (11.3904, 12.7305, 12.0605, 13.4005),
    "large_spill": (9.17123, 14.9497, 11.5569, 14.4461),
    "near_waterway": (11.1021, 13.0188, 5.75012, 9.58353),
}


@pytest.fixture
def run(capsys):
    def measures(*flags):
        assert main(["run", SAMPLE, "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)["measures"]

    return measures


def test_values(run):
    measures = run()
    assert (measures["oil_spill"]["value"], measures["oil_spill"]["unit"]) == (
        close(12.0604536, 1e-8),
        "litres per year",
    )
    ends = [measures[end]["value"] for end in ("collected", "small_far", "small_near", "large_far", "large_near")]
    assert ends == close([0.0087425, 0.0062946, 0.0094419, 0.0251784, 0.0377676])


def test_tornado_and_importance(run):
    spill = run("--tornado", "--importance")["oil_spill"]
    for name, expected in PARAMETERS.items():
        swing, rank = spill["tornado"][name], spill["importance"][name]
        assert (swing["low"], swing["high"], rank["improvement_potential"], rank["birnbaum"]) == close(expected, 1e-5)
    assert spill["importance"]["no_collector"]["rrw"] == "inf"


@pytest.mark.parametrize("flags", [(), ("--latin-hypercube",)])
def test_monte_carlo(run, flags):
    found = run("--measure", "oil_spill", "--samples", "400000", *flags)["oil_spill"]["monte_carlo"]
    assert [found[k] for k in ("mean", "sd", "p05", "p50", "p95")] == close([12.06, 1.918, 9.064, 11.967, 15.38], 3e-3)


def test_alternatives(run):
    found = run("--measure", "oil_spill", "--compare", "--samples", "500")["oil_spill"]["alternatives"]
    expected = {"as_is": 12.0605, "collectors": 1.34005, "relocate": 7.26869, "earthing": 8.61855, "safe_oil": 0}
    assert {name: entry["value"] for name, entry in found.items()} == close(expected, 1e-5)
    assert found["safe_oil"]["probability_best"] == 1
    assert run("--alternative", "relocate")["oil_spill"]["value"] == close(7.26869, 1e-5)
    assert run("--set", "no_collector=10%")["oil_spill"]["value"] == close(1.34005, 1e-5)


def test_tables(capsys):
    assert main(["run", SAMPLE, "--importance", "--cut-sets", "2", "--tornado", "--compare", "--samples", "100"]) == 0
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("12.06 ", "Birnbaum", "(minimal cut sets): 8", "safe_oil", "seed 0"))


def test_numbers_side_by_side_have_one_notation_and_money_has_its_currency(capsys):
    assert main(["run", "pumping_station", "--tornado", "--cut-sets", "1"]) == 0
    printed = capsys.readouterr().out
    assert re.search(r"fails to start +8\.488e-5 +2\.072e-4", printed)
    assert re.search(r"Availability +0\.99987 ", printed) and "those of the time down" in printed
    assert main(["run", "tank_overfill", "--decide"]) == 0
    assert re.search(r"Restore the trip +\$12,190 ", capsys.readouterr().out)


def test_a_decision_is_printed_in_names_and_few_digits(capsys):
    assert main(["run", SAMPLE, "--decide", "--budget", "100k"]) == 0
    printed, study = capsys.readouterr().out, engine.load(SAMPLE)
    best = engine.decide(study)["total"].idxmin()
    assert f"Best: {next(one.title for one in study.alternatives if one.id == best)}\n" in printed
    assert "In the total: Expected oil spill\n" in printed
    assert not re.search(r"\d{5}|e-1\d", printed.partition("== Decision ==")[2])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["absent.json"], "cannot be read"),
        ([SAMPLE, "--measure", "x"], 'no measure "x"'),
        ([SAMPLE, "--alternative", "x"], 'no alternative "x"'),
        ([SAMPLE, "--set", "lightning=2"], "is above 1"),
        ([SAMPLE, "--set", "lightning"], "ID=VALUE"),
        ([SAMPLE, "--samples", "0"], "out of range"),
        ([SAMPLE, "--mission-time", "nan"], "not a number"),
    ],
)
def test_bad_input(capsys, words, message):
    assert main(["run", *words]) == 2
    printed = capsys.readouterr()
    assert (printed.out, message in printed.err) == ("", True)


def test_python_api(tmp_path):
    engine.save(engine.load("transformer_oil_spill"), tmp_path / "copy.json")
    results = engine.evaluate(
        engine.load(tmp_path / "copy.json"), alternative="collectors", values={"transformers": 50}
    )
    assert results["oil_spill"] == close(2 * 1.34005, 1e-5)
