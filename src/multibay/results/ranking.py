"""The order of the series on their common cases: who leads, by how much, and how surely."""

import numpy as np
import pandas as pd

from multibay.results.significance import against_leader
from multibay.results.summary import benchmark
from multibay.results.table import CASE

_DECIMALS = 7  # gaps in percent that agree this far are tied


def ranking(runs: pd.DataFrame) -> pd.DataFrame:
    """A row a series, by mean primal gap and then by time to the best known cost. `runs` are those of one group.

    Tied series share a `rank`. One with an unchecked cost has none, and comes last. The other columns set it against
    the leader: `p`, the cases in which it is `behind` and `ahead`, and the leader's mean `saving` in percent over the
    `priced` cases, which are those where every run of both has a layout.
    """
    table = benchmark(runs, ["series"]).astype({"series": str}).set_index("series")
    table["rank"] = table.mean_primal_gap.round(_DECIMALS).where(table.unchecked == 0).rank(method="min")
    table = table.sort_values(["rank", "median_seconds_to_best_known", "mean_seconds"], kind="stable")
    ranked = runs[runs.series.isin(table.index[table["rank"].notna()])].astype({"series": str})
    if ranked.empty:
        return table.assign(p=np.nan)
    leader, cells = table.index[0], ranked.groupby([*CASE, "series"], observed=True)
    gaps = (100 * cells.primal_gap.mean()).unstack()
    lag = gaps.sub(gaps[leader], axis=0).round(_DECIMALS)
    costs = cells.cost.mean().where(cells.cost.count() == cells.size()).unstack()
    lead = costs.sub(costs[leader], axis=0)
    saving = (100 * lead / np.maximum(costs, costs[[leader]].to_numpy())).mask(lead == 0, 0.0)
    return table.assign(
        p=against_leader(ranked, "series", leader, CASE),
        behind=(lag > 0).sum(),
        ahead=(lag < 0).sum(),
        saving=saving.mean(),
        priced=saving.count(),
    )
