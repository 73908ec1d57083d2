"""The results of `bowknot run` as plain-text tables."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..analysis.importance import DEFINITIONS
from ..decisions.comparison import doing_nothing
from ..formats.numbers import Rounded, format_bounds, format_count, format_number, format_percent, format_whole
from ..models.compiled import CompiledStudy
from ..render.text.tables import in_one_notation
from ..study.records import Model
from ..study.schema import Study
from ..study.titles import told_apart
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
_DIGITS = {"benefit_cost_ratio": 3, "expected_total": 4, "present_cost": 4}
"""A ratio, and what is estimated from trials, deserve fewer than the six of an exact value."""


class _Names:
    """What the ids in the results stand for."""

    def __init__(self, study: Study) -> None:
        self._study, nothing = study, doing_nothing(study)
        self._titles = {nothing.key: nothing.title}
        for space in ("parameter", "node", "alternative", "component"):
            self._titles |= told_apart(study, (element for element in study.elements() if element.space == space))

    @cached_property
    def _measures(self) -> dict[str, str]:
        measures = CompiledStudy(self._study).measures.values()
        uses = Counter(measure.name for measure in measures)
        return {
            measure.id: measure.name
            + (f" ({self._study.find(Model, measure.model).title})" if uses[measure.name] > 1 else "")
            for measure in measures
        }

    def of(self, space: str, name: str) -> str:
        """A part that the solver adds, such as a common cause, has only its id."""
        return self._measures.get(name, name) if space == "measure" else self._titles.get((space, name), name)

    def listed(self, space: str, names: Iterable[str]) -> str:
        return "; ".join(self.of(space, name) for name in names)


def _shown(field: str, value: Any) -> str:
    if value is None or isinstance(value, bool):
        return {True: "yes", False: "no", None: ""}[value]
    if field == "probability_best":
        return Rounded.of(format_percent(value), value, 3)
    return format_number(value, _DIGITS.get(field, 6))


def _by_id(title: str, space: str, entries: dict[str, dict[str, Any]], fields: list[str], names: _Names) -> str:
    """The id comes last, for flags such as --set and --alternative."""
    cells = in_one_notation([{field: _shown(field, row.get(field)) for field in fields} for row in entries.values()])
    rows = [(names.of(space, name), *row.values(), name) for name, row in zip(entries, cells, strict=True)]
    return text_table([title, *(_HEADINGS[field] for field in fields), "Id"], rows)


def as_tables(document: dict[str, Any], study: Study) -> str:
    measures, names = document["measures"], _Names(study)
    rows = [
        (name, m["name"], format_bounds(m["bounds"][0], m["bounds"][1], 6) if "bounds" in m else m["value"], m["unit"])
        for name, m in measures.items()
    ]
    blocks = [text_table(("Measure", "Name", "Value", "Unit"), rows)]
    if today := [
        (names.of("measure", name), m["today"], m["value"], m["unit"]) for name, m in measures.items() if "today" in m
    ]:
        blocks.append(text_table(("With barriers impaired", "Today", "As designed", "Unit"), today))
    for name, measure in measures.items():
        details = _details(measure, names)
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
        f"{names.of('measure', name)} = {format_number(value)}" for name, value in list(results.items())[:_MOST_RESULTS]
    )
    lines = [f"Check: {check['question']}", f"  Assumed: {check['assumed']}.", f"  Otherwise: {check['other']}."]
    return "\n".join([*lines, f"  Then{case}: {values}"] if values else lines)


def _decision(decision: dict[str, Any], names: _Names) -> list[str]:
    alternatives = decision["alternatives"]
    fields = [field for field in _HEADINGS if any(row.get(field) is not None for row in alternatives.values())]
    best, counts = names.of("alternative", decision["best"]), names.listed("measure", decision["counts"])
    blocks = [
        f"== Decision ==\nBest: {best}\nIn the total: {counts or 'nothing'}",
        _by_id("Alternative", "alternative", alternatives, fields, names),
    ]
    if portfolio := decision.get("portfolio"):
        row = (names.listed("alternative", portfolio["chosen"]) or "nothing", portfolio["spend"], portfolio["total"])
        blocks.append(text_table(("Within the budget, fund", "Spend", "Total"), [row]))
    if ages := [
        (names.of("component", name), "never" if plan["age"] is None else format_number(plan["age"], 3))
        for name, plan in decision["replacement"].items()
    ]:
        blocks.append(text_table(("Component", "Best age to replace (years)"), ages))
    return blocks


def _details(measure: dict[str, Any], names: _Names) -> list[str]:
    blocks = []
    if run := measure.get("monte_carlo"):
        title = f"Monte Carlo: {run['samples']:,} trials, {run['method'].replace('_', ' ')}, seed {run['seed']}\n"
        row = [
            format_number(run[field], 2 if field == "standard_error" else 4)
            for field in ("mean", "standard_error", "sd", "p05", "p50", "p95")
        ]
        blocks.append(title + text_table(("Mean", "Standard error", "SD", "5 %", "50 %", "95 %"), [row]))
    if cuts := measure.get("cut_sets"):
        orders = ", ".join(
            f"{format_whole(count)} of {format_count(order, 'event')}"
            for order, count in enumerate(cuts["by_order"], 1)
            if count
        )
        rows = [(cut["value"], names.listed("node", cut["events"]) or "(always true)") for cut in cuts["top"]]
        blocks.append(
            "Combinations of events that cause it (minimal cut sets): "
            f"{format_whole(cuts['count'])}{orders and f' ({orders})'}\n" + text_table(("Value", "Events"), rows)
        )
    if fuzzy := measure.get("fuzzy"):
        rows = [tuple(cut.values()) for cut in fuzzy["cuts"]]
        blocks.append(
            f"Fuzzy: centroid {format_number(fuzzy['centroid'])}\n" + text_table(("Alpha", "Low", "High"), rows)
        )
    if evidence := measure.get("evidence"):
        blocks.append(
            text_table(("Belief", "Plausibility", "Bet"), [[evidence[n] for n in ("belief", "plausibility", "bet")]])
        )
    for key, (title, space) in _SECTIONS.items():
        if entries := measure.get(key):
            blocks.append(_by_id(title, space, entries, list(next(iter(entries.values()))), names))
    return blocks
