"""Writing the report or the slides to a file, for the command line and the Python API."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ...analysis.monte_carlo import Plan
from ...formats.files import read_file
from ...formats.saving import write_file
from ...study.errors import BowknotError
from ...study.schema import Study
from .document import write_report


def save_paper(
    study: Study,
    plan: Plan,
    output: Path,
    template: Path | None = None,
    sources: Sequence[Path] = (),
    progress: Callable[[float], None] | None = None,
) -> list[str]:
    """Write slides if the name ends in .pptx, and otherwise the report. Give the warnings.

    Neither the template nor one of the study's `sources` is ever overwritten.
    """
    if output.suffix.lower() != ".pptx":
        if template:
            cure = "End the name in .pptx, or leave the template out."
            raise BowknotError(str(output), "a template is for slides, and this would be the HTML report", cure)
        write_file(output, write_report(study, plan, progress=progress).encode(), sources)
        return []
    # Here, as the libraries for slides would slow down the start of every command.
    from .slides import write_slides
    from .template import TemplateFile

    given = TemplateFile(template.name, read_file(template)) if template else None
    content, warnings = write_slides(study, plan, progress=progress, template=given)
    write_file(output, content, [*sources, template] if template else sources)
    return warnings
