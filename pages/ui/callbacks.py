"""Every click's and every field's callback runs to its end.

Streamlit looks for a newer request before the callbacks and at each use of the session, and abandons them if it finds
one. It never calls them again, so the click or the typed value would be lost. There is no public way to put that off,
so its private check is set aside while they run.
"""

from typing import Any

from streamlit.runtime.state.safe_session_state import SafeSessionState

_run_callbacks = SafeSessionState.on_script_will_rerun


def _run_callbacks_whole(state: SafeSessionState, *arguments: Any, **options: Any) -> None:
    # Read without a default: a Streamlit that lacks it must fail here, and not lose edits quietly.
    check = state._yield_callback
    object.__setattr__(state, "_yield_callback", lambda: None)
    try:
        _run_callbacks(state, *arguments, **options)
    finally:
        object.__setattr__(state, "_yield_callback", check)


def protect_callbacks() -> None:
    SafeSessionState.on_script_will_rerun = _run_callbacks_whole  # type: ignore[method-assign, assignment]
