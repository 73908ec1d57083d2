"""Slides and the report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.edits.elements import fresh_id
from engine.render.report.blocks import Report
from engine.render.report.document import describe_report
from engine.render.report.slides import write_slides
from engine.render.report.template import TemplateFile
from engine.render.report.web_page import write_html
from engine.render.report.word.file import word_warnings, write_word
from engine.render.workbook.writer import write_working
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import title_block_fields
from pages.ui.errors import guarded
from pages.ui.simulation import kept_result
from pages.ui.words import card, literal, warn


@dataclass(frozen=True)
class _Subject:
    """What all the papers are about."""

    study: Study
    plan: Plan
    measure_id: str | None
    version: int | None

    def kept[T](self, name: str, make: Callable[[Callable[[float], None]], T], *other_inputs: object) -> T:
        """Make it only if the study, or the day that the papers bear, has changed."""
        inputs = self.study.fingerprint, self.plan, self.measure_id, self.version, date.today(), other_inputs
        return kept_result(name, inputs, make)

    def report(self) -> Report:
        return self.kept("report", partial(describe_report, self.study, self.plan, self.measure_id, self.version))

    def offer(self, name: str, suffix: str, content: bytes | Callable[[], bytes], warnings: Sequence[str] = ()) -> None:
        """A function is called when the button is pressed, in a thread that has no page to write on."""
        warn(warnings)
        file = f"{fresh_id(self.study.name, (), 'study')}.{suffix}"
        st.download_button(f"Download the {name}", content, file, type="primary", on_click="ignore")


def _template() -> TemplateFile | None:
    """It is kept for as long as the browser's tab, as an upload field forgets its file when the page changes."""

    def take() -> None:
        file = st.session_state["template_upload"]
        st.session_state["slide_template"] = file and TemplateFile(file.name, file.getvalue())

    hint = "The slides take its layouts, fonts, colours and size. Its own slides are left out."
    label = "Your company's template (.pptx or .potx), if you have one"
    uploaded = st.file_uploader(label, key="template_upload", help=hint, on_change=take)
    template: TemplateFile | None = st.session_state.get("slide_template")
    if template and not uploaded:
        st.button(f"Stop using {literal(template.name)}", on_click=st.session_state.pop, args=("slide_template",))
    return template


def _slides(subject: _Subject) -> None:
    st.markdown("The answer first, then the whole risk, the price, the assumptions, how sure, and what would flip it.")
    template = _template()
    write = partial(write_slides, subject.study, subject.plan, subject.measure_id, subject.version, template=template)
    # They are written at once, as only that shows whether the template will do.
    subject.offer("slides", "pptx", *subject.kept("slides", write, template))


def _web_page(subject: _Subject) -> None:
    st.markdown("One file that opens offline in a browser. For a PDF, print it from there on A4.")
    report = subject.report()
    subject.offer("report", "html", lambda: write_html(report).encode())


def _word(subject: _Subject) -> None:
    st.markdown("The same report, to edit or to put in your company's style. Its pictures take a little while to make.")
    report = subject.report()
    warnings = subject.kept("word warnings", lambda _: word_warnings(report))
    subject.offer("Word file", "docx", partial(write_word, report), warnings)


def _workbook(subject: _Subject) -> None:
    st.markdown("Every result with its formula. Change an input, and the verdict follows. It needs only Excel.")
    write = partial(write_working, subject.study, subject.plan, subject.version)
    # Its first sheet says what had to be left out.
    subject.offer("workbook", "xlsx", lambda: write()[0])


_CARDS = {
    "Slides for a board": _slides,
    "The full report": _web_page,
    "The report in Word": _word,
    "The working in Excel": _workbook,
}


def papers_view(study: Study, plan: Plan, measure_id: str | None) -> None:
    title_block_fields(study)
    st.caption("All of these cover the saved study, and not what is being tried on screen.")
    subject = _Subject(study, plan, measure_id, session.version())
    # The first card is wider, for its upload field.
    columns = st.columns([1.4] + [1] * (len(_CARDS) - 1))
    for column, (title, fill) in zip(columns, _CARDS.items(), strict=True):
        with column, card(title, height="stretch"), guarded():
            fill(subject)
