"""Which runs belong together. A series is a label with one stopping rule and one value of each option of its grid."""

import json
import re
from typing import Any

import pandas as pd

from multibay.methods.registry import METHODS

# A scheduler may grant these differently from job to job, so they split a series only where one seed ran with two.
_GRANTED = ("threads", "memory_limit")
_LEADING_NUMBER = re.compile(r"-?\d+\.?\d*(e[-+]?\d+)?")
_MARKS = {"unchecked": "unchecked", "cut_short": "cut short"}
UNSET = "none"


def option_text(name: str, value: Any) -> str:
    """One spelling for equal values, such as 1 and 1.0."""
    if value is None:
        return UNSET
    if isinstance(value, int | float) and not isinstance(value, bool):
        if name == "memory_limit":
            return f"{value / 1e6:.12g}MB"
        return (f"{value:.12g}" if abs(value) < 1e12 else str(value)) + "s" * (name == "time_limit")
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, sort_keys=True, default=str)


def value_order(text: str) -> tuple[float, str]:
    """Sorts 0.5n before 10n, and words after numbers."""
    number = _LEADING_NUMBER.match(text)
    return float(number[0]) if number else float("inf"), text


def varied_options(runs: pd.DataFrame) -> list[str]:
    """The options in which the runs of one method or label differ."""
    names: dict[str, None] = {}
    for key in ("method", "label"):
        for _, own in runs.groupby(key, sort=False):
            names |= dict.fromkeys(_differing(own))
    return list(names)


def grid_points(runs: pd.DataFrame) -> list[tuple[tuple[str, str], ...]]:
    """For each run, the name and value of each option that its label varies within a case."""
    grids = {label: _grid(own) for label, own in runs.groupby("label")}
    return [
        tuple((name, method if name == "method" else texts.get(name, UNSET)) for name in grids[label])
        for label, method, texts in zip(runs.label, runs.method, runs.option_texts, strict=True)
    ]


def settings(runs: pd.DataFrame) -> list[str]:
    """Each run's series by its plain name, which is the same in every experiment."""
    return [
        " ".join([label, *([stop] if isinstance(stop, str) else []), *(f"{name}={text}" for name, text in point)])
        for label, stop, point in zip(runs.label, runs.stop, runs.point, strict=True)
    ]


def marked_series(runs: pd.DataFrame) -> pd.Categorical:
    """The names that readers see, in their order. A mark in the name reaches every table and figure."""
    shares = runs[~runs.skipped].groupby("setting")[list(_MARKS)].mean().reindex(runs.setting.unique(), fill_value=0)
    place = {name: place for place, name in enumerate(METHODS)}

    def order(run: Any) -> tuple[Any, ...]:
        values = [value_order(text) for text in (str(run.stop), *(text for _, text in run.point))]
        return len(place) if run.outside else place[run.method], run.label, values

    names = {}
    for run in sorted(runs.drop_duplicates("setting").itertuples(), key=order):
        own = shares.loc[run.setting]
        marks = [words if own[column] == 1 else f"partly {words}" for column, words in _MARKS.items() if own[column]]
        names[run.setting] = f"{run.setting} ({', '.join(marks)})" if marks else run.setting
    return pd.Categorical(runs.setting.map(names), list(dict.fromkeys(names.values())))


def _differing(runs: pd.DataFrame) -> list[str]:
    distinct = runs.drop_duplicates("options_key").option_texts
    names = dict.fromkeys(name for texts in distinct for name in texts)
    return [name for name in names if len({texts.get(name, UNSET) for texts in distinct}) > 1]


def _grid(runs: pd.DataFrame) -> list[str]:
    """An option that differs only from case to case, as a time limit by size does, leaves the series whole."""
    values = {name: runs.option_texts.map(lambda texts, name=name: texts.get(name, UNSET)) for name in _differing(runs)}
    case = [runs.instance, runs.flexibility]
    return [
        name
        for name, texts in ({"method": runs.method} | values).items()
        if texts.groupby([*case, runs.seed, runs.stop.fillna("")] if name in _GRANTED else case).nunique().max() > 1
    ]
