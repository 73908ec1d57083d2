"""The first sheet: the verdict, the results against their targets, and the alternatives' totals."""

from collections.abc import Sequence

from ...checks import open_checks
from ...decisions.decision import TIE
from ...formats.numbers import format_whole
from ...models.today import impairments
from ...working.targets import target_name
from ...working.terms import Term
from ..text.checks import otherwise_words
from ..text.choice import choice_lead
from ..text.summary import title_block
from ..text.working import unit_words
from . import styles
from .book import Book
from .contents import Contents, Judged, Option
from .formulas import Cell, ranges
from .inputs import FIRST_ROW, STALE, Inputs
from .styles import Style

WIDTHS = 44, 17, 17, 19, 17, 19, 17, 12
_ALL = len(WIDTHS)
_MOST_COLUMNS = 6
_TOTAL, _PRACTICABLE, _HARM = 1, 3, 6
"""Columns of the table of alternatives."""
_SIGNS = {"✓": styles.GOOD, "✕": styles.BAD, "▲": styles.DOUBT, STALE: styles.DOUBT}
_MISSED, _MISSED_TODAY, _MET, _UNCHECKED = "✕ Missed", "▲ Missed today", "✓ Met", "▲ Unchecked"
_PERCENT: Style = {"num_format": "0.0%"}


