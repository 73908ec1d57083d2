"""Work grows in step with the rows. It is counted and not timed, so a busy machine changes nothing."""

import cProfile
import pstats
from pathlib import Path

import pydantic
import pytest

import engine
from tests.many_rows import CASES

ENGINE = Path(engine.__file__).parent
COUNTED = str(ENGINE), str(Path(pydantic.__file__).parent)
# The solver's work depends on a tree's logic, and has benchmarks of its own.
UNCOUNTED = str(ENGINE / "logic")


def work_of(job):
    """How many times the whole study is validated, and how many calls are made in all."""
    profile = cProfile.Profile(subcalls=False, builtins=False)
    profile.runcall(job)
    calls = {
        (Path(file).name, line, function): count
        for (file, line, function), (_, count, *_) in pstats.Stats(profile).stats.items()
        if file.startswith(COUNTED) and not file.startswith(UNCOUNTED)
    }
    validations = sum(
        count for (file, _, function), count in calls.items() if (file, function) == ("schema.py", "_validate")
    )
    return validations, sum(calls.values())


@pytest.mark.parametrize("name", CASES)
def test_further_rows_take_no_more_work_than_earlier_ones(name, tmp_path):
    CASES[name](10, tmp_path)()
    validations, calls = zip(*(work_of(CASES[name](rows, tmp_path)) for rows in (30, 60, 90)), strict=True)
    assert validations[2] <= validations[1] <= validations[0]
    assert 0 < calls[2] - calls[1] <= 1.05 * (calls[1] - calls[0])
