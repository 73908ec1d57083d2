"""What if all we have is expert opinion?"""

from pages.ui.errors import guarded
from pages.ui.frame import offer_sample, page
from pages.ui.words import open_tab
from pages.views.opinions.results import SAMPLE, show_evidence, show_fuzzy, show_reliability, show_side_by_side
from pages.views.opinions.rule_base import rule_base_view

VIEWS = {
    "Fuzzy": show_fuzzy,
    "Evidence": show_evidence,
    "Side by side": show_side_by_side,
    "Series and parallel": show_reliability,
    "Rule base": rule_base_view,
}

with (
    page("Fuzzy and evidence", "What if all we have is expert opinion?") as view,
    open_tab(list(VIEWS), "opinion_view") as name,
    guarded(),
):
    if view.study.models or name == "Rule base":
        VIEWS[name](view)
    else:
        offer_sample("There is no model yet. Build one, and give its inputs ranges or experts' opinions.", SAMPLE)