class VerdictSheet:
    def __init__(self, book: Book, inputs: Inputs, contents: Contents, sheet: str) -> None:
        self._book, self._inputs, self._contents, self._sheet = book, inputs, contents, sheet
        self._row = 0
        self._lines: list[Cell] = []
        """The cells that are kept for the verdicts, until the tables below them are written."""
        self.verdicts: list[tuple[Cell, str]] = []

    def write(self, version: int | None) -> None:
        book, contents, study = self._book, self._contents, self._contents.study
        book.text(self._next(), study.name or "Untitled study", styles.TITLE, across=_ALL)
        book.text(self._next(), study.question, styles.QUIET, styles.WRAPPED, across=_ALL)
        has_targets = any(one.misses is not None for one in contents.judged)
        has_choice = bool(contents.options[1:])
        weighs_harm = has_choice and bool(contents.decision and contents.decision.weighs_harm)
        count = has_targets + has_choice + weighs_harm + bool(contents.portfolio) or 1
        self._lines = [self._next() for _ in range(count)]
        self._inputs.banner(self._next(), contents.terms, _ALL)
        inputs = Cell(self._inputs.sheet, FIRST_ROW, 1)
        book.link(self._next(), inputs, "Try other numbers on the Inputs sheet")
        self._results()
        self._decision()
        if self._lines:
            self._leading_result()
        self._notes()
        self._section("About this workbook")
        self._legend()
        for name, words in title_block(study, version).items():
            self._pair(name, words)

    def _next(self) -> Cell:
        self._row += 1
        return Cell(self._sheet, self._row - 1, 0)

    def _section(self, title: str) -> None:
        self._row += 1
        self._book.text(self._next(), title, styles.SECTION)

    def _pair(self, name: str, words: str, *looks: Style) -> None:
        start = self._next()
        self._book.text(start, name, *looks or [styles.QUIET], styles.WRAPPED)
        self._book.text(start.right(), words, styles.WRAPPED, styles.INDENTED, across=_ALL - 1)

    def _say(self, formula: str, words: str, is_stale: str) -> None:
        cell = self._lines.pop(0)
        self._book.text(cell, "", styles.VERDICT, across=_ALL)
        self._book.formula(cell, f'IF({is_stale},"{STALE}: ","")&{formula}', words, styles.VERDICT)
        self._book.colour_by_start(cell, cell, {STALE: styles.DOUBT})
        self.verdicts.append((cell, words))

    def _leading_result(self) -> None:
        book, cell = self._book, self._lines.pop(0)
        first = next((one for one in self._contents.judged if one.designed is not None), None)
        if first is None or first.designed is None:
            book.text(cell, "No result yet", styles.VERDICT)
            return
        shown, name = first.designed if first.today is None else first.today, first.headline.title
        book.text(cell, name if first.today is None else f"{name}, today", styles.VERDICT, across=2)
        book.show(cell.right(2), shown, styles.VERDICT)
        book.unit(cell.right(3), shown.unit, styles.SECTION, {"valign": "bottom"})
        self._inputs.mark(cell.right(5), [shown], styles.VERDICT)
        book.colour_by_start(cell.right(5), cell.right(5), {STALE: styles.BAD})

    def _results(self) -> None:
        book, judged = self._book, self._contents.judged
        if not judged:
            return
        self._section("Results, at the best estimates")
        has_today, has_target = (any(getattr(one, name) is not None for one in judged) for name in ("today", "misses"))
        has_chance = any(one.headline.judgement.chance is not None for one in judged)
        headings = ["Result", "As designed" if has_today else "Value", "Today" * has_today, "Unit"]
        headings += ["Target" * has_target, "Status" * has_target, "Met in the trials" * has_chance, ""]
        book.headings(self._next(), headings, (1, 2, 4, 6))
        first = Cell(self._sheet, self._row, 5)
        statuses = [self._result_row(self._next(), one) for one in judged]
        last = first._replace(row=self._row - 1)
        book.colour_by_start(first, last.right(2), _SIGNS)
        if has_target:
            self._targets_verdict(f"{first.seen_from(self._sheet)}:{last.seen_from(self._sheet)}", statuses)

    def _result_row(self, start: Cell, judged: Judged) -> str:
        book, judgement = self._book, judged.headline.judgement
        for column in range(1, _ALL):
            book.text(start.right(column), "", styles.ROW)
        book.text(start, judged.headline.title, styles.ROW, styles.WRAPPED)
        status = _UNCHECKED if judgement.state == "unchecked" else ""
        book.text(start.right(5), status, styles.ROW, styles.INDENTED)
        if judged.designed is None:
            book.text(start.right(), judged.headline.value, styles.ROW, styles.CONSTANT, styles.WRAPPED, across=4)
            return status
        for column, term in ((1, judged.designed), (2, judged.today), (4, judged.limit)):
            if term is not None:
                book.show(start.right(column), term, styles.ROW)
        book.unit(start.right(3), judged.designed.unit, styles.ROW)
        if judged.limit is None and judged.misses is not None and (estimate := judged.headline.estimate):
            name = target_name(self._contents.scope, estimate.measure)
            book.text(start.right(4), name, styles.ROW, styles.RIGHT, styles.WRAPPED)
        if judgement.chance is not None:
            self._from_trials(start.right(6), judgement.chance, judged.terms, _PERCENT)
        self._inputs.mark(start.right(7), judged.terms, styles.ROW, styles.INDENTED)
        return status if judged.misses is None else self._status(start.right(5), judged.misses, judged.misses_today)

    def _status(self, cell: Cell, designed: Term, today: Term | None) -> str:
        def formula() -> str:
            notation = self._book.notation(self._sheet)
            if today is None:
                return f'IF({notation.condition(designed)},"{_MISSED}","{_MET}")'
            missed = f'IF({notation.condition(designed)},"{_MISSED}","{_MISSED_TODAY}")'
            return f'IF({notation.condition(today)},{missed},"{_MET}")'

        status = (
            _MET if not (designed if today is None else today).value else _MISSED if designed.value else _MISSED_TODAY
        )
        self._book.formula(cell, formula, status, styles.ROW, styles.INDENTED, {"bold": True})
        return status

    def _from_trials(self, cell: Cell, value: float, terms: Sequence[Term], look: Style) -> None:
        """It is a constant, and gives way to "Stale" as soon as an input behind it changes."""
        formula = f'IF({self._inputs.has_changed(self._sheet, *terms)},"{STALE}",{value!r})'
        self._book.formula(cell, formula, value, styles.ROW, styles.CONSTANT, styles.RIGHT, look)

    def _targets_verdict(self, cells: str, statuses: Sequence[str]) -> None:
        count = sum(map(bool, statuses))
        all_met = {1: "The target is", 2: "Both targets are"}.get(count, f"All {count} targets are") + " met"
        all_met += " at the best estimates"
        state, only_today = "not met" if _UNCHECKED in statuses else "missed", " today, while a barrier is impaired"
        missed = count - statuses.count(_MET)
        counted = f'({count}-COUNTIF({cells},"{_MET}"))'
        subject, formula = "The target is", '"The target is"'
        if count > 1:
            subject = f"{missed} of {count} targets {'is' if missed == 1 else 'are'}"
            formula = f'{counted}&" of {count} targets "&IF({counted}=1,"is","are")'
        words = f"{subject} {state}{only_today if statuses.count(_MISSED_TODAY) == missed else ''}"
        formula += f'&" {state}"&IF(COUNTIF({cells},"{_MISSED_TODAY}")={counted},"{only_today}","")'
        terms = [term for one in self._contents.judged if one.misses is not None for term in one.terms]
        is_stale = self._inputs.is_stale(self._sheet, *terms)
        self._say(f'IF({counted}=0,"{all_met}",{formula})', words if missed else all_met, is_stale)

    def _decision(self) -> None:
        contents, book = self._contents, self._book
        if not (decision := contents.decision):
            return
        economics, risk = contents.study.economics, decision.risk
        self._section(
            f"Alternatives, by {risk.name}, costs aside" if risk else f"Alternatives, over {economics.years:g} years"
        )
        headings = ["Alternative", f"{risk.name} ({risk.unit})" if risk else "Total cost", "Gain on doing nothing"]
        headings += ["Reasonably practicable" * decision.weighs_harm]
        headings += ["Averaged over the ranges", "Best in the trials"] if decision.trials is not None else ["", ""]
        book.headings(self._next(), [*headings, "Harm in the total" * decision.weighs_harm, ""], range(1, 7))
        first = Cell(self._sheet, self._row, 0)
        rows = {option.appraisal: self._option_row(self._next(), option) for option in contents.options}
        book.colour_by_start(first.right(3), Cell(self._sheet, self._row - 1, _ALL - 1), {STALE: styles.DOUBT})
        totals = [option.total for option in contents.options]
        verdict = choice_lead(decision).verdict
        if contents.portfolio:
            self._budget_verdict(verdict, totals)
        elif decision.trials is not None and contents.options[1:]:
            self._ranges_verdict(verdict, totals)
        if contents.options[1:]:
            self._choice(
                [
                    (option, rows[option.appraisal])
                    for option in contents.options
                    if option.appraisal in decision.eligible
                ]
            )
            self._results_under_each()

    def _option_row(self, start: Cell, option: Option) -> Cell:
        book, decision, nothing = self._book, self._contents.decision, self._contents.options[0]
        assert decision
        for column in range(_ALL):
            book.text(start.right(column), "", styles.ROW)
        book.text(start, option.name, styles.ROW, styles.WRAPPED)
        book.show(start.right(), option.total, styles.ROW, {"bold": True})
        is_single = option.appraisal in decision.contenders
        if is_single:
            book.define("total_", option.appraisal.alternative.id, start.right())
        if decision.weighs_harm and option.ledger:
            book.show(start.right(_HARM), option.ledger.harm, styles.ROW, unit=option.total.unit)
        sign = decision.risk.sign if decision.risk else 1
        if option is not nothing:
            gain = nothing.total - option.total if sign > 0 else option.total - nothing.total
            book.show(start.right(2), gain, styles.ROW, unit=option.total.unit)
            if decision.weighs_harm and is_single and not option.appraisal.alternative.members:
                self._practicable(start.right(_PRACTICABLE), option, nothing)
        if decision.trials is not None:
            look = styles.of_number(
                mean := sign * option.appraisal.expected.total, decision.unit, book.study.economics.currency
            )
            self._from_trials(start.right(4), mean, [option.total], look)
            if is_single:
                all_totals = [other.total for other in self._contents.options]
                self._from_trials(start.right(5), decision.probability_best[option.appraisal], all_totals, _PERCENT)
        self._inputs.mark(start.right(7), [option.total, nothing.total], styles.ROW, styles.INDENTED)
        return start

    def _practicable(self, cell: Cell, option: Option, nothing: Option) -> None:
        assert option.ledger and nothing.ledger
        is_called_for = option.ledger.is_called_for(nothing.ledger)

        def formula() -> str:
            return f'IF({self._book.notation(self._sheet).condition(is_called_for)},"Yes","No")'

        self._book.formula(cell, formula, "Yes" if is_called_for.value else "No", styles.ROW, styles.RIGHT)

    def _choice(self, eligible: Sequence[tuple[Option, Cell]]) -> None:
        contents, decision = self._contents, self._contents.decision
        assert decision
        sign = decision.risk.sign if decision.risk else 1
        (names,), (totals,) = (ranges([cell.right(at) for _, cell in eligible], self._sheet) for at in (0, 1))
        place = f"MATCH({'MIN' if sign > 0 else 'MAX'}({totals}),{totals},0)"
        best = min(eligible, key=lambda entry: sign * entry[0].total.value)[0]
        lead = "Leaving the budget aside, the best single choice is: " if contents.portfolio else "The best choice is: "
        if decision.trials is not None and not contents.portfolio:
            lead = "At the best estimates, the best choice is: "
        is_stale = self._inputs.is_stale(self._sheet, *(option.total for option, _ in eligible))
        self._say(f'"{lead}"&INDEX({names},{place})', lead + best.name, is_stale)
        if decision.weighs_harm:
            self._safer_choice(eligible, best, place)

    def _safer_choice(self, eligible: Sequence[tuple[Option, Cell]], best: Option, place: str) -> None:
        """ALARP can call for an alternative that costs more in all than the best. `place` finds the best's row."""
        book, cell, nothing = self._book, self._lines.pop(0), self._contents.options[0].ledger
        (totals,), (practicable,), (harms,) = (
            ranges([row.right(column) for _, row in eligible], self._sheet) for column in (_TOTAL, _PRACTICABLE, _HARM)
        )
        averted, dearer = f"(INDEX({harms},{place})-{harms})", f"({totals}-INDEX({totals},{place}))"
        averts_harm = f"({averted}>{TIE:G}*{harms})"
        safer = f'{averts_harm}*({dearer}+{averted}<=disproportion_factor*{averted})*({practicable}<>"No")'
        words = "▲ But a safer alternative is reasonably practicable, so ALARP calls for more than that."
        assert best.ledger and nothing
        is_called_for = any(
            best.ledger.harm.value - option.ledger.harm.value > TIE * option.ledger.harm.value
            and option.ledger.is_called_for(best.ledger).value
            and (option.ledger is nothing or option.ledger.is_called_for(nothing).value)
            for option, _ in eligible
            if option.ledger
        )
        book.text(cell, "", styles.SECTION, across=_ALL)
        book.formula(cell, f'IF(SUMPRODUCT({safer})>0,"{words}","")', words if is_called_for else "", styles.SECTION)
        book.colour_by_start(cell, cell, {"▲": styles.DOUBT})
        self.verdicts.append((cell, words if is_called_for else ""))

    def _constant_verdict(self, name: str, verdict: str, totals: Sequence[Term]) -> Cell:
        self._pair(name, verdict)
        cell = Cell(self._sheet, self._row - 1, 0)
        stale = self._inputs.has_changed(self._sheet, *totals)
        self._book.formula(cell, f'"{name}"&IF({stale}," ({STALE.lower()})","")', name, styles.CONSTANT, styles.WRAPPED)
        return cell.right()

    def _ranges_verdict(self, verdict: str, totals: Sequence[Term]) -> None:
        self._constant_verdict("Bowknot's verdict, with the ranges", verdict, totals)

    def _budget_verdict(self, verdict: str, totals: Sequence[Term]) -> None:
        assert self._contents.portfolio
        cell = self._constant_verdict("Bowknot's verdict, within the budget", verdict, totals)
        self._constant_verdict(
            "The best set is",
            "; ".join(one.title for one in self._contents.portfolio.chosen.measures) or "Nothing",
            totals,
        )
        every_input = self._inputs.has_changed(self._sheet, *totals)
        self._say(cell.seen_from(self._sheet), verdict, every_input)

    def _results_under_each(self) -> None:
        book, contents = self._book, self._contents
        self._section("Results once each alternative is in place, as designed")
        for at in range(0, len(contents.options), _MOST_COLUMNS):
            some = contents.options[at : at + _MOST_COLUMNS]
            names = [option.name for option in some] + [""] * (_ALL - 1 - len(some))
            book.headings(self._next(), ["Result", *names], range(1, _ALL))
            for title, measure in contents.headline_measures:
                start, unit = self._next(), unit_words(measure.unit)
                for column in range(_ALL):
                    book.text(start.right(column), "", styles.ROW)
                book.text(start, f"{title}, {unit}" if unit else title, styles.ROW, styles.WRAPPED)
                found = {
                    column: one.results[measure.id] for column, one in enumerate(some, 1) if measure.id in one.results
                }
                for column, result in found.items():
                    book.show(start.right(column), result, styles.ROW)
                self._inputs.mark(start.right(_ALL - 1), list(found.values()), styles.ROW, styles.INDENTED)
                book.colour_by_start(start.right(_ALL - 1), start.right(_ALL - 1), {STALE: styles.DOUBT})

    def _notes(self) -> None:
        contents = self._contents
        impaired = impairments(contents.compiled.study)
        checks = [
            f"{check.doubt.question} Assumed meanwhile: {check.doubt.assumed.rstrip('.')}. {otherwise_words(check)}"
            for check in open_checks(contents.study)
        ]
        models = dict.fromkeys(contents.compiled.measure(name).model for name in contents.results)
        warnings = [
            *contents.compiled.warnings(list(models)),
            *(contents.decision.warnings if contents.decision else ()),
        ]
        said = [*impaired, *contents.left_out]
        others = [text for text in dict.fromkeys(warnings) if not any(words in text for words in said)]
        for title, notes in (("Open checks, as exported", checks), ("Notes, as exported", [*said, *others])):
            if notes:
                self._section(title)
            for words in notes:
                self._book.text(self._next(), words, styles.WRAPPED, across=_ALL)

    def _legend(self) -> None:
        trials = format_whole(self._contents.plan.samples)
        self._pair(
            "An input", "Change it on the Inputs sheet. All else is a formula, and there is no macro.", styles.INPUT
        )
        self._pair(
            "A constant",
            f"No formula can give it, so Bowknot has worked it out: by {trials} trials, by renewal, by averaging over "
            "time or by an integral. Once an input behind it changes, the results that use it say so. Enter that "
            "change in Bowknot, and export again.",
            styles.CONSTANT,
        )
        self._pair(
            "Fixed",
            "The models' structure, the barriers' status, the horizon, and the dates of starts and replacements.",
        )
