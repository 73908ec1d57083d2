"""Mamdani inference: rules in words that turn two inputs into one result."""

from collections.abc import Iterator
from typing import Annotated, Literal

from .grids import carried_over
from .opinions import Term, term_faults
from .records import ANY_NUMBER, Fault, Lookup, Model, Record, number


class Linguistic(Record):
    """A quantity in words. Its terms are in its own unit, but on a log scale their slopes are straight in the log."""

    name: str
    terms: tuple[Term, ...]
    log: bool = False


class RuleBase(Model):
    """`rules[r][c]` is the output's word for the r-th word of `rows` and the c-th of `columns`, or empty for none."""

    noun = "rule base"

    kind: Literal["rule_base"] = "rule_base"
    row_input: Annotated[str | None, number("first input", ANY_NUMBER)] = None
    column_input: Annotated[str | None, number("second input", ANY_NUMBER)] = None
    rows: Linguistic
    columns: Linguistic
    output: Linguistic
    rules: tuple[tuple[str, ...], ...]

    def measure_keys(self) -> tuple[str, ...]:
        return ("",)

    def with_terms(self, side: str, terms: tuple[Term, ...]) -> RuleBase:
        """Rules follow their words, also where those were renamed."""
        changed = self.changed(**{side: getattr(self, side).changed(terms=terms)})
        names = (
            [[term.name for term in getattr(model, part).terms] for part in ("rows", "columns", "output")]
            for model in (self, changed)
        )
        return changed.changed(rules=carried_over(self.rules, *names))

    def faults(self, study: Lookup) -> Iterator[Fault]:
        for quantity in (self.rows, self.columns, self.output):
            yield from term_faults(quantity.terms)
            if not quantity.terms:
                yield f'"{quantity.name}" has no words', "Give it at least one."
            if quantity.log and any(term.lowest <= 0 for term in quantity.terms):
                yield f'"{quantity.name}" is on a log scale but reaches zero', "Keep its numbers above zero."
        if any(term.lowest == term.highest for term in self.output.terms):
            yield "a word of its output has no width, and so no centroid", "Put its highest above its lowest."
        if [len(row) for row in self.rules] != [len(self.columns.terms)] * len(self.rows.terms):
            yield "its rules do not match its words", "Give one for each pair of words."
        for word in {word for row in self.rules for word in row} - {"", *(term.name for term in self.output.terms)}:
            yield f'a rule gives "{word}", which is not a word of its output', "Correct it."


def _ladder(name: str, log: bool, **peaks: float) -> Linguistic:
    """Triangles that each reach from one neighbour's peak to the other's."""
    at = [*peaks.values()]
    terms = (
        Term(name=word.replace("_", " "), lowest=at[max(n - 1, 0)], likely=at[n], highest=at[min(n + 1, len(at) - 1)])
        for n, word in enumerate(peaks)
    )
    return Linguistic(name=name, log=log, terms=tuple(terms))


_RISKS = ("Negligible", "Low", "Medium", "High", "Intolerable")
RISK_RULES = RuleBase(
    id="risk_index",
    notes="The words and rules are illustrative: change them to your own criteria.",
    rows=_ladder("Frequency (per year)", True, Remote=1e-8, Rare=1e-6, Unlikely=1e-4, Possible=1e-2, Frequent=10),
    columns=_ladder("Severity (1 to 5)", False, Slight=1, Minor=2, Serious=3, Major=4, Catastrophic=5),
    output=_ladder("Risk score", False, **{word: 25.0 * n for n, word in enumerate(_RISKS)}),
    rules=tuple(tuple(_RISKS[min(4, max(0, row + column - 2))] for column in range(5)) for row in range(5)),
)
