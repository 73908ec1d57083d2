"""What the server does before its first visit and after its last, however it was started."""

import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.middleware import Middleware
from streamlit.cli_util import open_browser
from streamlit.errors import Error
from streamlit.runtime.pages_manager import PagesManager
from streamlit.web.server.server_util import get_url

from engine.workspace import Workspace

from .bursts import InBursts
from .origins import OwnPagesOnly

MIDDLEWARE = [Middleware(OwnPagesOnly), Middleware(InBursts)]
_SWITCH_SECONDS = 0.0005


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    # Streamlit would take the `pages` folder for its list of pages, and flash that on a first visit.
    PagesManager.uses_pages_directory = False
    # After each call to numpy or the disk, a tab waits this long for one that is busy in Python. The default is 5 ms.
    sys.setswitchinterval(_SWITCH_SECONDS)
    # Streamlit keeps uploads in memory anyway, so a large one need not pass through the temporary folder.
    MultiPartParser.spool_max_size = sys.maxsize
    # Plotly uses pandas as soon as its import has begun, so one tab's chart would fail while another tab imports it.
    import_module("pandas")
    if not st.get_option("server.headless"):
        # Streamlit opens no browser for an `st.App`. If none can be opened, the address has been printed.
        with suppress(Error, OSError):
            open_browser(get_url(st.get_option("browser.serverAddress")))
    yield
    Workspace.of_user().backups.catch_up()
