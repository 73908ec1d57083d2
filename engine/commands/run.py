"""Compute a study's measures, and any analyses asked for."""

import argparse
import time
from typing import Any

from .. import runs
from ..analysis.evidence import combine, with_stand_ins
from ..analysis.fuzzy import ALPHAS, propagate
from ..analysis.monte_carlo import Plan
from ..analysis.warm_up import load_sampling_kernels
from ..decisions.comparison import open_question
from ..digits import format_given
from ..formats.files import open_paths
from ..formats.numbers import in_style, parse_number, parse_whole_number
from ..formats.quantities import read_quantity
from ..logic import load_kernels
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..models.estimates import estimates
from ..models.trees.base import TreeModel
from ..resources import locate
from ..study.errors import BowknotError
from ..study.opinions import RULE_TITLES
from ..study.schema import Study
from .output import as_json, print_warnings
from .progress import Job, showing_progress
from .table_options import add_table_options, table_choices
from .tables import as_tables

Section = dict[str, Any]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="a study, a workbook, a fault tree's table, a .dft file, or a model's Open-PSA files",
    )
    add("--json", action="store_true", help="print JSON instead of tables")
    add("--measure", action="append", metavar="ID", help="only this measure (repeatable)")
    add("--set", action="append", default=[], metavar="ID=VALUE", help="fix a parameter at a value (repeatable)")
    add("--alternative", metavar="ID", help="compute under this alternative")
    add("--mission-time", metavar="HOURS", help="the operating period, instead of the study's own")
    add("--importance", action="store_true", help="each event's importance")
    add("--cut-sets", metavar="N", help="count the combinations of events that cause it, and list the N largest")
    add("--tornado", action="store_true", help="the measure at each parameter's low and high ends")
    add("--samples", metavar="N", help="run N Monte Carlo trials")
    add("--seed", type=int, default=0, metavar="S", help="the seed for them (default: 0)")
    add("--latin-hypercube", action="store_true", help="sample by Latin hypercube instead of plainly")
    add("--fuzzy", action="store_true", help="alpha cuts, from fuzzy numbers and ranges")
    add("--evidence", choices=list(RULE_TITLES), help="belief and plausibility, with experts combined by this rule")
    add("--compare", action="store_true", help="compare all alternatives on each measure")
    add("--decide", action="store_true", help="choose among the alternatives, with all that has a money value")
    add("--budget", metavar="MONEY", help="choose the best set of alternatives for this capital; implies --decide")
    add_table_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    document, study = _results(arguments)
    print(as_json(document) if arguments.json else as_tables(document, study))


def _adjusted(study: Study, arguments: argparse.Namespace, warnings: list[str]) -> CompiledStudy:
    for flag, given in (("--compare", arguments.compare), ("--decide", arguments.decide or arguments.budget)):
        if arguments.alternative and given:
            raise BowknotError(
                "--alternative", f"it cannot be combined with {flag}, which covers them all", "Drop one."
            )
    if arguments.mission_time is not None:
        hours = parse_number(arguments.mission_time, "--mission-time")
        if hours <= 0:
            raise BowknotError("--mission-time", f"{format_given(hours)} is not above zero", "Give it in hours.")
        study = study.changed(mission_time=hours)
    values, parameters = {}, {parameter.id for parameter in study.parameters}
    for setting in arguments.set:
        name, equals, text = setting.rpartition("=")
        if not equals:
            raise BowknotError(f"--set {setting}", "it has no value", "Write it as ID=VALUE.")
        name = next((known for known in (name, f"parameter.{name}") if known in parameters), name)
        values[name] = _typed(study, text, study.unit_for(study.parameter(name)), f"--set {name}")
        if not study.index.used_by(study.parameter(name).key):
            warnings.append(f"{study.parameter(name).place} is used by no model, so --set changes nothing.")
        if study.parameter(name).shape and (arguments.samples or arguments.tornado):
            warnings.append(f"{study.parameter(name).place} is fixed by --set, so its uncertainty is not used.")
    return runs.prepared(study, arguments.alternative, values)


