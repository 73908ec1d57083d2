"""Refusing requests that other web pages make, before Streamlit sees them.

Streamlit would accept a page from any port of localhost. For any other page, it would ask an outside service for this
machine's address, to compare the two.
"""

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed


class OwnPagesOnly:
    """This middleware stands before every route: the websocket, uploads, downloads and static files."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] in ("http", "websocket") and not _is_welcome(Headers(scope=scope)):
            refusal = PlainTextResponse("Bowknot answers only its own pages, at the address that it printed.", 403)
            answer = refusal if scope["type"] == "http" else WebSocketClose()
        await answer(scope, receive, send)


def _is_welcome(headers: Headers) -> bool:
    host, origin = headers.get("host"), headers.get("origin")
    if not is_host_allowed(host):
        return False
    if origin is not None:
        return _is_own(origin, host)
    # Frames, pictures and scripts are fetched without an origin. A link that opens the dashboard in a tab is fine.
    is_foreign = headers.get("sec-fetch-site") in ("same-site", "cross-site")
    return not is_foreign or headers.get("sec-fetch-dest") == "document"


def _is_own(origin: str, host: str | None) -> bool:
    """Whether it is this server with this port, or was listed by whoever put a proxy in front of it."""
    return origin in (f"http://{host}", f"https://{host}", *st.get_option("server.corsAllowedOrigins"))
