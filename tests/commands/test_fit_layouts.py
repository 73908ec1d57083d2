"""Records of lives as people keep them. The numbers are illustrative."""

import math
from datetime import date, timedelta
from random import Random

import numpy as np
import pytest
from scipy import optimize, stats

from engine.cli import main
from tests.commands.test_fit import HEAVY, fit, lives
from tests.formats.imports.support import FIXTURES, as_csv
from tests.formats.imports.test_layouts import unknown_heading
from tests.support import close

__all__ = ["fit"]
AS_OF = date(2025, 1, 1)
LOG = (FIXTURES / "fit_install_and_failure_dates.csv").read_text()


def weibull(shape, scale, rel=1e-5):
    return close({"shape": shape, "scale": scale}, rel)


def by_scipy(rel=1e-3, **records):
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(**records), floc=0)
    return weibull(shape, scale, rel)


@pytest.mark.parametrize(
    ("name", "flags", "shape", "scale"),
    [
        ("status_F_C_under_other_heading", [], 1.83629, 6668.70),
        ("left_censored_status", [], 2.32911, 3561.15),
        ("left_censored_status", ["--failed", "Left"], 2.32911, 3561.15),
        ("failures_and_suspensions_in_two_columns", [], 1.68520, 2314.20),
        ("failures_and_suspensions_in_two_columns", ["--time", "Failure time"], 1.68520, 2314.20),
        ("blank_removal_reason_means_running", ["--event", "removal reason"], 1.46995, 2638.14),
        ("blank_removal_reason_means_running", ["--event", "removal reason", "--skip-blank"], 1.46995, 2638.14),
        ("start_stop_entry_ignored", [], 3.99800, 51.6096),
        ("start_stop_entry_ignored", ["--time", "stop"], 3.99800, 51.6096),
        ("count_named_time_still_asked", ["--count", "n"], 3.72930, 891.077),
        ("thousands_commas", ["--decimal", "point"], 1.12531, 14625.4),
        ("install_and_failure_dates", ["--as-of", "2025-01-01"], 1.67371, 4.67128),
    ],
)
def test_records_that_once_gave_a_wrong_fit(fit, name, flags, shape, scale):
    assert fit((FIXTURES / f"fit_{name}.csv").read_bytes(), *flags)["parameters"] == weibull(shape, scale)


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("blank_removal_reason_means_running", '--event "removal reason"'),
        ("thousands_commas", "--decimal"),
        ("install_and_failure_dates", "--as-of"),
    ],
)
def test_one_question_names_its_flag(fit, name, cure):
    (message,) = fit((FIXTURES / f"fit_{name}.csv").read_bytes()).splitlines()
    assert cure in message


@pytest.mark.parametrize("other", ["Repair cost", "Days down", "Test interval (months)"])
def test_the_lives_are_fitted_and_not_some_other_number(fit, other):
    content = (FIXTURES / "fit_dates_plus_one_cost_column.csv").read_text()
    found = fit(content.replace("Repair cost", other))
    assert (found["parameters"], found["unit"]) == (
        by_scipy(uncensored=np.array([837, 1118, 559, 1228]) / 365),
        "years",
    )


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (lives("event", "1.00", "0e0"), []),
        (lives("status", "1.0", "2.0"), ["--failed", "1"]),
        (lives("Status (1 = failed)", 1, 0), []),
        (lives("Still running?", "no", "yes"), []),
        (lives("Result", "Fail", "Pass"), []),
        (lives("Outcome", "Broke", "In service"), []),
        (lives("Failed", "x", ""), ["--blank-running"]),
        (lives("Failed on", "2020-01-13", ""), ["--removed", "Failed on"]),
        (lives("status", "died", "left"), ["--failed", "died"]),
        ("time\n1.6\n1.8\n1.9\n>2\n> 2\n2+\n2 +\n≥2", []),
        ("Years,Failures,Suspensions\n1.6,1,0\n1.8,1,\n1.9,1,0\n2,0,5", []),
        ("Wall lost (%),Status\n1.6%,F\n1.8%,F\n1.9,F\n" + "2%,S\n" * 5, []),
        ("Failed,Suspended\n1.6,2\n1.8,2\n1.9,2\n,2\n,2", []),
        ("Number in state,State F or S,State end time\n1,F,1.6\n1,F,1.8\n1,F,1.9\n5,S,2", []),
    ],
    ids=range(14),
)
def test_one_set_of_lives_kept_many_ways(fit, content, flags):
    assert fit(content, *flags)["parameters"] == HEAVY