def _typed(study: Study, text: str, unit: str, flag: str) -> float:
    """A plain number reads as it always has. One with a unit is converted."""
    try:
        return parse_number(text, flag)
    except BowknotError:
        with in_style(study.number_style):
            value = read_quantity(text, unit, flag, study.economics.currency).value
        if value is None:
            raise
        return value


def _results(arguments: argparse.Namespace) -> tuple[Section, Study]:
    plan = None
    if arguments.samples is not None:
        method: Any = "latin_hypercube" if arguments.latin_hypercube else "plain"
        plan = Plan(parse_whole_number(arguments.samples, "--samples"), arguments.seed, method)
    unread: tuple[str, ...] = ()
    try:
        with showing_progress("Loading the solver") as job:
            if plan:
                load_sampling_kernels()
            load_kernels()
            job.begin("Reading")
            started = time.perf_counter()
            opened = open_paths([locate(name) for name in arguments.files], table_choices(arguments))
            unread = opened.warnings
            return _computed(opened.study, list(opened.warnings), arguments, plan, started, job), opened.study
    except BowknotError:
        # What was not read is often the reason why a number is missing.
        print_warnings(unread)
        raise


def _computed(
    whole: Study, warnings: list[str], arguments: argparse.Namespace, plan: Plan | None, started: float, job: Job
) -> Section:
    job.begin("Values")
    compiled = _adjusted(whole, arguments, warnings)
    study = compiled.study
    seconds = {"read": time.perf_counter() - started}
    if not compiled.measures:
        raise BowknotError(arguments.files[0], "it holds no model", "Add a fault tree or a bow-tie.")
    wanted = [compiled.measure(name) for name in dict.fromkeys(arguments.measure or compiled.measures)]
    measures: dict[str, Section] = {m.id: {"name": m.name, "value": None, "unit": m.unit} for m in wanted}
    if arguments.fuzzy or arguments.evidence:
        warnings += [f"No point value. {gap}" for m in wanted for gap in compiled.gaps(m.model)]
    finished = [m for m in wanted if not ((arguments.fuzzy or arguments.evidence) and compiled.gaps(m.model))]
    analyses = (
        arguments.importance,
        arguments.cut_sets,
        arguments.tornado,
        arguments.compare,
        arguments.fuzzy,
        arguments.evidence,
        plan,
    )
    found = estimates(compiled, finished, to_analyse=any(analyses))
    seconds["compile"] = time.perf_counter() - started - seconds["read"]
    for estimate in found:
        section = measures[estimate.measure.id]
        section["value"] = estimate.value
        if estimate.value is None:
            del section["value"]
            section["bounds"] = [estimate.low, estimate.high]
            warnings.append(estimate.warning)
        elif estimate.solved and (today := compiled.value_today(estimate.measure)) is not None:
            section["today"] = today
        elif not estimate.solved and any(analyses):
            warnings.append(f'"{estimate.measure.name}" is exact, but its logic is too large for the analyses.')
    unsolved = {estimate.measure.id for estimate in found if not estimate.solved}
    wanted = [measure for measure in finished if measure.id not in unsolved]
    warnings += compiled.warnings([measure.model for measure in wanted])
    function = compiled.function(*(measure.id for measure in wanted))
    if plan:
        started = time.perf_counter()
        job.begin("Monte Carlo")
        simulated, remarks = runs.trials(function, plan, job.reach)
        # A decision has inputs of its own: costs and money values.
        only_costs_vary = (arguments.decide or arguments.budget) and any(one.family() for one in study.parameters)
        warnings += [text for text in remarks if not (only_costs_vary and text == runs.NOTHING_VARIES)]
        for name, run in simulated.items():
            statistics = ("mean", "sd", "standard_error", "p05", "p50", "p95")
            measures[name]["monte_carlo"] = {field: getattr(run, field) for field in statistics} | vars(plan)
        seconds["monte_carlo"] = time.perf_counter() - started
    for measure in wanted:
        measures[measure.id] |= _analyses(compiled, measure.id, arguments, plan, warnings, job)
    for name, section in measures.items():
        section |= {} if name in unsolved else _opinions(study, compiled.measure(name), arguments, warnings, job)
    document: Section = {"measures": measures}
    if arguments.decide or arguments.budget is not None:
        budget = (
            None if arguments.budget is None else _typed(study, arguments.budget, study.economics.currency, "--budget")
        )
        if budget is not None and budget < 0:
            raise BowknotError(
                "--budget", f"{format_given(budget)} is negative", "Give the capital that there is to spend."
            )
        job.begin("Decision")
        document["decision"], remarks = runs.decision_summary(
            compiled.whole, plan, budget, (arguments.measure or [None])[0], job.reach
        )
        warnings += remarks
    job.begin("Checks")
    document["checks"] = runs.check_entries(whole)
    return document | {"warnings": list(dict.fromkeys(warnings)), "seconds": seconds}


