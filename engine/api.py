"""The functions that other programs may rely on."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any
from warnings import warn

# pandas takes a third of a second to import, which the command line need not pay.
lazy from pandas import DataFrame

from . import runs
from .analysis.importance import DEFINITIONS
from .analysis.monte_carlo import Plan
from .checks import answered
from .formats.files import open_paths
from .formats.imports import TableChoices
from .formats.saving import write_file
from .formats.study_json import write_study
from .models.compiled import CompiledStudy
from .resources import locate
from .study.errors import BowknotError
from .study.schema import Study

Values = Mapping[str, float] | None


def load(path: str | Path, *more_paths: str | Path, columns: Mapping[str, str] | None = None) -> Study:
    """Open anything that `bowknot run` reads, or a sample by its name. Treat the result as opaque.

    The files of one Open-PSA model are given one after the other, or as one list. For a table, `columns` says by
    heading what a column holds, or with "" that it does not matter.
    """
    names = [*path, *more_paths] if isinstance(path, list | tuple) else [path, *more_paths]
    if not names:
        raise BowknotError("load", "it was given no file", "Give at least one.")
    opened = open_paths([locate(name) for name in names], TableChoices(columns or {}))
    _tell(opened.warnings)
    return opened.study


def save(study: Study, path: str | Path) -> None:
    write_file(Path(path), write_study(study).encode())


def report(
    study: Study,
    path: str | Path,
    *,
    template: str | Path | None = None,
    samples: int = Plan.samples,
    seed: int = Plan.seed,
) -> None:
    """Write slides (.pptx), the report for Word (.docx), the working for Excel (.xlsx), or else the HTML report.

    `template` is a company's own .pptx or .potx file, whose layouts, fonts, colours and size the slides then have.
    """
    # Plotly and the other libraries for papers are slow to import, which those who only compute need not pay.
    from .render.report.papers import save_paper

    _tell(save_paper(study, _plan(samples, seed, False), Path(path), None if template is None else Path(template)))


def evaluate(study: Study, *, alternative: str | None = None, values: Values = None) -> dict[str, float]:
    """Every measure's exact value, by id; optionally under an alternative, and with some parameters set."""
    compiled = runs.prepared(study, alternative, values)
    found = compiled.values(*compiled.measures)
    _tell(compiled.warnings(list(compiled.models)))
    return found


def list_checks(study: Study) -> list[dict[str, Any]]:
    """The open checks, as the command line's JSON has them."""
    return runs.check_entries(study)


def answer_check(study: Study, check: str, *, as_assumed: bool = True) -> Study:
    """The study with the check of this id answered, as it was assumed or in the other way."""
    return answered(study, [check], as_assumed)


def simulate(
    study: Study,
    measure: str | None = None,
    *,
    samples: int = Plan.samples,
    seed: int = Plan.seed,
    latin_hypercube: bool = False,
    alternative: str | None = None,
    values: Values = None,
) -> DataFrame:
    """A row for each Monte Carlo trial, and a column for each measure or for the one that is named."""
    compiled = runs.prepared(study, alternative, values)
    function = compiled.function(*([measure] if measure else compiled.measures))
    found, warnings = runs.trials(function, _plan(samples, seed, latin_hypercube))
    _tell(warnings)
    return DataFrame({name: run.samples for name, run in found.items()}).rename_axis("trial")


def tornado(
    study: Study, measure: str | None = None, *, alternative: str | None = None, values: Values = None
) -> DataFrame:
    """The measure with each parameter at its `low` and its `high` end, the widest first."""
    compiled = runs.prepared(study, alternative, values)
    rows = runs.tornado_rows(compiled, _measure(compiled, measure))
    _tell(rows.warnings)
    return _table(rows, "parameter", ["low", "high"])


def importance(
    study: Study, measure: str | None = None, *, alternative: str | None = None, values: Values = None
) -> DataFrame:
    """Each event's importance to a tree's measure, the largest improvement potential first."""
    compiled = runs.prepared(study, alternative, values)
    rows = runs.importance_rows(compiled, _measure(compiled, measure))
    _tell(rows.warnings)
    return _table(rows, "event", list(DEFINITIONS))


def cut_sets(
    study: Study, measure: str | None = None, *, top: int = 100, alternative: str | None = None, values: Values = None
) -> DataFrame:
    """The `top` largest minimal cut sets. `attrs` holds the `count` of all, and that count `by_order`."""
    compiled = runs.prepared(study, alternative, values)
    summary, warnings = runs.cut_set_summary(compiled, _measure(compiled, measure), _whole(top, "top"))
    _tell(warnings)
    rows = [(tuple(cut["events"]), len(cut["events"]), cut["value"]) for cut in summary.pop("top")]
    frame = DataFrame(rows, columns=["events", "order", "value"])
    frame.attrs.update(summary)
    return frame


def compare(
    study: Study,
    measure: str | None = None,
    *,
    samples: int | None = None,
    seed: int = Plan.seed,
    latin_hypercube: bool = False,
    values: Values = None,
) -> DataFrame:
    """Each alternative's `value`; with samples its `probability_best`; where costs are weighed its `present_cost`."""
    compiled = runs.prepared(study, None, values)
    plan = None if samples is None else _plan(samples, seed, latin_hypercube)
    rows = runs.comparison_rows(compiled.whole, _measure(compiled, measure), plan)
    _tell(rows.warnings)
    return _table(rows, "alternative")


def decide(
    study: Study,
    *,
    budget: float | None = None,
    samples: int | None = None,
    seed: int = Plan.seed,
    latin_hypercube: bool = False,
    values: Values = None,
) -> DataFrame:
    """Each alternative's `total` of all that counts. `attrs` holds `best`, `counts`, `replacement` and `portfolio`."""
    if budget is not None and not budget >= 0:
        raise BowknotError("budget", f"{budget!r} is not an amount from 0 up", "Correct it.")
    plan = None if samples is None else _plan(samples, seed, latin_hypercube)
    summary, warnings = runs.decision_summary(runs.prepared(study, None, values).whole, plan, budget)
    _tell(warnings)
    frame = _table(runs.Rows(summary.pop("alternatives"), ()), "alternative")
    frame.attrs.update(summary)
    return frame


def _tell(warnings: Iterable[str]) -> None:
    for text in dict.fromkeys(warnings):
        warn(text, stacklevel=3)


def _whole(number: float, name: str) -> int:
    if not (isinstance(number, Integral) or (isinstance(number, float) and number.is_integer())) or number < 0:
        raise BowknotError(name, f"{number!r} is not a whole number from 0 up", "Correct it.")
    return int(number)


def _plan(samples: int, seed: int, latin_hypercube: bool) -> Plan:
    return Plan(_whole(samples, "samples"), _whole(seed, "seed"), "latin_hypercube" if latin_hypercube else "plain")


def _measure(compiled: CompiledStudy, named: str | None) -> str:
    """A study with one model needs no measure named."""
    if named is None and len(compiled.models) != 1:
        mains = ", ".join(model.main.id for model in compiled.models.values())
        raise BowknotError(
            "measure", f"the study has {len(compiled.models)} models", f"Name a measure: {mains or 'it has none'}."
        )
    return next(iter(compiled.models.values())).main.id if named is None else named


def _table(rows: runs.Rows, index: str, columns: list[str] | None = None) -> DataFrame:
    return DataFrame(list(rows.by_id.values()), index=list(rows.by_id), columns=columns).rename_axis(index)
