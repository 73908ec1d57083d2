"""The results of `bowknot run` as plain-text tables."""

from typing import Any

from ..analysis.importance import DEFINITIONS
from ..formats.numbers import format_bounds, format_number, format_whole
from .output import text_table

_HEADINGS = {field: title for field, (title, _) in DEFINITIONS.items()} | {
    "low": "At its low end",
    "high": "At its high end",
    "value": "Value",
    "risk": "Risk",
    "total": "Total",
    "expected_total": "Expected total",
    "benefit_cost_ratio": "Benefit / cost",
    "called_for": "Reasonably practicable (ALARP)",
    "probability_best": "Probability of being best",
    "present_cost": "Total present cost",
}
_MOST_RESULTS = 4
_SECTIONS = {"importance": "Importance", "tornado": "Tornado", "alternatives": "Alternative"}


def as_tables(document: dict[str, Any]) -> str:
    measures = document["measures"]
    rows = [
        (name, m["name"], format_bounds(m["bounds"][0], m["bounds"][1], 6) if "bounds" in m else m["value"], m["unit"])
        for name, m in measures.items()
    ]
    blocks = [text_table(("Measure", "Name", "Value", "Unit"), rows)]
    if today := [(name, m["today"], m["value"], m["unit"]) for name, m in measures.items() if "today" in m]:
        blocks.append(text_table(("With barriers impaired", "Today", "As designed", "Unit"), today))
    for name, measure in measures.items():
        details = _details(measure)
        if details:
            blocks += [f"== {name} ({measure['unit']}) ==", *details]
    blocks += _decision(document["decision"]) if "decision" in document else []
    blocks += map(_check, document["checks"])
    return "\n\n".join([*blocks, *(f"Warning: {text}" for text in document["warnings"])])


def _check(check: dict[str, Any]) -> str:
    cases = {"": check["otherwise"], " today": check.get("otherwise_today", {})}
    cases |= {f" under {name}": results for name, results in check.get("otherwise_under", {}).items()}
    case, results = next((entry for entry in cases.items() if entry[1]), ("", {}))
    values = ", ".join(f"{name} = {format_number(value, 6)}" for name, value in list(results.items())[:_MOST_RESULTS])
    lines = [f"Check: {check['question']}", f"  Assumed: {check['assumed']}.", f"  Otherwise: {check['other']}."]
    return "\n".join([*lines, f"  Then{case}: {values}"] if values else lines)


def _decision(decision: dict[str, Any]) -> list[str]:
    alternatives = decision["alternatives"]
    fields = [field for field in _HEADINGS if any(row.get(field) is not None for row in alternatives.values())]
    words = {True: "yes", False: "no", None: ""}

    def shown(value: Any) -> Any:
        return words[value] if value is None or isinstance(value, bool) else value

    rows = [(name, *(shown(row.get(field)) for field in fields)) for name, row in alternatives.items()]
    blocks = [
        f"== Decision ==\nBest: {decision['best']}\nIn the total: {', '.join(decision['counts']) or 'nothing'}",
        text_table(["Alternative", *(_HEADINGS[field] for field in fields)], rows),
    ]
    if portfolio := decision.get("portfolio"):
        row = (", ".join(portfolio["chosen"]) or "nothing", portfolio["spend"], portfolio["total"])
        blocks.append(text_table(("Within the budget, fund", "Spend", "Total"), [row]))
    if ages := [(name, "never" if one["age"] is None else one["age"]) for name, one in decision["replacement"].items()]:
        blocks.append(text_table(("Component", "Best age to replace (years)"), ages))
    return blocks


def _details(measure: dict[str, Any]) -> list[str]:
    blocks = []
    if run := measure.get("monte_carlo"):
        title = f"Monte Carlo: {run['samples']:,} trials, {run['method'].replace('_', ' ')}, seed {run['seed']}\n"
        row = [run[field] for field in ("mean", "standard_error", "sd", "p05", "p50", "p95")]
        blocks.append(title + text_table(("Mean", "Standard error", "SD", "5 %", "50 %", "95 %"), [row]))
    if cuts := measure.get("cut_sets"):
        orders = ", ".join(
            f"{format_whole(count)} of order {order}" for order, count in enumerate(cuts["by_order"], 1) if count
        )
        rows = [(cut["value"], ", ".join(cut["events"]) or "(always true)") for cut in cuts["top"]]
        blocks.append(
            f"Minimal cut sets: {format_whole(cuts['count'])}{orders and f' ({orders})'}\n"
            + text_table(("Value", "Events"), rows)
        )
    if fuzzy := measure.get("fuzzy"):
        rows = [tuple(cut.values()) for cut in fuzzy["cuts"]]
        blocks.append(
            f"Fuzzy: centroid {format_number(fuzzy['centroid'], 6)}\n" + text_table(("Alpha", "Low", "High"), rows)
        )
    if evidence := measure.get("evidence"):
        blocks.append(
            text_table(("Belief", "Plausibility", "Bet"), [[evidence[n] for n in ("belief", "plausibility", "bet")]])
        )
    for key, title in _SECTIONS.items():
        if entries := measure.get(key):
            headings = [title, *(_HEADINGS[field] for field in next(iter(entries.values())))]
            blocks.append(text_table(headings, [(name, *entry.values()) for name, entry in entries.items()]))
    return blocks
