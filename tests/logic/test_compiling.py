"""No fault of numba's cache stops a kernel."""

import importlib.util
import sys

import numba
import pytest

from tests.full_disk import room_for
from tests.support import ROOT


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives a function that loads one kernel anew, as a new process would."""
    source = tmp_path / "doubling.py"
    source.write_text("from engine.logic.compiling import kernel\n@kernel()\ndef double(x):\n    return 2 * x\n")
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def start():
        spec = importlib.util.spec_from_file_location("doubling", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        return module.double

    return start


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_damaged_cache_heals(start, tmp_path, suffix, kept):
    start()(1)
    (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(kept * file.stat().st_size)])
    for hits in (0, 1):
        double = start()
        assert (double(4), double.stats.cache_hits.total()) == (8, hits)


def test_with_no_folder_to_write_to(start, tmp_path, monkeypatch):
    # A file in a folder's place stops root too.
    (tmp_path / "__pycache__").touch()
    for variable in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "__pycache__"))
    double = start()
    assert (double(4), double.stats.cache_path) == (8, None)


def test_on_a_full_disk(start, tmp_path):
    with room_for(0):
        doubled = start()(4)
    assert doubled == 8 and list(tmp_path.glob("__pycache__/*")) == []


def test_every_kernel_is_compiled_this_way():
    assert [path.name for path in ROOT.glob("engine/**/*.py") if b"njit" in path.read_bytes()] == ["compiling.py"]
