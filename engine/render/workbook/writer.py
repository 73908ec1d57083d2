"""Writing a study's working as a workbook."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from ...analysis.monte_carlo import Plan
from ...formats.numbers import in_style
from ...study.records import capital
from ...study.schema import Study
from ...working.lopa import ScenarioWorker
from ...working.quantities import DiagramNode, Input, Quantity, quantities_in
from ...working.scope import TODAY
from ..text.working import unit_words
from . import blocks, inputs, styles, verdict
from .book import Book
from .contents import Contents
from .formulas import Cell
from .inputs import Inputs, needed_by
from .ledger import write_ledger
from .lopa import LopaSheet

_DIAGRAM = (
    "Where events are shared, a gate cannot be multiplied out. Each row here asks about one event, and is its chance "
    "times the row that follows if it occurs, plus the rest times the row that follows if it does not. That is exact."
)


def write_working(
    study: Study, plan: Plan, version: int | None = None, progress: Callable[[float], None] | None = None
) -> tuple[bytes, list[str]]:
    """The file, and what had to be left out of it. `version` is the study's number in its workspace."""
    with in_style(study.number_style):
        contents = Contents(study, plan)
        if progress:
            progress(0.5)
        return _Writer(contents).written(version), contents.left_out


class _Writer:
    def __init__(self, contents: Contents) -> None:
        self._contents, self._book = contents, Book(contents.study)
        working = contents.scope.working
        stated = [one for one in contents.study.parameters if one.value is not None]
        self._given = [working.input(parameter.id) for parameter in stated]
        settings = [working.disproportion] if contents.decision and contents.decision.weighs_harm else []
        self._quantities = needed_by([*contents.terms, *self._given, *settings])
        own = set(map(id, self._given))
        self._given += [one for one in self._quantities if isinstance(one, Input) and id(one) not in own]

    def written(self, version: int | None) -> bytes:
        book, contents = self._book, self._contents
        first, listed = book.add_sheet("Verdict", verdict.WIDTHS), book.add_sheet("Inputs", inputs.WIDTHS)
        self._inputs = Inputs(book, listed, self._given, self._quantities)
        summary = verdict.VerdictSheet(book, self._inputs, contents, first)
        summary.write(version)
        self._head_inputs(listed, summary.verdicts)
        # Readers start from a result, so each sheet has its quantities from the top down.
        steps = [one for one in _from_the_top(contents, self._quantities) if not isinstance(one, Input | DiagramNode)]
        by_case = defaultdict[tuple[str, bool], list[Quantity]](list)
        for quantity in steps:
            by_case[quantity.home.case, quantity.home.span is not None].append(quantity)
        self._models(by_case.pop(("", False), []))
        for option in contents.options:
            if option.ledger:
                write_ledger(book, self._inputs, option.ledger, by_case.pop((option.name, True), []))
        for (case, _), quantities in by_case.items():
            self._case(case, quantities)
        self._diagrams([one for one in self._quantities if isinstance(one, DiagramNode)])
        for measure_id, result in contents.results.items():
            book.define("out_", measure_id, book.homes[id(result)])
        return book.finished()

    def _head_inputs(self, sheet: str, verdicts: Sequence[tuple[Cell, str]]) -> None:
        """The verdict stays in view while inputs are tried."""
        book = self._book
        book.text(Cell(sheet, 0, 0), "Inputs", styles.TITLE)
        book.text(Cell(sheet, 0, 1), "Change the yellow cells.", styles.QUIET, {"valign": "bottom"})
        for row, (cell, words) in enumerate(verdicts, start=1):
            book.formula(Cell(sheet, row, 0), cell.seen_from(sheet), words, styles.SECTION)
        self._inputs.banner(Cell(sheet, len(verdicts) + 1, 0), self._contents.terms, 8)

    def _sheet_of_blocks(self, name: str, title: str, words: str, quantities: Sequence[Quantity]) -> blocks.Blocks:
        book = self._book
        sheet = book.add_sheet(name, blocks.WIDTHS)
        book.text(Cell(sheet, 0, 1), title, styles.TITLE)
        book.text(Cell(sheet, 1, 1), words, styles.QUIET, styles.WRAPPED, across=len(blocks.WIDTHS) - 1)
        self._inputs.banner(Cell(sheet, 2, 1), quantities, len(blocks.WIDTHS) - 1)
        return blocks.Blocks(book, self._inputs, Cell(sheet, 4, 0))

    def _models(self, quantities: Sequence[Quantity]) -> None:
        contents, by_model = self._contents, defaultdict[str, list[Quantity]](list)
        for quantity in quantities:
            by_model[quantity.home.model.id if quantity.home.model else ""].append(quantity)
        for model in (model.model for model in contents.compiled.models.values() if by_model[model.model.id]):
            worker, own = contents.scope.worker(model.id), by_model[model.id]
            if isinstance(worker, ScenarioWorker) and model.id in contents.results:
                LopaSheet(self._book, self._inputs, worker).write()
            else:
                self._sheet_of_blocks(model.title, f"{capital(model.noun)}: {model.title}", model.notes, own).add(own)
        self._case("", quantities)

    def _case(self, case: str, quantities: Sequence[Quantity]) -> None:
        """All of one case that has no cell yet, model by model."""
        if not (waiting := [quantity for quantity in quantities if not self._book.has_placed(quantity)]):
            return
        title, words = f"Alternative: {case}", "What this alternative changes. All else is on the models' own sheets."
        if case == TODAY:
            title, words = TODAY, "What the barriers that are out or degraded change. All else is as designed."
        elif not case:
            title, words = "Other steps", "Inputs that are computed from others, and LOPA causes without their layers."
        sheet, by_model = (
            self._sheet_of_blocks(case or title, title, words, waiting),
            defaultdict[str, list[Quantity]](list),
        )
        for quantity in waiting:
            by_model[quantity.home.model.title if quantity.home.model else "Inputs and costs"].append(quantity)
        for heading, own in by_model.items():
            sheet.add(own, heading)

    def _diagrams(self, nodes: Sequence[DiagramNode]) -> None:
        if not nodes:
            return
        book = self._book
        sheet = book.add_sheet("Decision diagrams", [40, 52, 16, 14])
        book.text(Cell(sheet, 0, 0), "Decision diagrams", styles.TITLE)
        book.text(Cell(sheet, 1, 0), _DIAGRAM, styles.QUIET, styles.WRAPPED, across=4)
        book.headings(Cell(sheet, 3, 0), ["Model", "It asks about", "Value", "Unit"], [2])
        book.sheets[sheet].freeze_panes(4, 0)
        for row, node in enumerate(nodes, start=4):
            owner = ", ".join(filter(None, (node.home.model.title if node.home.model else "", node.home.case)))
            for column, words in ((0, owner), (1, node.name)):
                book.text(Cell(sheet, row, column), words)
            book.place(Cell(sheet, row, 2), node, {"num_format": "0.000E+00"})
            book.text(Cell(sheet, row, 3), unit_words(node.unit), styles.INDENTED)


def _from_the_top(contents: Contents, quantities: Sequence[Quantity]) -> list[Quantity]:
    """In the order of the results, each followed by what it is made of."""
    held, found = set(map(id, quantities)), dict[int, Quantity]()
    waiting = [*quantities, *(one for term in contents.terms[::-1] for one in quantities_in(term))]
    while waiting:
        if id(quantity := waiting.pop()) in held and id(quantity) not in found:
            found[id(quantity)] = quantity
            waiting += [*quantities_in(quantity.formula if quantity.is_large else quantity.explanation)][::-1]
    return list(found.values())
