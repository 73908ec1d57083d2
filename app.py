"""Streamlit imports this file once to find the server, and then runs it as the main script for each page."""

import streamlit as st

if __name__ == "__main__":
    from pages.ui.navigation import navigation

    navigation().run()
else:
    from pages.ui import serve

    app = st.App(__file__, lifespan=serve.lifespan, middleware=serve.MIDDLEWARE)
