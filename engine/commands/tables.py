"""The results of `bowknot run` as plain-text tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import Any

from ..analysis.importance import DEFINITIONS
from ..decisions.comparison import doing_nothing
from ..formats.numbers import (
    Rounded,
    format_bounds,
    format_count,
    format_number,
    format_percent,
    format_quantity,
    format_whole,
)
from ..models.base import PER_YEAR, Measure
from ..models.compiled import CompiledStudy
from ..render.text.tables import in_one_notation
from ..study.fault_trees import AVAILABILITY
from ..study.records import Model
from ..study.schema import Study
from ..study.titles import told_apart
from .figures import figures, sums_of_money
from .output import text_table

_HEADINGS = {field: title for field, (title, _) in DEFINITIONS.items()} | {
    "low": "At its low end",
    "high": "At its high end",
    "value": "Value",
    "risk": "Risk",
    "total": "Total",
    "expected_total": "Expected total",
    "benefit_cost_ratio": "Benefit / cost",
    "called_for": "Reasonably practicable",
    "probability_best": "Probability of being best",
    "present_cost": "Total present cost",
}
_MOST_RESULTS = 4
_SECTIONS = {
    "importance": ("Importance", "node"),
    "tornado": ("Tornado", "parameter"),
    "alternatives": ("Alternative", "alternative"),
}
_IN_ITS_UNIT, _MONEY = ("low", "high", "value", "risk"), ("total", "expected_total", "present_cost")
_RATIO_DIGITS = 3


class _Names:
    """What the ids in the results stand for."""

    def __init__(self, study: Study) -> None:
        self._study, nothing = study, doing_nothing(study)
        self._titles = {nothing.key: nothing.title}
        for space in ("parameter", "node", "alternative", "component"):
            self._titles |= told_apart(study, (element for element in study.elements() if element.space == space))

    @cached_property
    def _results(self) -> Mapping[str, Measure]:
        return CompiledStudy(self._study).measures

    def unit(self, measure: str) -> str:
        return self._results[measure].unit if measure in self._results else ""

    @cached_property
    def _measures(self) -> dict[str, str]:
        measures = self._results.values()
        uses = Counter(measure.name for measure in measures)
        owners = {measure.id: self._study.find(Model, measure.model).title for measure in measures}
        return {
            measure.id: f"{measure.name} ({owners[measure.id]})"
            if uses[measure.name] > 1 and owners[measure.id] != measure.name
            else measure.name
            for measure in measures
        }

    def of(self, space: str, name: str) -> str:
        """A part that the solver adds, such as a common cause, has only its id."""
        return self._measures.get(name, name) if space == "measure" else self._titles.get((space, name), name)

    @property
    def currency(self) -> str:
        return self._study.economics.currency

    def is_availability(self, measure: str) -> bool:
        return measure in self._results and self._results[measure].key == AVAILABILITY

    def listed(self, space: str, names: Iterable[str]) -> str:
        return "; ".join(self.of(space, name) for name in names)


def _shown(field: str, value: Any) -> str:
    if value is None or isinstance(value, bool):
        return {True: "yes", False: "no", None: ""}[value]
    if field == "probability_best":
        return Rounded.of(format_percent(value), value, 3)
    return format_number(value, _RATIO_DIGITS)


def _by_id(title: str, space: str, entries: dict[str, dict[str, Any]], unit: str, names: _Names) -> str:
    """The id comes last, for flags such as --set and --alternative."""
    fields = [field for field in _HEADINGS if any(row.get(field) is not None for row in entries.values())]
    cells = in_one_notation([{field: _shown(field, row.get(field)) for field in fields} for row in entries.values()])
    in_money = partial(sums_of_money, currency=names.currency)
    for alike, write in ((_IN_ITS_UNIT, partial(figures, unit=unit)), *(((field,), in_money) for field in _MONEY)):
        places = [
            (at, field, row[field])
            for at, row in enumerate(entries.values())
            for field in alike
            if row.get(field) is not None
        ]
        for (at, field, _), shown in zip(places, write([value for *_, value in places]), strict=True):
            cells[at][field] = shown
    rows = [(names.of(space, name), *row.values(), name) for name, row in zip(entries, cells, strict=True)]
    return text_table([title, *(_HEADINGS[field] for field in fields), "Id"], rows)


def _values(measures: dict[str, dict[str, Any]]) -> dict[tuple[str, str], str]:
    """By the measure's id and "value" or "today". All that have one unit have one notation."""
    by_unit: dict[str, dict[tuple[str, str], float]] = defaultdict(dict)
    for name, measure in measures.items():
        by_unit[measure["unit"]] |= {(name, case): measure[case] for case in ("value", "today") if case in measure}
    return {
        place: shown
        for unit, values in by_unit.items()
        for place, shown in zip(values, figures(list(values.values()), unit), strict=True)
    }


