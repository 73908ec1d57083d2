"""What many tests share."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_data"


def public(relative):
    """A file or folder of other people's models, kept beside the checkout. Skips the test where it is absent."""
    path = ROOT.parent / "shared" / "public" / relative
    if not path.exists():
        pytest.skip(f"the public models are not beside this checkout ({relative})", allow_module_level=True)
    return path


def close(expected, rel=1e-9):
    """A purely relative tolerance: pytest's default would accept 0 for 1e-18."""
    return pytest.approx(expected, rel=rel, abs=0)
