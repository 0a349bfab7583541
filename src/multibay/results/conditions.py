"""How a run went: whether it was allowed to finish, and whether it had the processor."""

import pandas as pd

from multibay.methods.contract import StopReason

LEAST_CPU_SHARE = 0.7
_LEAST_LOST_SECONDS = 0.1  # below this, starting and ending a process can explain it
# The other methods leave threads idle for much of a run, even on a free machine.
_KEEP_ALL_THREADS_BUSY = ["search"]


def failed(runs: pd.DataFrame) -> pd.Series:
    return runs.status == "failed"


def cut_short(runs: pd.DataFrame) -> pd.Series:
    """The runs that a signal ended, and those that a limit ended before their stopping rule did."""
    signalled = runs.stop_reason.isin([StopReason.INTERRUPTED, StopReason.TERMINATED])
    limited = runs.stop_factor.notna() & runs.stop_reason.isin([StopReason.TIME, StopReason.MEMORY])
    return (signalled | limited) & ~failed(runs)


def censored(runs: pd.DataFrame) -> pd.Series:
    """The runs that something stopped before they were done."""
    limits = [StopReason.TIME, StopReason.MEMORY, StopReason.OUT_OF_REACH]
    return runs.stop_reason.isin(limits) | failed(runs) | runs.cut_short


def cpu_share(runs: pd.DataFrame) -> pd.Series:
    """The CPU time that a run got, as a share of what a free machine would have given it. NaN if nobody can say.

    A run on several threads is due at least one core, and as many as the best served seed of its case and series got.
    """
    cores = runs.cpu_seconds / runs.attempt_seconds.where(runs.attempt_seconds > _LEAST_LOST_SECONDS)
    threads = runs.threads.fillna(1).clip(lower=1)
    best_served = cores.groupby([runs.instance, runs.flexibility, runs.setting], observed=True).transform("max")
    all_busy = runs.method.isin(_KEEP_ALL_THREADS_BUSY) & ~runs.outside
    return cores / threads.where(all_busy, best_served.clip(lower=1, upper=threads))


def low_cpu(runs: pd.DataFrame) -> pd.Series:
    lost = (1 - runs.cpu_share) * runs.attempt_seconds
    return (runs.cpu_share < LEAST_CPU_SHARE) & (lost > _LEAST_LOST_SECONDS) & ~runs.skipped & ~failed(runs)