def as_tables(document: dict[str, Any], study: Study) -> str:
    measures, names = document["measures"], _Names(study)
    values = _values(measures)
    rows = [
        (
            name,
            m["name"],
            format_bounds(m["bounds"][0], m["bounds"][1]) if "bounds" in m else values[name, "value"],
            m["unit"],
        )
        for name, m in measures.items()
    ]
    blocks = [text_table(("Measure", "Name", "Value", "Unit"), rows)]
    if today := [
        (names.of("measure", name), values[name, "today"], values[name, "value"], m["unit"])
        for name, m in measures.items()
        if "today" in m
    ]:
        blocks.append(text_table(("With barriers impaired", "Today", "As designed", "Unit"), today))
    for name, measure in measures.items():
        details = _details(name, measure, names)
        if details:
            blocks += [f"== {names.of('measure', name)} ({measure['unit']}) ==", *details]
    blocks += _decision(document["decision"], names) if "decision" in document else []
    blocks += (_check(check, names) for check in document["checks"])
    return "\n\n".join([*blocks, *(f"Warning: {text}" for text in document["warnings"])])


def _check(check: dict[str, Any], names: _Names) -> str:
    cases = {"": check["otherwise"], " today": check.get("otherwise_today", {})}
    under = check.get("otherwise_under", {})
    cases |= {f' under "{names.of("alternative", name)}"': results for name, results in under.items()}
    case, results = next((entry for entry in cases.items() if entry[1]), ("", {}))
    values = "; ".join(
        f"{names.of('measure', name)} = {format_quantity(value, names.unit(name))}"
        for name, value in list(results.items())[:_MOST_RESULTS]
    )
    lines = [f"Check: {check['question']}", f"  Assumed: {check['assumed']}.", f"  Otherwise: {check['other']}."]
    return "\n".join([*lines, f"  Then{case}: {values}"] if values else lines)


def _decision(decision: dict[str, Any], names: _Names) -> list[str]:
    alternatives = decision["alternatives"]
    unit = names.unit(decision["risk"]) if "risk" in decision else ""
    best, counts = names.of("alternative", decision["best"]), names.listed("measure", decision["counts"])
    blocks = [
        f"== Decision ==\nBest: {best}\nIn the total: {counts or 'nothing'}"
        + (f"\nRisk is in: {unit}" if unit else ""),
        _by_id("Alternative", "alternative", alternatives, unit, names),
    ]
    if portfolio := decision.get("portfolio"):
        sums = sums_of_money([portfolio["spend"], portfolio["total"]], names.currency)
        row = (
            names.listed("alternative", portfolio["chosen"]) or ("nothing more" if portfolio["spend"] else "nothing"),
            *sums,
        )
        blocks.append(text_table(("Within the budget, fund", "Spend", "Total"), [row]))
    if ages := [
        (names.of("component", name), "never" if plan["age"] is None else format_number(plan["age"], 3))
        for name, plan in decision["replacement"].items()
    ]:
        blocks.append(text_table(("Component", "Best age to replace (years)"), ages))
    return blocks


def _details(name: str, measure: dict[str, Any], names: _Names) -> list[str]:
    blocks, unit = [], measure["unit"]
    if names.is_availability(name) and ("cut_sets" in measure or "importance" in measure):
        blocks.append(f"Its combinations and importance are those of the time down, in hours {PER_YEAR}.")
    if run := measure.get("monte_carlo"):
        title = f"Monte Carlo: {run['samples']:,} trials, {run['method'].replace('_', ' ')}, seed {run['seed']}\n"
        row = figures([run[field] for field in ("mean", "sd", "p05", "p50", "p95")], unit)
        row.insert(1, format_number(run["standard_error"], 2))
        blocks.append(title + text_table(("Mean", "Standard error", "SD", "5 %", "50 %", "95 %"), [row]))
    if cuts := measure.get("cut_sets"):
        orders = ", ".join(
            f"{format_whole(count)} of {format_count(order, 'event')}"
            for order, count in enumerate(cuts["by_order"], 1)
            if count
        )
        events = [names.listed("node", cut["events"]) or "(always true)" for cut in cuts["top"]]
        rows = list(zip(figures([cut["value"] for cut in cuts["top"]]), events, strict=True))
        blocks.append(
            "Combinations of events that cause it (minimal cut sets): "
            f"{format_whole(cuts['count'])}{orders and f' ({orders})'}\n" + text_table(("Value", "Events"), rows)
        )
    if fuzzy := measure.get("fuzzy"):
        centroid, *ends = figures(
            [fuzzy["centroid"], *(cut[end] for cut in fuzzy["cuts"] for end in ("low", "high"))], unit
        )
        levels = zip(figures([cut["alpha"] for cut in fuzzy["cuts"]]), ends[::2], ends[1::2], strict=True)
        blocks.append(f"Fuzzy: centroid {centroid}\n" + text_table(("Alpha", "Low", "High"), list(levels)))
    if evidence := measure.get("evidence"):
        blocks.append(
            text_table(
                ("Belief", "Plausibility", "Bet"),
                [figures([evidence[n] for n in ("belief", "plausibility", "bet")], unit)],
            )
        )
    for key, (title, space) in _SECTIONS.items():
        if entries := measure.get(key):
            blocks.append(_by_id(title, space, entries, unit, names))
    return blocks
