"""Presses every button that a page shows, and those that come into view through a press or an edit."""

from urllib.parse import urlsplit

from playwright.sync_api import Error, expect

from engine.workspace import Workspace

FAULTS = "[data-testid=stException]"
OWN_FAULT = "through a fault of its own"
# What may hide other buttons comes last.
KINDS_IN_ORDER = ("button", "menu", "part", "fold", "choice", "tab")
EFFECT_PATIENCE_SECONDS = 10
# Its buttons are the same on every page, so they are pressed on one. Undo and Redo need an edit first.
BAR, AFTER_AN_EDIT = " Bar: ", ("Bar: Undo", "Bar: Redo")


class Presser:
    """A button is known by its page and its name. Each is pressed once, in the first study that shows it."""

    def __init__(self, app):
        self.app, self.page = app, app.page
        self.workspace = Workspace(app.server.home)
        self.pressed, self.dead, self.out_of_reach = set(), [], []
        self.files, self.path, self.study = 0, "", None
        for event in ("download", "filechooser"):
            self.page.on(event, self._count_file)

    def show(self, study, title):
        if study is not self.study:
            self._open(study)
        self.app.go(title)
        self.title, self.path = title, urlsplit(self.page.url).path.lstrip("/")

    def press_all(self):
        self._press_new([])

    def press_after(self, edit, study, path, names):
        """Buttons that an edit brings into view. It is made again for each that an earlier press has taken away."""
        self.path = path
        for name in names:
            if self.study is None or name not in self._names():
                self._open(study)
                edit(self.app)
                self.app.settle()
            if name not in self._names():
                self.out_of_reach.append((name, self._names()))
            elif not self.has_effect(name):
                self.dead.append(name)
            self._assert_no_fault(name)

    def _assert_no_fault(self, place):
        expect(self.page.locator(FAULTS).or_(self.page.get_by_text(OWN_FAULT)), place).to_have_count(0)

    def _open(self, study):
        self.study = study
        self.study_id = self.workspace.create(study, "Made for a test").study_id
        self.app.open(f"{self.path}?study={self.study_id}")

    def has_effect(self, name):
        """On what is shown, on the workspace, or as a file."""
        element = self._prepared(name)
        before = self._state()
        self._click(name, element)
        try:
            self.app.until(lambda: self._state() != before, EFFECT_PATIENCE_SECONDS)
        except AssertionError:
            return False
        return True

    def _press_new(self, route):
        """`route` lists the presses that brought these into view."""
        names = [name for name in self._names() if self.title == "Pipeline" or BAR not in name]
        new = [name for name in names if (self.title, name) not in self.pressed and not name.endswith(AFTER_AN_EDIT)]
        self.pressed.update((self.title, name) for name in new)
        for name in sorted(new, key=lambda name: KINDS_IN_ORDER.index(name.split()[0])):
            place = " > ".join([self.study.name, self.title, *route, name])
            # Pytest shows this if a press raises.
            print(place, flush=True)
            if not self._reach(route, name):
                self.out_of_reach.append(place)
                continue
            # A right click is only a way to more buttons, and not every part has any.
            if name.startswith("menu"):
                self._click(name, self._prepared(name))
            elif not self.has_effect(name):
                self.dead.append(place)
            self._assert_no_fault(place)
            if self._is_where_it_began() and not self.workspace.head(self.study_id).undoes:
                self._press_new([*route, name])
            self._put_right()

    def _reach(self, route, name):
        for start_afresh in (False, True):
            if start_afresh:
                self._open(self.study)
            for step in route:
                shown = self._names()
                if name in shown:
                    break
                if step in shown:
                    self._click(step, self._prepared(step))
            if name in self._names():
                return True
        # A choice that an earlier page had moved away from can be the default again by now.
        if rival := self.page.evaluate_handle("name => buttons.rivalOf(name)", name).as_element():
            self._click("choice", rival)
        return name in self._names()

    def _prepared(self, name):
        """With the page in a state where the button has something to do."""
        element = self.page.evaluate_handle("name => buttons.find(name)", name).as_element()
        if name == "button Fit":
            self._click("button Zoom in", self._prepared("button Zoom in"))
        elif name.startswith(("part", "menu")):
            self._click("button Fit", self.page.evaluate_handle("buttons.find('button Fit')").as_element())
            return element.query_selector(".frame") or element
        elif element.evaluate("button => button.matches('.sheet .tools button')"):
            # The second row has one above it, and mostly one below.
            rows = element.evaluate_handle("button => button.closest('.sheet')").query_selector_all(".body .row")
            if rows:
                rows[:2][-1].query_selector_all("[role=gridcell]")[0].click()
                self.app.settle()
        elif "Download plot" in name:
            element.hover(force=True)
        return element

    def _click(self, name, element):
        how = {"button": "right" if name.startswith("menu") else "left", "force": name.startswith(("part", "menu"))}
        try:
            element.click(**how)
        except Error:
            # Unlike a locator, a handle does not follow a button that is drawn anew before the click.
            if element.evaluate("button => button.isConnected"):
                raise
            self.app.settle()
            self._prepared(name).click(**how)
        self.app.settle()

    def _put_right(self):
        """Back to the study as it was, on the page that is being tried."""
        self.page.evaluate("document.fullscreenElement && document.exitFullscreen()")
        if self.page.locator(".canvas .popup:visible").count():
            self.page.keyboard.press("Escape")
        if self.page.get_by_test_id("stDialog").count():
            self.app.close_dialog()
        if self.study_id not in self.page.url:
            self._open(self.study)
        while (head := self.workspace.head(self.study_id)).undoes:
            self.page.get_by_role("button", name="Undo", exact=True).last.dispatch_event("click")
            self.app.until(lambda: self.workspace.head(self.study_id).revision != head.revision)
            self.app.settle()
        if not self._is_where_it_began():
            self.app.go(self.title)

    def _is_where_it_began(self):
        shown = self.page.locator('[data-testid="stSidebarNavLink"][aria-current="page"]').text_content()
        return self.study_id in self.page.url and shown == self.title

    def _names(self):
        return self.page.evaluate("buttons.names()")

    def _state(self):
        return self.page.evaluate("buttons.appearance()"), self.workspace.studies(), self.files

    def _count_file(self, _):
        self.files += 1
