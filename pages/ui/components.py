"""Our own browser components, from the plain files in `web`."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

WEB = Path(__file__).with_name("web")


@cache
def _joined(*names: str) -> str:
    return "\n".join((WEB / name).read_text(encoding="utf-8") for name in names)


def component(name: str, html: str, *uses: str) -> Callable[..., Any]:
    """`name`.js with `name`.css. Streamlit takes one script, so the scripts that it `uses` are put before it."""
    # Registering the same definition again is harmless, and needed for each new Streamlit runtime.
    return st.components.v2.component(name, html=html, css=_joined(f"{name}.css"), js=_joined(*uses, f"{name}.js"))
