"""What got better or worse from one experiment to another."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support import wording
from multibay.support.wording import counted

# Times and memory vary from run to run, so a change must pass both a factor and an amount.
_FACTOR = 1.5
_SECONDS = 0.1
_MEGABYTES = 50
_ANY_METHOD = "any method"

_Cell = tuple[str, int, str]  # instance, flexibility and series
_Measure = tuple[str, str, str, bool]  # name, before, after, and whether that is better


@dataclass(frozen=True)
class Difference:
    instance: str
    flexibility: int
    method: str
    measure: str
    before: str
    after: str
    better: bool


@dataclass(frozen=True)
class Comparison:
    """A cell is one method on one instance at one flexibility."""

    compared: int
    unchanged: int
    differences: list[Difference]
    notes: list[str]

    def __str__(self) -> str:
        better, worse = ([change for change in self.differences if change.better == way] for way in (True, False))
        head = (
            f"{counted(self.compared, 'cell')} in common (instance, flexibility and method), {self.unchanged} "
            f"unchanged. From A to B, {counted(len(better), 'measure')} got better and {len(worse)} worse."
        )
        return "\n\n".join(
            filter(None, [head, _block("Worse", worse), _block("Better", better), "\n".join(self.notes)])
        )


def compare(before: Study, after: Study) -> Comparison:
    """Compare the cells that both experiments ran. Instances are the same only if their content is."""
    old, new = _cells(before), _cells(after)
    old_plants, new_plants = _plants(before), _plants(after)
    altered = [name for name, digest in old_plants.items() if new_plants.get(name, digest) != digest]
    common = [key for key in old if key in new and key[0] not in altered]
    slack = {
        case: max(before.cases.slack[case], after.cases.slack[case])
        for case in before.cases.index
        if case in after.cases.index and case[0] not in altered
    }
    differences = [
        Difference(key[0], key[1], key[2], *measure)
        for key in common
        for measure in _measures(old[key], new[key], slack[key[:2]])
    ]
    unchanged = len(common) - len({(change.instance, change.flexibility, change.method) for change in differences})
    if set(before.runs.setting) != set(after.runs.setting):
        for case in slack:
            costs = _costs("best cost", before.cases.best_found[case], after.cases.best_found[case], slack[case])
            differences += [Difference(case[0], int(case[1]), _ANY_METHOD, *measure) for measure in costs]
    notes = {
        "Not compared, since the plant of that name differs": altered,
        "Only in A": _names([key for key in old if key not in new]),
        "Only in B": _names([key for key in new if key not in old]),
        "Unequal numbers of seeds": _names([key for key in common if old[key].runs != new[key].runs]),
        "Unequal time limits or threads": _unequal_limits(before, after),
        "Unchecked costs, not compared": _names([key for key in common if old[key].unchecked or new[key].unchecked]),
        "Runs cut short": _names([key for key in common if old[key].cut_short or new[key].cut_short]),
        "Too little CPU, times not compared": _names([key for key in common if old[key].low_cpu or new[key].low_cpu]),
        "Other options": _other_options(before, after),
        "Other machines": sorted((set(before.made.processor) ^ set(after.made.processor)) - {""}),
        "Errors in A": _errors(before),
        "Errors in B": _errors(after),
        "Missing or unreadable records": [*before.results.unreadable, *after.results.unreadable],
    }
    return Comparison(
        len(common),
        unchanged,
        differences,
        [f"{what}: {wording.listed(which)}." for what, which in notes.items() if which],
    )


def _cells(study: Study) -> dict[_Cell, Any]:
    return {(row.instance, row.flexibility, row.setting): row for row in study.summary.itertuples() if row.runs}


def _plants(study: Study) -> dict[str, str]:
    hashed = study.runs.dropna(subset="instance_hash")
    return dict(zip(hashed.instance, hashed.instance_hash, strict=True))


def _names(cells: list[_Cell]) -> list[str]:
    methods = [method for _, _, method in cells]
    return [f"{method} in {counted(methods.count(method), 'case')}" for method in dict.fromkeys(methods)]


def _errors(study: Study) -> list[str]:
    return [f"{run.file} ({run.error.rstrip('.')})" for run in study.runs[study.runs.error != ""].itertuples()]


def _other_options(before: Study, after: Study) -> list[str]:
    """The series whose own options differ between the experiments, each with those options."""
    old, new = (dict(zip(study.made.setting, study.made.option_texts, strict=True)) for study in (before, after))
    changed = {
        name: sorted({option for option, _ in old[name].items() ^ new[name].items()} - {"time_limit", "threads"})
        for name in old
        if name in new
    }
    return [f"{name} ({', '.join(options)})" for name, options in changed.items() if options]


def _unequal_limits(before: Study, after: Study) -> list[str]:
    old, new = (
        study.made.fillna({"threads": 1, "time_limit": math.inf})
        .groupby([*CASE, "setting"], observed=True)[["time_limit", "threads"]]
        .max()
        for study in (before, after)
    )
    both = old.index.intersection(new.index)
    return _names([key for key in both if (old.loc[key] != new.loc[key]).any()])


def _measures(old: Any, new: Any, slack: float) -> Iterator[_Measure]:
    for name, column, more_is_better in (
        ("runs with a layout", "with_layout", True),
        ("proofs", "proved", True),
        ("failed runs", "failed", False),
        ("errors", "errors", False),
    ):
        had, has = getattr(old, column), getattr(new, column)
        if gain := has * old.runs - had * new.runs:
            yield name, f"{had}/{old.runs}", f"{has}/{new.runs}", (gain > 0) == more_is_better
    if old.unchecked or new.unchecked:
        return
    yield from _costs("best cost", old.best_cost, new.best_cost, slack)
    if old.with_layout == old.runs and new.with_layout == new.runs and max(old.runs, new.runs) > 1:
        yield from _costs("mean cost", old.mean_cost, new.mean_cost, slack)
    bound = "claimed bound" if old.outside or new.outside else "bound"
    yield from _costs(bound, old.bound, new.bound, slack, lower_is_better=False)
    yield from _efforts("peak memory", old.peak_memory_mb, new.peak_memory_mb, _MEGABYTES, "{:.0f} MB".format)
    if old.low_cpu or new.low_cpu:
        return
    if abs(old.best_known - new.best_known) <= slack:
        times = (old.median_seconds_to_best_known, new.median_seconds_to_best_known)
        yield from _efforts("time to best known", *times, _SECONDS, wording.duration)
    yield from _efforts(
        "time to proof", old.median_seconds_to_proof, new.median_seconds_to_proof, _SECONDS, wording.duration
    )


def _costs(name: str, old: float, new: float, slack: float, lower_is_better: bool = True) -> Iterator[_Measure]:
    """Having none is worse than any value."""
    texts = ["none" if math.isnan(value) else f"{value:.8g}" for value in (old, new)]
    if math.isnan(old) != math.isnan(new):
        yield name, texts[0], texts[1], math.isnan(old)
    elif abs(old - new) > slack:
        yield name, texts[0], texts[1], (new < old) == lower_is_better


def _efforts(name: str, old: float, new: float, least: float, show: Callable[[float], str]) -> Iterator[_Measure]:
    if math.isfinite(old + new) and abs(old - new) > least and max(old, new) > _FACTOR * min(old, new):
        yield name, show(old), show(new), new < old


def _block(title: str, changes: list[Difference]) -> str:
    rows = [(c.instance, f"{c.flexibility}%", c.method, c.measure, f"{c.before} -> {c.after}") for c in changes]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([f"{title}:", *lines]) if lines else ""
