"""Are the safeguards enough?"""

from pages.ui.frame import guarded, page
from pages.ui.hazop_view import hazop_view
from pages.ui.lopa_view import lopa_view
from pages.ui.safety_function_view import safety_function_view
from pages.ui.words import open_tab

VIEWS = {"HAZOP worksheet": hazop_view, "LOPA": lopa_view, "Safety functions": safety_function_view}

with page("HAZOP and LOPA") as view, open_tab(list(VIEWS), "hazop_view") as name, guarded():
    VIEWS[name](view)
