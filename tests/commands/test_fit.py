"""From files to fits and rates, through the command line."""

import json
import random

import numpy as np
import pytest
from scipy import optimize

from engine.cli import main
from tests.formats.tables.test_reader import damaged, workbook
from tests.support import close, public

HEAVY = close({"shape": 9.09084, "scale": 2.16404}, 5e-6)


def lives(heading, failed, running):
    return f"time,{heading}\n" + "".join(f"{age},{failed}\n" for age in (1.6, 1.8, 1.9)) + f"2,{running}\n" * 5


@pytest.fixture
def fit(capsys, tmp_path):
    """The JSON, or the message if the input is refused."""

    def run(content, *flags):
        path = tmp_path / "t.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status, printed = main(["fit", str(path), "--json", *flags]), capsys.readouterr()
        assert status == (2 if printed.err else 0)
        return printed.err or json.loads(printed.out)

    return run


def test_circuit_breakers_with_and_without_their_ages_at_entry(fit):
    content = public("lifetimes/circuit_breaker.csv").read_bytes()
    assert fit(content)["parameters"] == close({"shape": 3.72675, "scale": 81.1473}, 2e-6)
    misleading = fit(content, "--entry", "")
    assert misleading["parameters"] == close({"shape": 5.08042, "scale": 76.1762}, 2e-6)
    assert '"entry" is not used' in misleading["warnings"][0]


def test_truncated_intervals_against_the_likelihood_written_out(fit):
    path = public("lifetimes/input_turnbull.csv")
    ages = np.loadtxt(path, delimiter=",", skiprows=1).T

    def cost(guess):
        lower, upper, entry = np.exp(-((ages / guess[1]) ** guess[0]))
        density = guess[0] / guess[1] * (ages[0] / guess[1]) ** (guess[0] - 1) * lower
        return -np.log(np.where(ages[0] == ages[1], density, lower - upper) / entry).sum()

    best, found = optimize.minimize(cost, [5, 150], method="Nelder-Mead"), fit(path.read_bytes())
    assert list(found["parameters"].values()) == close(list(best.x), 1e-4)
    assert found["log_likelihood"] == close(-best.fun, 1e-8)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (lives("event", 1, 0), []),
        (lives("Failed", "TRUE", "false"), []),
        (lives("status", "F", "S"), []),
        (lives("censored", 0, 1), ["--failed", "0"]),
        (lives("x", 1, 0), ["--event", "X"]),
        (lives("state", "Burst", "fine"), ["--failed", "burst"]),
        (lives("event", 1, 0).replace(",", ";").replace(".", ",").encode("utf-16"), []),
        ("lower,upper,count\n1.6,1.6,1\n1.8,1.8,1\n1.9,1.9,1\n2,,5\n7,7,0", []),
        ("time;event;count\n1,600;1;1\n1,800;1;1\n1,900;1;1\n2;0;5", ["--decimal", "comma"]),
        (workbook([["a"]], [["L", "U"], [1.6, 1.6], [1.8, 1.8], [1.9, 1.9], *[[2, "inf"]] * 5]), ["--sheet", "s2"]),
    ],
    ids=range(10),
)
def test_one_set_of_lives_written_many_ways(fit, content, flags):
    assert fit(content, *flags)["parameters"] == HEAVY


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        (lives("status", 1, 0), [], "not clear which status means failed"),
        (lives("censored", 1, 0), ["--event", "censored"], "not clear which status means failed"),
        (lives("event", 1, 2), [], "not clear which status means failed"),
        (lives("event", 0, 0), [], "no failures"),
        (lives("event", 1, 0), ["--failed", "yes"], 'no row has "yes"'),
        (lives("event", 1, 0), ["--time", "age"], 'no column "age". It has: time, event'),
        (lives("event", 1, 0), ["--time", "time", "--entry", "time"], "two purposes"),
        (lives("event", 1, 0), ["--distribution", "gamma", "--method", "least-squares"], "only the Weibull"),
        (lives("event", 1, 0), ["--distribution", "cauchy"], "Use weibull"),
        ("id,name\n1,a\n2,b\n3,c", [], "not clear which column"),
        ("a,b\n1,2\n3,4", [], "not clear which column"),
        ("time (years),entry (months)\n9,1\n8,2\n7,3", [], "Use one unit"),
        ("time\n3\n\n-1\n4", [], 'row 4, column "time": the value is negative'),
        ("L,U,event\n1,2,0\n3,4,1", [], "row 2: its status is not a failure"),
        (workbook([["a"]], [["b"]]), [], "--sheet from: S1, S2"),
    ],
    ids=range(15),
)
def test_refused(fit, content, flags, message):
    assert message in fit(content, *flags)


def test_all_bad_cells_are_reported_at_once(fit):
    places = [line.partition(": ")[0] for line in fit("time,event,entry\n5,,0\nabout 3,1,0\n4,1,x\n").splitlines()]
    assert places == [f't.csv, row {n}, column "{name}"' for n, name in ((2, "event"), (3, "time"), (4, "entry"))]


def test_the_funnel_accounts_for_every_row(fit):
    content = "kind,depth\ngouge,1\nGouge,2\ndent,9\ndent,\ngouge,n/a\ngouge,0\ngouge,0.0\nscratch,6\n"
    flags = "--keep kind=gouge --keep kind=scratch --skip-blank --skip-zero --distribution exponential"
    found = fit(content, *flags.split())
    assert [(stage["removed"], stage["left"]) for stage in found["funnel"]] == [(0, 8), (2, 6), (1, 5), (2, 3)]
    assert found["parameters"]["rate"] == close(3 / 9, 1e-6)


def test_what_is_assumed_is_said(fit):
    assert 'If "ok" tells which are' in fit(lives("ok", 0, 1), "--time", "time")["warnings"][0]
    assert "watched from new" in fit("time,entry\n3,\n4,1\n6,2")["warnings"][0]
    assert (
        "still running: faild, ok"
        in fit(lives("state", "failed", "ok") + "1,faild", "--failed", "failed")["warnings"][0]
    )


def test_rates(fit):
    content = "source,events,exposure (1000 km yr)\nHits,689,763.289\nNone,0,50\n"
    hits, none = fit(content, "--exposure", "exposure")["rates"]
    assert [hits["rate"], *hits["interval"]] == close([0.902673, 0.83652, 0.97267], 1e-5)
    assert none["interval"] == close([0, 2.99573 / 50], 1e-5)
    assert fit(content + "A,1.5,3\nB,1,0\nC,,x", "--exposure", "exposure").count("t.csv, row") == 4


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ("synthetic_pump_lives --method least-squares --bin-width 5000", "Least squares on bins of 5,000"),
        ("synthetic_damage_records.csv --time length --skip-blank", "Rows left out"),
        ("gas_pipeline_incidents --exposure exposure", "0.116 "),
    ],
)
def test_the_samples_print_as_tables(words, shown, capsys):
    assert main(["fit", *words.split()]) == 0
    assert shown in capsys.readouterr().out


def test_damage_gives_a_fit_or_a_message(fit):
    generator, content = random.Random(0), b"time,event,entry,count\n3,1,0,1\n5.5,1,2,2\n9,0,1,4\n7,1,0,1\n"
    assert {type(fit(damaged(content, generator))) for _ in range(150)} == {str, dict}
