"""Whether a difference between two series could be the luck of their seeds."""

import numpy as np
import pandas as pd

LEVEL = 0.05
_DRAWS = 2999
_ROUNDING = 1e-9


def holm(p_values: pd.Series) -> pd.Series:
    """Holm's step-down correction over the tests that were made."""
    ordered = p_values.dropna().sort_values()
    return (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1).reindex(p_values.index)


def permutation_p(blocks: list[tuple[np.ndarray, np.ndarray]]) -> float:
    """The two-sided p-value of the difference in means, summed over blocks, when runs are exchanged within a block.

    A block holds two series' values on one case. The draws are seeded, so a report says the same each time.
    """
    blocks = [block for block in blocks if np.ptp(np.concatenate(block)) > 0]
    rng, drawn, observed = np.random.default_rng(0), np.zeros(_DRAWS), 0.0
    for first, second in blocks:
        shuffled = np.tile(np.concatenate([first, second]), (_DRAWS, 1))
        rng.permuted(shuffled, axis=1, out=shuffled)
        drawn += shuffled[:, : len(first)].mean(axis=1) - shuffled[:, len(first) :].mean(axis=1)
        observed += first.mean() - second.mean()
    return float(1 + (np.abs(drawn) >= abs(observed) * (1 - _ROUNDING)).sum()) / (1 + _DRAWS)


def against_leader(runs: pd.DataFrame, by: str, leader: object, block: list[str]) -> pd.Series:
    """For each other value of the column `by`, the p-value of its primal gaps against the leader's.

    They need no correction for the one claim that the leader beats all the others, which every test must then pass.
    """
    gaps = {
        name: {key: own.primal_gap.to_numpy()[rows] for key, rows in own.groupby(block, observed=True).indices.items()}
        for name, own in runs.groupby(by, observed=True)
    }
    ahead = gaps.pop(leader)
    p_values = {name: permutation_p([(ahead[key], own[key]) for key in own]) for name, own in gaps.items()}
    return pd.Series(p_values, dtype=float)
