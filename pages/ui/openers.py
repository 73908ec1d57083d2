"""Figures that open into their working when they are clicked."""

from hashlib import sha256

import streamlit as st

from engine.render.text.lead import Traced
from engine.render.text.tables import as_html
from engine.working.subjects import Subject


def subjects() -> dict[str, Subject]:
    """Those of the page that is being drawn, by the addresses that their buttons have."""
    return st.session_state.setdefault("subjects", {})


def opener(address: str, html: str, hint: str = "Show the working") -> str:
    """`web/openers.js` tells the server of the click."""
    return f'<button class="opens" data-working="{address}" title="{hint}">{html}</button>'


def figure_html(shown: object, original: object = None) -> str:
    """The text, escaped. It is a button if it, or the `original` that it was made from, knows its working."""
    known = shown if isinstance(shown, Traced) else original
    if not (shown and isinstance(known, Traced)):
        return as_html(shown)
    address, listed = sha256(known.subject.key.encode()).hexdigest()[:12], subjects()
    while address in listed:
        address = sha256(address.encode()).hexdigest()[:12]
    listed[address] = known.subject
    return opener(address, as_html(shown))
