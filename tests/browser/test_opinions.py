import re


def test_fuzzy_evidence_and_observations(app):
    app.open_sample("marine_logistics")
    app.go("Fuzzy and evidence")
    app.shows_figure("Lowest", "0.0388")
    app.shows_figure("Highest", "0.151")
    app.page.get_by_role("slider", name="Narrow the range").press("End")
    app.page.get_by_role("slider", name="Narrow the range").press("ArrowLeft")
    app.shows_figure("Lowest", "0.0749")
    app.shows_figure("Highest", "0.0806")
    app.unfold("The fuzzy improvement index")
    app.sees("Mechanical failure on board")
    app.tab("Evidence")
    app.sees("from 0.0147 to 0.0249")
    app.choose("Combine experts by", "Yager's rule")
    app.sees("from 0.0133 to 0.184")
    app.tab("Side by side")
    app.sees("It carries no probability")
    app.tab("Rule base")
    app.submit("Create", {"Name of the rule base": "Index"})
    app.type("First input", "1e-4")
    app.type("Second input", "3")
    app.sees("Risk index: 50")
    app.type("First input", "500")
    app.sees("no rule fires")

    app.go("Trees")
    app.pick("node:T_advanced")
    app.unfold("Observed")
    app.page.get_by_text("Happened", exact=True).click()
    # P(mechanical failure | top) = 0.0546 / 0.0768019
    app.sees(re.compile(r"0\.7109|7\.109e-1"))
    app.click("Clear observations")
    app.pick("node:A5.2.2")
    app.choose("Gate type", "Noisy-OR")
    app.type("Link strength of Mechanical failure on board", "0.5")
    app.type("Link strength of Control system fails", "1")
    app.sees("advanced tree: 0.05014")


def test_experts_are_typed_in_with_optional_columns_left_blank(app):
    app.open("uncertainty")
    app.tab("Evidence")
    app.cell("Evidence", 1, "Expert").click()
    app.paste("First\t10%\t0,8\t0.1")
    app.sees("belief 0.1, plausibility 0.2")
