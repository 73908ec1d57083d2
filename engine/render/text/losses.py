"""An equipment's results as words and rows of text, for its page and the report."""

from ...analysis.losses import Losses
from ...formats.numbers import format_count, format_number, format_percent, format_quantity
from ...working.subjects import Result
from .lead import traced

REPAIRABLE = (
    "Every failure is mended at once, as new or as old as its component says, and their costs over the period are "
    "added, undiscounted. Downtime costs production, but does not pause the failures."
)
FIRST_FAILURE = (
    "Only the first failure within the operating period counts, from the present ages. The potential loss is zero if "
    "nothing fails; the conditional loss takes it that something has."
)


def loss_sentence(losses: Losses) -> str:
    worst, total = max(losses.components(), key=lambda part: part.expected_loss), losses.values["expected_loss"]
    period = f" over the next {format_count(losses.horizon, 'year')}".replace(" 1 year", " year") * losses.model.ages
    words = (
        f"Failures cost {format_quantity(total, losses.model.measures[0].unit)} on average{period}, with "
        f"{format_number(losses.values['failure_rate'])} failures a year."
    )
    return f'{words} "{worst.name}" causes {format_percent(worst.expected_loss / total)} of that.' if total else words


def component_rows(losses: Losses) -> list[dict[str, str]]:
    money, rows = losses.model.study.economics.currency, []
    for part, loss in zip(losses.components(), losses.model.main.parts, strict=True):
        assert loss.frequency
        row = {
            "Component": part.name,
            "Failures a year": traced(format_number(part.rate), Result(losses.compiled, loss.frequency.id)),
            f"Cost of one ({money})": format_number(part.cost),
            f"Loss ({money} per year)": traced(format_number(part.expected_loss), Result(losses.compiled, loss.id)),
            "First to fail": format_number(part.comes_first),
            "Reliability": format_number(part.reliability),
        }
        if part.required_reliability is not None:
            row |= {"Needed": format_number(part.required_reliability), "Meets it": "no" if part.misses else "yes"}
        rows.append(row)
    return rows


def total_figures(losses: Losses, level: float) -> dict[str, str]:
    money, total = losses.model.study.economics.currency, losses.total
    at_risk, shortfall = total.tail(level)
    amounts = {
        "Mean": total.mean,
        "Standard deviation": total.sd,
        "Value at risk": at_risk,
        "Expected shortfall": shortfall,
    }
    figures = {name: format_quantity(amount, money) for name, amount in amounts.items()}
    if (limit := losses.setting("total_limit")) is not None:
        figures[f"Above {format_quantity(limit, money, 6)}"] = format_percent(total.exceeds(limit))
    return figures