def random_lives(random):
    """In days: when each item was installed, the age that it reached, and whether it failed."""
    found = []
    for _ in range(12):
        watched, life = random.randint(1500, 5000), math.ceil(random.weibullvariate(3000, 2))
        found.append((AS_OF - timedelta(watched), min(life, watched), life < watched))
    return found


def layouts(items):
    """Each with its flags, and the days in its unit."""
    dated = ["--as-of", str(AS_OF)]
    yield [["Age", "Status"], *([age, "F" if failed else "S"] for _, age, failed in items)], [], 1
    yield [["Age", "Failed"], *([age, f"{failed:.2f}"] for _, age, failed in items)], [], 1
    yield [["Time to failure", "Censored at"], *([age, ""] if failed else ["", age] for _, age, failed in items)], [], 1
    yield [["Lower", "Upper"], *([age, age if failed else ""] for _, age, failed in items)], [], 1
    yield [["Start", "Stop", "Event"], *([0, age, int(failed)] for _, age, failed in items)], [], 1
    for style, order in (("%Y-%m-%d", "day"), ("%m/%d/%Y", "month"), ("%d-%b-%y", "day")):
        rows = [[f"{day:{style}}", f"{day + timedelta(age):{style}}" if failed else ""] for day, age, failed in items]
        yield [["Commissioned", "Date of failure"], *rows], [*dated, "--date-order", order], 365
    rows = [[day, day + timedelta(age), "failure" if failed else "preventive"] for day, age, failed in items]
    yield [["In service since", "Removed", "Why"], *rows], [], 365


@pytest.mark.parametrize("seed", range(3))
def test_random_lives_in_each_layout(fit, seed):
    items = random_lives(Random(seed))
    failures, survivors = (np.array([age for _, age, failed in items if failed is way]) for way in (True, False))
    for rows, flags, days in layouts(items):
        found = fit(as_csv(rows), *flags)
        assert found["parameters"] == by_scipy(uncensored=failures / days, right=survivors / days), rows
        assert (found["understood"]["failed"], found["understood"]["still running"]) == (len(failures), len(survivors))


@pytest.mark.parametrize("seed", range(3))
def test_a_column_that_matters_is_never_passed_over(fit, seed):
    items = random_lives(random := Random(seed))
    makers = [
        lambda age, failed: "A" if failed else "B",
        lambda age, failed: int(failed),
        lambda age, failed: 1 + failed,
        lambda age, failed: random.choice(["shaft", "seal"]) if failed else "",
        lambda age, failed: random.randint(1, 9),
        lambda age, failed: round(age * random.random(), 1),
        lambda age, failed: age + random.randint(1, 400),
        lambda age, failed: "2020-01-13" if failed else "",
    ]
    for maker in makers:
        heading = random.choice([unknown_heading(random), ""])
        found = fit(as_csv([["Age", heading], *([age, maker(age, failed)] for _, age, failed in items)]))
        assert f'"{heading or "Column 2"}"' in (found if isinstance(found, str) else found["warnings"][0])


def test_notes_ids_and_other_measurements_need_no_question(fit):
    rows = "".join(f"P-{n},{n * 7},{n}000,{n % 2},{n}50,{n}.5,fine\n" for n in range(1, 7))
    found = fit("Tag,Serial no,Hours,Failed,Repair cost,Flow (m3/h),Notes\n" + rows)
    assert found["columns"] == {"time": "Hours", "event": "Failed"} and "--" not in "".join(found["warnings"])


