"""Streamlit's own command, told that the `pages` folder is not its list of pages. Else a first visit flashes that."""

from streamlit.runtime.pages_manager import PagesManager
from streamlit.web.cli import main

if __name__ == "__main__":
    PagesManager.uses_pages_directory = False
    main(prog_name="streamlit")
