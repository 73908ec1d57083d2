"""Saving depends on a private part of Streamlit. These fail if that part is gone, or works in another way."""

from importlib.metadata import version
from types import SimpleNamespace

import pytest
from streamlit.runtime.scriptrunner import RerunException
from streamlit.runtime.state.safe_session_state import SafeSessionState

from pages.ui.callbacks import protect_callbacks
from tests.support import ROOT


def test_a_newer_request_stops_the_script_but_no_callback():
    def newer_request_waits():
        raise RerunException(None)

    def callback(*_, **__):
        session["value"] = session["typed"]

    class State(dict):
        on_script_will_rerun = staticmethod(callback)

    protect_callbacks()
    state = State(typed="0.1")
    session = SafeSessionState(state, newer_request_waits)
    session.on_script_will_rerun(SimpleNamespace())
    assert state["value"] == "0.1"
    with pytest.raises(RerunException):
        session["value"]


def test_only_the_streamlit_that_these_tests_run_on_can_be_installed():
    assert f"streamlit=={version('streamlit')}" in (ROOT / "requirements.txt").read_text().split()
