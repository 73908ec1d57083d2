"""The dashboard as a user meets it."""

import re
import time
from pathlib import Path

from playwright.sync_api import expect

from engine import load
from engine.workspace import Workspace

PATIENCE_MS = 40_000
# Only a run that hangs should fail a test, not one that shares a busy machine.
RUN_PATIENCE_MS = 240_000


def new_context(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    for script in ("activity.js", "buttons.js"):
        context.add_init_script(path=Path(__file__).with_name(script))
    return context


class Dashboard:
    def __init__(self, page, server):
        self.page, self.server = page, server

    def open(self, path=""):
        self.page.goto(f"{self.server.url}/{path}")
        expect(self.page.get_by_role("heading", level=1)).to_be_attached()
        self.settle()

    def open_study(self, study, page=""):
        self.open(f"{page}?study={Workspace(self.server.home).create(study, 'Made for a test').study_id}")

    def open_sample(self, name):
        self.open_study(load(name))

    def settle(self):
        """Until every request has had its answer, and that is drawn."""
        self.page.evaluate("patience => activity.settled(patience)", RUN_PATIENCE_MS)

    def until(self, holds, seconds=PATIENCE_MS / 1000):
        """For what only Python can see, such as the workspace. The page goes on meanwhile."""
        deadline = time.monotonic() + seconds
        while not holds():
            assert time.monotonic() < deadline, "It did not happen."
            self.page.evaluate("new Promise(requestAnimationFrame)")

    def link(self, title):
        """Click a page's link, and do not wait."""
        self.page.get_by_test_id("stSidebarNav").get_by_text(title, exact=True).click()

    def is_on(self, title):
        expect(self.page.get_by_role("heading", name=title, exact=True)).to_be_visible()

    def go(self, title):
        self.link(title)
        self.is_on(title)
        self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def leads_with(self, verdict):
        expect(self.page.locator(".lead h2")).to_contain_text(verdict)

    def shows_figure(self, label, value):
        """A key figure, by the start of its label."""
        figure = self.page.locator(".figure", has=self.page.locator("dt", has_text=re.compile(f"^{re.escape(label)}")))
        expect(figure.first.locator(".value")).to_contain_text(value)

    def close_dialog(self):
        dialog = self.page.get_by_test_id("stDialog")
        dialog.get_by_role("button", name="Close", exact=True).click()
        expect(dialog).to_have_count(0)
        self.settle()

    def study_menu(self):
        self.page.locator(".st-key-study_menu").get_by_role("button").click()
        self.settle()

    def new_study(self):
        self.study_menu()
        self.click("New study")

    def compare_with(self, name, content):
        self.study_menu()
        self.tab("Compare")
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("tabpanel", name="Compare").get_by_role("button", name="Upload", exact=True).click()
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        expect(self.page.get_by_role("tab", name="Compare")).to_be_hidden()
        self.settle()

    def field(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, text, position=0):
        self.field(label).nth(position).fill(text)
        self.field(label).nth(position).press("Enter")
        self.settle()

    def write(self, label, text):
        """In a field of several lines."""
        self.field(label).fill(text)
        self.field(label).press("Control+Enter")
        self.settle()

    def submit(self, button, answers):
        for label, text in answers.items():
            self.field(label).fill(text)
        self.settle()
        self.click(button)

    def click(self, label):
        self.page.get_by_role("button", name=label, exact=True).locator("visible=true").last.click()
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        self.settle()

    def unfold(self, label):
        self.page.locator("summary", has_text=label).click()
        self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        # A list that opens while the page still scrolls closes again.
        box.scroll_into_view_if_needed()
        self.settle()
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def pick(self, key):
        """Click an element of the diagram, zooming out first so that it is in view."""
        self.page.get_by_role("button", name="Fit", exact=True).click()
        # A forced click does not wait for the diagram to lie still.
        self.settle()
        self.page.locator(f'[data-key="{key}"] .frame').first.click(force=True)
        self.settle()

    def sheet(self, title):
        return self.page.get_by_role("grid", name=title, exact=True)

    def cell(self, title, row, column):
        """Rows count from 1, as they are shown."""
        expect(self.sheet(title)).to_be_visible()
        at = self.sheet(title).get_by_role("columnheader").all_inner_texts().index(column)
        return self.sheet(title).locator(f'[aria-rowindex="{row}"]').get_by_role("gridcell").nth(at)

    def keys(self, text):
        """As fast as the browser takes them."""
        for at, part in enumerate(text.split("\t")):
            if at:
                self.page.keyboard.press("Tab")
            self.page.keyboard.type(part)

    def type_cells(self, title, row, column, text):
        self.cell(title, row, column).click()
        self.keys(f"{text}\n")
        self.stored()

    def paste(self, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def stored(self):
        self.sees("All changes saved")
        self.settle()

    def box(self, name):
        """An element of the diagram, or a plus, by how its name starts."""
        return self.page.locator(".paper").get_by_role("button", name=re.compile(f"^{re.escape(name)}")).first

    def menu(self, name, entry):
        self.box(name).click(button="right")
        self.page.get_by_role("menuitem", name=entry).click()

    def view(self, name):
        self.page.get_by_role("radio", name=name, exact=True).click()
        self.settle()
