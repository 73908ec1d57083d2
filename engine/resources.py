"""Where the dashboard and the samples are: beside the package in a checkout, inside it in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_IN_CHECKOUT = (_PACKAGE.parent / "app.py").is_file() and (_PACKAGE.parent / "pyproject.toml").is_file()
DASHBOARD = _PACKAGE.parent if _IN_CHECKOUT else _PACKAGE / "dashboard"
FIRST_SAMPLE = "transformer_oil_spill"


def samples() -> dict[str, Path]:
    """The sample studies by name, the introductory one first."""
    paths = sorted((DASHBOARD / "sample_data").glob("*.json"), key=lambda path: (path.stem != FIRST_SAMPLE, path.stem))
    return {path.stem: path for path in paths}


def locate(name: str | Path, suffix: str = ".json") -> Path:
    """The file with this path or, if there is none, the sample with this name, whose suffix may be left off."""
    path = Path(name)
    if not path.exists() and path.parent in (Path(), Path("sample_data")):
        shipped = (DASHBOARD / "sample_data" / file for file in (path.name, path.name + suffix))
        return next(filter(Path.is_file, shipped), path)
    return path