def _analyses(
    compiled: CompiledStudy,
    measure: str,
    arguments: argparse.Namespace,
    plan: Plan | None,
    warnings: list[str],
    job: Job,
) -> Section:
    found: Section = {}
    tables: dict[str, runs.Rows] = {}
    from_tree = isinstance(compiled.models[compiled.measure(measure).model], TreeModel)
    if (arguments.importance or arguments.cut_sets is not None) and not from_tree:
        warnings.append(
            "Importance and cut sets are given only for the results of trees. Use --tornado for the others."
        )
    if arguments.importance and from_tree:
        job.begin("Importance")
        tables["importance"] = runs.importance_rows(compiled, measure)
    if arguments.cut_sets is not None and from_tree:
        job.begin("Cut sets")
        found["cut_sets"], notes = runs.cut_set_summary(
            compiled, measure, parse_whole_number(arguments.cut_sets, "--cut-sets")
        )
        warnings += notes
    if arguments.tornado:
        job.begin("Tornado")
        tables["tornado"] = runs.tornado_rows(compiled, measure)
    if arguments.compare:
        job.begin("Alternatives")
        study = compiled.whole
        questions = [
            asked.within(one.place) for one in study.alternatives if (asked := open_question(study, one, measure))
        ]
        if questions and not arguments.measure:
            warnings.append(f'"{compiled.measure(measure).name}" is not compared. {questions[0]}')
        else:
            tables["alternatives"] = runs.comparison_rows(study, measure, plan, job.reach)
    for name, rows in tables.items():
        found[name] = rows.by_id
        warnings += rows.warnings
    return found


def _opinions(study: Study, measure: Measure, arguments: argparse.Namespace, warnings: list[str], job: Job) -> Section:
    found: Section = {}
    if arguments.fuzzy:
        job.begin("Fuzzy")
        fuzzy = propagate(CompiledStudy(with_stand_ins(study, "fuzzy")).function(measure.id))
        ends = zip(ALPHAS.tolist(), fuzzy.number.low.tolist(), fuzzy.number.high.tolist(), strict=True)
        cuts = [{"alpha": alpha, "low": low, "high": high} for alpha, low, high in ends]
        found["fuzzy"] = {"cuts": cuts, "centroid": fuzzy.number.centroid, "exact": fuzzy.exact}
        warnings += fuzzy.warnings if fuzzy.inputs else [f'No input of "{measure.name}" has a range or a fuzzy number.']
    if arguments.evidence:
        job.begin("Evidence")
        evidence = combine(CompiledStudy(with_stand_ins(study, "evidence")).function(measure.id), arguments.evidence)
        found["evidence"] = {field: getattr(evidence.result, field) for field in ("belief", "plausibility", "bet")}
        found["evidence"]["exact"] = evidence.exact
        warnings += evidence.warnings if evidence.events else [f'No input of "{measure.name}" has evidence.']
    return found
