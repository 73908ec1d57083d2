"""Errors in plain words."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from engine.study.errors import BowknotError

from .waiting import Cancelled
from .words import literal


@contextmanager
def guarded() -> Iterator[None]:
    """An error inside replaces only the rest of the block."""
    try:
        yield
    except (BowknotError, Cancelled) as error:
        st.error(literal(error))
    except Exception:
        logging.getLogger("bowknot").exception("A page failed")
        st.error("Bowknot could not show this, through a fault of its own. Your study is unchanged.")
