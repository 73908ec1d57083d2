import sys

import pytest


@pytest.fixture(autouse=True)
def _main_module_is_put_back():
    """Streamlit's AppTest leaves its script as the main module, which a forked server would then run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main


def pytest_collection_modifyitems(items):
    """The longest go first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: (item.path.name != "test_buttons.py", item.path.parent.name != "browser"))
