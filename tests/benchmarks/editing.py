"""From a click or an edit to the updated picture, on a 300-node tree; beside a 7-node tree as Streamlit's floor."""

import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard
from tests.browser.server import Server
from tests.support import even_tree

TURNS = 9
# Timed in the page, from the user's event to the first frame that shows its effect, so the driver's delay is left out.
STOPWATCH = """(box, { starts, selector, text }) => {
  const picture = box.getRootNode();
  const isShown = () => picture.querySelector(selector)?.textContent.replaceAll(".", "").includes(text);
  let started;
  addEventListener(starts, () => (started = performance.now()), { capture: true, once: true });
  window.secondsTaken = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${selector} never showed "${text}"`)), 30000);
    const stop = () => resolve((performance.now() - started) / 1000);
    const look = () => (started && isShown() ? stop() : requestAnimationFrame(look));
    look();
  });
}"""


def timed(app, act, starts, selector, text=""):
    app.settle()
    app.page.locator(selector.removesuffix(".selected")).first.evaluate(
        STOPWATCH, {"starts": starts, "selector": selector, "text": text}
    )
    act()
    seconds = app.page.evaluate("window.secondsTaken")
    app.settle()
    return seconds


def turn_on(app, turn):
    """The seconds until a click shows as a selection, and until a value shows, from the diagram and from the panel."""
    key = app.page.locator('[data-is="event"]:not(.selected)').first.get_attribute("data-key")
    box = f'[data-key="{key}"]'

    def enter():
        app.page.keyboard.press("Enter")

    click = timed(app, app.page.locator(box).click, "click", f"{box}.selected")
    app.keys(f"0.{turn}987")
    in_place = timed(app, enter, "keydown", box, f"{turn}987")
    app.field("Probability").fill(f"0.{turn}876")
    return click, in_place, timed(app, enter, "keydown", box, f"{turn}876")


def measure(app, nodes):
    app.open_study(even_tree(nodes), "trees")
    while not app.page.locator('[data-is="event"]').count():
        app.page.locator('[data-is="folded"]').first.click(button="right")
        app.page.get_by_role("menuitem", name="Unfold").click()
        app.settle()
    return map(statistics.median, zip(*(turn_on(app, turn + 1) for turn in range(TURNS)), strict=True))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder) / "home")
        try:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            app = Dashboard(browser.new_page(viewport={"width": 1366, "height": 768}), server)
            names = "Click to selection", "Edit on the diagram to new values", "Edit in the panel to new values"
            for name, small, large in zip(names, measure(app, 7), measure(app, 300), strict=True):
                print(f"{name}: {large:.3f} s on 300 nodes, {small:.3f} s on 7; ratio {large / small:.1f}")
        finally:
            server.stop()
