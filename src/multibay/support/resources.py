"""The project's files that are not code: the workflow, its configs and profiles, and the instances."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def bundled(relative: str) -> Path:
    """A path from the top of a checkout. A wheel carries the same tree inside the package."""
    installed = _PACKAGE / "_bundled"
    return (installed if installed.is_dir() else _PACKAGE.parents[1]) / relative
