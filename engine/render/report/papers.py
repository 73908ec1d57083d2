"""Writing the report, the slides or the workbook to a file, for the command line and the Python API."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...analysis.monte_carlo import Plan
from ...formats.files import read_file
from ...formats.saving import write_file
from ...study.errors import BowknotError
from ...study.schema import Study
from .document import describe_report
from .web_page import write_html


class Order(NamedTuple):
    """What a paper is to be made from."""

    study: Study
    plan: Plan
    template: Path | None
    progress: Callable[[float], None] | None


type Written = tuple[bytes, list[str]]
"""A file's content, and warnings of what it cannot show."""


def _web_page(order: Order) -> Written:
    return write_html(describe_report(order.study, order.plan, progress=order.progress)).encode(), []


def _word(order: Order) -> Written:
    # The libraries for Office's files are imported only when needed, as they would slow the start of every command.
    from .word.file import word_warnings, write_word

    report = describe_report(order.study, order.plan, progress=order.progress)
    return write_word(report), word_warnings(report)


def _slides(order: Order) -> Written:
    from .slides import write_slides
    from .template import TemplateFile

    template = TemplateFile(order.template.name, read_file(order.template)) if order.template else None
    return write_slides(order.study, order.plan, progress=order.progress, template=template)


def _workbook(order: Order) -> Written:
    from ..workbook.writer import write_working

    return write_working(order.study, order.plan, progress=order.progress)


class Paper(NamedTuple):
    name: str
    write: Callable[[Order], Written]


_WEB_PAGE, _SLIDES = Paper("the HTML report", _web_page), Paper("slides", _slides)
_BY_SUFFIX = {".pptx": _SLIDES, ".docx": Paper("the Word report", _word), ".xlsx": Paper("the workbook", _workbook)}


def save_paper(
    study: Study,
    plan: Plan,
    output: Path,
    template: Path | None = None,
    sources: Sequence[Path] = (),
    progress: Callable[[float], None] | None = None,
) -> list[str]:
    """Write the paper that the name's ending calls for, and otherwise the HTML report. Give the warnings.

    Neither the template nor one of the study's `sources` is ever overwritten.
    """
    paper = _BY_SUFFIX.get(output.suffix.lower(), _WEB_PAGE)
    if template and paper is not _SLIDES:
        cure = "End the name in .pptx, or leave the template out."
        raise BowknotError(str(output), f"a template is for slides, and this would be {paper.name}", cure)
    content, warnings = paper.write(Order(study, plan, template, progress))
    write_file(output, content, [*sources, template] if template else sources)
    return warnings
