"""Are the safeguards enough?"""

from pages.ui.barrier_register import barrier_register
from pages.ui.errors import guarded
from pages.ui.frame import page
from pages.ui.words import open_tab
from pages.views.process_safety.hazop import follow_commands, hazop_view
from pages.views.process_safety.lopa import lopa_view
from pages.views.process_safety.safety_function import safety_function_view

VIEWS = {
    "HAZOP worksheet": hazop_view,
    "LOPA": lopa_view,
    "Safety functions": safety_function_view,
    "Barrier register": barrier_register,
}

with page("HAZOP and LOPA", "Are the safeguards enough?", edits_models=True) as view:
    follow_commands()
    with open_tab(list(VIEWS), "hazop_view") as name, guarded():
        VIEWS[name](view)
