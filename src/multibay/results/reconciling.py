"""The runs of several experiments as one table: equal labels, repeated runs, and what the reader must be told."""

from collections.abc import Iterator

import pandas as pd

from multibay.support.wording import counted, listed

_RUN = ["label", "instance", "flexibility", "seed", "stop", "options_key"]
_RESULT = ["method", "code", "status", "cost"]


def reconcile(runs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The runs with each counted once and no two methods under one label, and the warnings."""
    warnings = [*_machines(runs), *_instances(runs)]
    runs = runs.assign(code=runs.code_hash.where(runs.outside | runs.stale).fillna(""))
    kept = runs[~runs.duplicated([*_RUN, *_RESULT, "seconds", "cpu_seconds"])]  # copies of one record
    if runs.experiment.nunique() > 1:
        clashes = {label: reason for label, own in kept.groupby("label") if (reason := _clash(own))}
        warnings += [
            f"The label {label} stands for {reason} in different folders, so each has its folder's name added."
            for label, reason in clashes.items()
        ]
        apart = kept.label + " (" + kept.experiment + ")"
        kept = kept.assign(label=apart.where(kept.label.isin(clashes), kept.label))
        kept = kept[kept.experiment == kept.groupby(_RUN, dropna=False).experiment.transform("first")]
    if repeats := len(runs) - len(kept):
        labels = listed(runs.label.drop(kept.index).unique())
        warnings.append(f"Counted once: {counted(repeats, 'run')} of {labels} that another record repeats.")
    return kept, warnings


def _clash(runs: pd.DataFrame) -> str | None:
    """Why the runs of one label cannot be pooled."""
    codes = {frozenset(zip(own.method, own.code, strict=True)) for _, own in runs.groupby("experiment")}
    if len(codes) > 1:
        return "different code"
    same_run = runs.groupby(_RUN, dropna=False)[["experiment", "status", "cost"]].nunique(dropna=False)
    differs = (same_run.experiment > 1) & ((same_run.status > 1) | (same_run.cost > 1))
    return "runs with equal seeds and different results" if differs.any() else None


def _machines(runs: pd.DataFrame) -> Iterator[str]:
    """The nodes of one cluster differ in name, so within an experiment only the processor counts."""
    known = runs[runs.machine != ""]
    processors = [name for name in known.processor.unique() if name]
    by_folder = {frozenset(own.machine) for _, own in known.groupby("experiment")}
    if len(by_folder) > 1 or len(processors) > 1:
        which = listed(processors) if len(processors) > 1 else f"in {listed(known.experiment.unique())}"
        yield f"The machines differ ({which}), so times, and costs under a time limit, may not be comparable."
    if len(known) and len(unknown := runs[(runs.machine == "") & ~runs.skipped]):
        yield f"The machine of {listed(unknown.label.unique())} is not recorded, so its times may not be comparable."


def _instances(runs: pd.DataFrame) -> Iterator[str]:
    if names := listed(runs.given_name[runs.given_name != runs.instance].unique()):
        yield f"Instances of one name differ in content: {names}. They are kept apart, each with its hash in its name."
    if runs.experiment.nunique() > 1:
        for _, own in runs.groupby("instance_hash"):
            if own.given_name.nunique() > 1 and own.experiment.nunique() > 1:
                yield f"{listed(own.given_name.unique())} are one plant, but count as different instances."
        shared = runs.groupby("instance").experiment.nunique() == runs.experiment.nunique()
        if not shared.all():
            yield f"The folders differ in their instances: not all of them have {listed(shared.index[~shared])}."
