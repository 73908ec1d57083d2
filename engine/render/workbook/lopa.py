"""A LOPA scenario on its conventional sheet: a column for each cause, and a row for each factor."""

from collections.abc import Sequence

from ...models.lopa import BEYOND_SIL_4, is_above, meets_target
from ...study.keys import PartKey
from ...study.lopa import Cause, Layer, Modifier
from ...working.lopa import Factor, ScenarioWorker
from ...working.quantities import Input, Quantity
from ...working.terms import Term
from ...working.worker import Worker
from ..text.process_safety import need
from . import styles
from .blocks import WIDTHS
from .book import Book
from .formulas import Cell
from .inputs import STALE, Inputs

_LABEL, _FIRST_CAUSE, _CAUSE_WIDTH = 1, 2, 20
_GROUPS = "Enabling conditions", "Conditional modifiers", "Protection layers (PFD)", "Dependence"


class LopaSheet:
    def __init__(self, book: Book, inputs: Inputs, worker: ScenarioWorker) -> None:
        self._book, self._inputs, self._worker = book, inputs, worker
        self._causes = worker.compiled.causes
        self._last = _FIRST_CAUSE + len(self._causes)
        """The column of sources."""
        widths = [*WIDTHS[:_FIRST_CAUSE], *[_CAUSE_WIDTH] * len(self._causes), WIDTHS[-1]]
        self.sheet, self._row = book.add_sheet(f"LOPA {worker.model.title}", widths), 0

    def write(self) -> None:
        book, worker = self._book, self._worker
        book.text(self._next(), f"LOPA: {worker.model.title}", styles.TITLE)
        book.text(self._next(), worker.model.notes, styles.QUIET, styles.WRAPPED, across=self._last)
        self._inputs.banner(self._next(), [worker.result("")], self._last)
        self._row += 1
        headings = ["Initiating event", *(cause.title for cause in self._causes), "Source"]
        book.headings(self._next(), headings, range(1, len(self._causes) + 1))
        self._factors()
        self._conclusion()
        self._refusals()

    def _next(self) -> Cell:
        self._row += 1
        return Cell(self.sheet, self._row - 1, _LABEL)

    def _group_of(self, factor: Factor) -> int:
        if isinstance(factor.of, Modifier):
            return int(factor.of.id in self._worker.model.modifiers)
        return 2 if isinstance(factor.of, Layer) else 3

    def _factors(self) -> None:
        book, worker = self._book, self._worker
        columns = [worker.factors(cause) for cause in self._causes]
        nearby: list[dict[int, Cell]] = [{} for _ in columns]
        self._factor_row("Frequency, per year", [own[0].term for own in columns], nearby)
        for group, title in enumerate(_GROUPS):
            found = [{one.of: one.term for one in own[1:] if self._group_of(one) == group} for own in columns]
            if elements := list(dict.fromkeys(element for own in found for element in own)):
                book.text(self._next(), title, styles.QUIET, {"bold": True})
            for element in elements:
                name = element.title if element else "Shared events and tests"
                self._factor_row(f"× {name}", [own.get(element) for own in found], nearby)
        start = self._next()
        book.text(start, "Frequency with its layers, per year", styles.TOTAL)
        book.text(start._replace(column=self._last), "", styles.TOTAL)
        for at, cause in enumerate(self._causes):
            book.place(start.right(at + 1), self._result_of(cause), styles.TOTAL, nearby=nearby[at])

    def _result_of(self, cause: Cause) -> Quantity:
        return self._worker.result(str(PartKey("", cause.id)))

    def _factor_row(self, name: str, terms: Sequence[Term | None], nearby: Sequence[dict[int, Cell]]) -> None:
        book, start, sources = self._book, self._next(), []
        book.text(start, name, styles.ROW, styles.WRAPPED)
        for at, term in enumerate(terms):
            cell = start.right(at + 1)
            if not isinstance(term, Quantity):
                book.text(cell, "–", styles.ROW, styles.QUIET, styles.RIGHT)
                continue
            nearby[at][id(term)] = cell
            look = {"num_format": '0" (no credit)"'} if term.is_refused else {}
            given = term.formula if isinstance(term.formula, Input) else term
            is_one_line = term.is_refused or term.is_correction or given is not term
            place = book.place if is_one_line and not book.has_placed(term) else book.show
            place(cell, term, styles.ROW, look)
            origin = term.formula.name if isinstance(term.formula, Quantity) else term.name
            sources.append(given.source if isinstance(given, Input) else term.note or f'From "{origin}"')
        remark = " · ".join(dict.fromkeys(filter(None, sources)))
        book.text(start._replace(column=self._last), remark, styles.ROW, styles.QUIET, styles.WRAPPED, styles.INDENTED)

    def _line(self, name: str, term: Term, is_its_own: bool = False) -> None:
        book, start = self._book, self._next()
        book.text(start, name, styles.ROW)
        if is_its_own and isinstance(term, Quantity):
            book.place(start.right(), term, styles.ROW)
        else:
            book.show(start.right(), term, styles.ROW)
        self._inputs.mark(start.right(2), [term], {"font_color": styles.BAD["font_color"]}, styles.INDENTED)

    def _conclusion(self) -> None:
        worker = self._worker
        self._row += 1
        self._line("All causes without layers, per year", worker.result("unmitigated"))
        self._line("All causes with their layers, per year", worker.result(""), is_its_own=True)
        self._line("Tolerable frequency, per year", worker.scope.parameter(worker.model.tolerable))
        self._line("Further risk reduction needed", worker.result("reduction"), is_its_own=True)
        self._line("SIL needed on top of these layers (0: none)", worker.result("sil"), is_its_own=True)
        self._verdict("As designed", worker)
        if today := worker.scope.today(worker.model.id):
            self._line("Today, with barriers as they stand, per year", today.measure(worker.model.id))
            self._verdict("Today", today.worker(worker.model.id))

    def _verdict(self, name: str, worker: Worker) -> None:
        book, start = self._book, self._next()
        reduction, level = worker.result("reduction"), worker.result("sil")
        # These reductions lie in the bands from no SIL to beyond SIL 4.
        needs = ",".join(f'"{need(5 * 10.0**band)}"' for band in range(BEYOND_SIL_4 + 1))

        def formula() -> str:
            notation = book.notation(self.sheet)
            missed = f'"✕ Missed: it calls for "&CHOOSE({notation.written(level)}+1,{needs})'
            judged = f'IF({notation.condition(is_above(reduction, 1))},{missed},"✓ Met")'
            return f'IF({self._inputs.is_stale(self.sheet, reduction)},"{STALE}",{judged})'

        words = "✓ Met" if meets_target(reduction.value) else f"✕ Missed: it calls for {need(reduction.value)}"
        book.text(start, name, styles.TOTAL)
        book.text(start.right(), "", styles.TOTAL, across=min(3, self._last - _LABEL))
        book.formula(start.right(), formula, words, styles.TOTAL)
        book.colour_by_start(start.right(), start.right(), {"✓": styles.GOOD, "✕": styles.BAD, STALE: styles.DOUBT})

    def _refusals(self) -> None:
        self._row += 1
        for cause in self._causes:
            if (plain := self._result_of(cause).plain) is not None:
                start = self._next()
                words = f'With credit for all its layers, "{cause.title}" would wrongly give'
                self._book.text(start, words, styles.QUIET, styles.WRAPPED)
                self._book.show(start.right(), plain, styles.QUIET)
