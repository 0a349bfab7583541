import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from multibay.results.common import _group, _main_cases
from multibay.results.significance import permutation_p
from tests.report.made_up import bare, run, study_of


def test_skipping_the_hard_case_does_not_pay(tmp_path):
    """Over their own cases search would have the lesser gap: 9% against 25%."""
    hard = [run("tabu", 10, flexibility=10), run("tabu", seed=2, flexibility=10)]
    ranking = study_of(tmp_path, run("tabu", 10), run("search", 11), *hard).ranking
    assert (list(ranking.index), set(ranking.cases)) == (["tabu", "search"], {1})


def test_failing_on_the_hard_case_does_not_pay(tmp_path):
    hard = [run("tabu", 20, flexibility=10), run("search", flexibility=10, status="failed")]
    ranking = study_of(tmp_path, run("tabu", 11), run("search", 10), *hard).ranking
    assert list(ranking.mean_primal_gap.items()) == [("tabu", pytest.approx(100 / 22)), ("search", 50)]


def test_a_method_with_few_cases_gets_a_group_of_its_own(tmp_path):
    runs = [run(method, 10, flexibility=p) for method in ("tabu", "search") for p in range(4)]
    groups = study_of(tmp_path, *runs, run("milp-bap", 10)).groups
    assert [(group.series, len(group.cases)) for group in groups] == [
        (["tabu", "search"], 4),
        (["milp-bap", "tabu", "search"], 1),
    ]


def test_bare_costs_have_no_rank(tmp_path):
    ranking = study_of(tmp_path, run(cost=10), run(cost=12, seed=2), bare(5)).ranking
    assert list(ranking["rank"].fillna(0).items()) == [("tabu", 1), ("theirs (unchecked)", 0)]


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.frozensets(st.integers(0, 7), min_size=1), min_size=2, max_size=6))
def test_the_main_group_leaves_out_only_those_that_would_shrink_it_by_over_a_quarter(coverage):
    most = max(len(a & b) for i, a in enumerate(coverage) for b in coverage[:i])
    cases = _main_cases(coverage)
    group = _group(dict(enumerate(coverage)), cases)
    if most:
        assert len(group.series) > 1 and len(cases) >= 0.75 * most
        assert all(len(cases & own) < 0.75 * most for i, own in enumerate(coverage) if i not in group.series)


def test_the_permutation_test_agrees_with_enumeration():
    first, second = np.array([0.0, 1, 2, 5]), np.array([3.0, 4, 6, 9, 7])
    exact = stats.permutation_test(
        (first, second), lambda a, b: abs(a.mean() - b.mean()), alternative="greater", vectorized=False
    )
    assert permutation_p([(first, second)]) == pytest.approx(exact.pvalue, abs=0.01)
    assert permutation_p([(np.zeros(1), np.ones(1))] * 4) == pytest.approx(2 / 2**4, abs=0.01)
    assert permutation_p([(np.ones(3), np.ones(3))]) == 1
