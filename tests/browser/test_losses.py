from engine.study.schema import Study


def test_both_arctic_systems_from_an_empty_study(app):
    app.open_study(Study())
    app.go("Equipment losses")
    for system, rates in (("System 1", "292"), ("System 2", "343")):
        if system == "System 2":
            app.page.get_by_role("button", name="New system").click()
        app.submit("Create", {"Name of the system": system})
        app.sees("it has no components")
        for row, (name, rate, cost) in enumerate(zip("ABC", rates, ("3k", "200", "$2,000"), strict=True), start=1):
            app.type_cells("Components", row, "Name", f"{name}\t{rate}/yr\t\t\t\t{cost}")
    app.sees("Failures cost $15,800 per year")
    app.tab("Total loss")
    app.sees("$26,800")
    app.click("Compare these systems")
    app.go("Loss comparison")
    # A year of System 1 costs 4,000 less, and 20 years at 4 % weigh 13.5903.
    app.leads_with('Choose "System 1"')
    app.shows_figure("The next best costs more by", "$54,400")
    app.unfold("One result, without costs")
    app.sees("11,800")
    app.sees("The more reliable system loses more")