def test_left_and_interval_censoring(fit):
    content = "Lower,Upper,Censoring\n,3,Left\n2,5,Interval\n4,,None\n6,,None\n7,,Right\n3,8,Interval"
    expected = by_scipy(uncensored=[4, 6], left=[3], right=[7], interval=[[2, 5], [3, 8]])
    assert fit(content)["parameters"] == expected
    assert fit("Age\n<3\n2-5\n4\n6\n>7\n3 to 8")["parameters"] == expected
    assert "--upper" in fit("Age,Status\n3,Interval\n4,Failed\n5,Right")


def test_day_and_month_are_never_guessed(fit):
    content = "Installed,Failed\n01/03/2019,05/06/2021\n10/01/2020,01/02/2023\n02/05/2020,03/11/2021"
    assert "--date-order" in fit(content)
    assert fit(content, "--date-order", "day")["parameters"] == by_scipy(uncensored=np.array([827, 1118, 550]) / 365)
    assert "row 3: it has a date after" in fit(LOG.replace("P-2,2019", "P-2,2029"), "--as-of", "2025-01-01")
    assert "row 3: its failure date is unknown" in fit(LOG.replace("01,\n", "01,?\n"), "--as-of", "2025-01-01")
    assert "row 2: it ends before it was" in fit(LOG.replace("2021-06", "2018-06"), "--as-of", "2025-01-01")


def test_records_that_began_late_against_the_likelihood_written_out(fit):
    ages, entries = np.array([[837, 2133, 1118, 559, 1248], [672, 672, 357, 226, 0]]) / 365
    failed = np.array([True, False, True, True, False])

    def cost(logs):
        law = stats.weibull_min(math.exp(logs[0]), scale=math.exp(logs[1]))
        return -(np.where(failed, law.logpdf(ages), law.logsf(ages)) - law.logsf(entries)).sum()

    best = optimize.minimize(cost, [0, 1], method="Nelder-Mead", options={"xatol": 1e-6})
    found = fit(LOG, "--as-of", "2025-01-01", "--records-from", "1 Jan 2021")
    assert found["parameters"] == weibull(*np.exp(best.x), 1e-3)
    assert "--records-from" in fit(LOG, "--as-of", "2025-01-01")["warnings"][0]


def test_groups_against_the_exponential_in_closed_form(fit):
    content = "Site,Age\nA,1\nA,2\na,3\nB,10\nB,20\nB,30"
    found = fit(content, "--group", "site", "--distribution", "exponential")
    assert {name: own["parameters"]["rate"] for name, own in found["groups"].items()} == close(
        {"A": 0.5, "B": 0.05}, 1e-5
    )
    ratio = 2 * (3 * math.log(0.5) + 3 * math.log(0.05) - 6 * math.log(6 / 66))
    assert found["groups_p_value"] == close(math.erfc(math.sqrt(ratio / 2)), 1e-5)


@pytest.mark.parametrize(("shape", "words"), [(4, "wears out"), (1.05, "may wear out"), (0.5, "fails early")])
def test_a_fit_says_what_it_means(shape, words, tmp_path, capsys):
    ages = stats.weibull_min(shape, scale=20).ppf((np.arange(200) + 0.5) / 200)
    (path := tmp_path / "t.csv").write_text("Age (years)\n" + "\n".join(f"{age:.6f}" for age in ages))
    assert main(["fit", str(path)]) == 0
    counts, meaning, *_ = capsys.readouterr().out.splitlines()
    assert counts == "Read as 200 items: 200 failed, 0 still running." and words in meaning
    assert float(meaning.partition("failed by ")[2].split()[0]) == close(20 * (-math.log(0.9)) ** (1 / shape), 0.03)
