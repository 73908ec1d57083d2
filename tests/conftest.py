import gc
import os
import sys

import pytest

# Each worker has one core, on which BLAS's spare threads would only spin. It reads this as numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _main_module_is_put_back():
    """Streamlit's AppTest leaves its script as the main module, which a forked server would then run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main


def pytest_collection_finish():
    """All that is imported stays to the end, so the collector need not go through it again and again."""
    gc.freeze()


def pytest_collection_modifyitems(items):
    """The longest go first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: (item.path.name != "test_buttons.py", item.path.parent.name != "browser"))
