"""The files that come with forestplan: the dashboard's scripts and the example scenarios."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]

# A wheel carries them inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "dashboard" if (_PACKAGE / "dashboard").is_dir() else _PACKAGE.parent


def shipped_scenarios() -> dict[str, Path]:
    """The example files by their stem, the starter first."""
    files = sorted((ROOT / "scenarios").glob("*.yaml"), key=lambda path: (path.stem != "starter", path.stem))
    return {path.stem: path for path in files}
