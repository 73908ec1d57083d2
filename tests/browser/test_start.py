"""A first visit, and the way from each task to its first answer."""

from playwright.sync_api import expect

from engine import load
from engine.workspace import Workspace
from pages.views.start.tasks import TASKS
from tests.render.sites import site


def card(app, task):
    return app.page.locator(f".st-key-task_{task.picture}")


def test_a_first_visit_asks_and_each_example_opens_in_one_click(app):
    app.open()
    app.is_on("Start")
    assert Workspace(app.server.home).studies() == []
    answers = "Choose", "Fatalities today", "Availability", "Replace", "The target is met", "wears out"
    for task, answer in zip(TASKS, answers, strict=True):
        app.go("Start")
        card(app, task).get_by_role("button", name="See an example").click()
        app.leads_with(answer)
        assert app.server.saved() == load(task.sample)


def test_each_task_starts_a_study_with_its_name_its_currency_and_its_first_model(app):
    app.open()
    for task in TASKS:
        app.go("Start")
        card(app, task).get_by_role("button", name="Start").click()
        answers = {"Name of the study": f"Works, {task.picture}", "Currency": "€"}
        if task.first_model:
            answers[task.first_model.prompt] = "It stops"
        app.submit("Create the study", answers)
        expect(app.page.locator(".st-key-study_menu")).to_contain_text(f"Works, {task.picture}")
        app.leads_with("No result yet" if task.first_model else "What do our records say?")
        study = app.server.saved()
        assert study.economics.currency == "€"
        assert [model.title for model in study.models] == ["It stops"] * bool(task.first_model)


def test_your_studies_are_listed_with_their_answers_and_open(app):
    workspace = Workspace(app.server.home)
    for study in (site(), load("flood_wall")):
        workspace.create(study, "Made for a test")
    app.open()
    app.leads_with('Choose "Build a flood wall"')
    app.go("Start")
    app.sees('Choose "Build a flood wall"')
    app.sees("3 of 7 targets are missed")
    app.click("Reactor area")
    app.is_on("Overview")
    app.leads_with("3 of 7 targets are missed")
