"""What each series was allowed."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from multibay.support import wording

_LIMITS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "time_limit": ("Time limit", wording.duration),
    "stop": ("Stopping rule", str),
    "iteration_limit": ("Iteration limit", wording.whole),
    "memory_limit": ("Memory limit", lambda size: f"{size / 1e9:.3g} GB"),
    "threads": ("Threads", wording.whole),
}


def budgets(runs: pd.DataFrame) -> pd.DataFrame:
    """A row a series and a column a limit, in words."""
    groups = runs.groupby("series", observed=True)
    return pd.DataFrame(
        {
            title: {
                series: wording.listed("none" if pd.isna(limit) else show(limit) for limit in own[column].unique())
                for series, own in groups
            }
            for column, (title, show) in _LIMITS.items()
        }
    )


def differing_limits(runs: pd.DataFrame) -> list[str]:
    """The limits that are not the same for all series."""
    return [str(title).lower() for title, limits in budgets(runs).items() if limits.nunique() > 1]
