"""Paired tests between series. A pair is one instance and flexibility: seeds of two methods have nothing in common."""

import itertools
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import stats

from multibay.results.significance import LEVEL as LEVEL
from multibay.results.significance import holm
from multibay.results.study import Study
from multibay.results.table import CASE

FEWEST_PAIRS = 6  # with fewer, no two-sided test can come out below LEVEL
TIME_MARGIN, TIME_RESOLUTION = 0.1, 1e-3  # times nearer than this share, or these seconds, are tied
_DECIMALS = 9  # gaps that agree this far are tied


def cost_tests(study: Study) -> pd.DataFrame:
    """Wilcoxon's signed-rank test on the mean primal gap, which is a number even without a layout or above a 0."""
    made = study.summary[study.summary.best_known.notna() & (study.summary.unchecked == 0)]
    gaps = made.pivot(index=CASE, columns="series", values="mean_primal_gap")

    def differences(first: str, second: str) -> pd.Series:
        return (gaps[second] - gaps[first]).dropna().round(_DECIMALS)

    return _all_pairs(list(gaps.columns), differences, lambda leads: stats.wilcoxon(leads).pvalue)


def time_tests(study: Study) -> pd.DataFrame:
    """The sign test on the median time to the best known cost.

    A censored series loses a case only if the other arrived while it was still running; else the case is undecided.
    """
    keys = [*CASE, "series"]
    doubtful = study.made.unchecked | study.made.low_cpu
    doubtful = doubtful.groupby([study.made[key] for key in keys], observed=True).transform("any")
    made = study.made[study.made.best_known.notna() & ~doubtful].groupby(keys, observed=True)
    arrived, ran = made.seconds_to_best_known.median().unstack(), made.seconds.median().unstack()
    watched = arrived.where(~np.isinf(arrived), ran)
    clearly = np.maximum(arrived * (1 + TIME_MARGIN), arrived + TIME_RESOLUTION)

    def differences(first: str, second: str) -> pd.Series:
        wins, losses = clearly[first] < watched[second], clearly[second] < watched[first]
        return (wins.astype(int) - losses)[ran[first].notna() & ran[second].notna()]

    return _all_pairs(
        list(ran.columns), differences, lambda leads: stats.binomtest((leads > 0).sum(), len(leads)).pvalue
    )


def least_corrected_p(tests: pd.DataFrame) -> float:
    """What winning every case would come to, in a table of these tests."""
    return len(tests) * 2 * 0.5 ** int(tests.cases.max())


def _all_pairs(
    series: list[str], differences: Callable[[str, str], pd.Series], test: Callable[[np.ndarray], float]
) -> pd.DataFrame:
    """A row for each two series that share a case. A difference is positive where the first is better."""
    rows = []
    for first, second in itertools.combinations(series, 2):
        leads = differences(first, second).to_numpy()
        decided = leads[leads != 0]
        if len(leads):
            p_value = test(decided) if len(decided) >= FEWEST_PAIRS else np.nan
            first_leads = (np.sign(decided) * stats.rankdata(abs(decided))).sum() > 0
            rows.append(
                (
                    first,
                    second,
                    len(leads),
                    (leads > 0).sum(),
                    (leads < 0).sum(),
                    p_value,
                    first if first_leads else second,
                )
            )
    table = pd.DataFrame(rows, columns=["first", "second", "cases", "wins", "losses", "p", "leader"])
    return table.assign(p_holm=holm(table.p.astype(float)))
