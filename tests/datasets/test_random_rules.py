import pytest

from multibay import check
from multibay.datasets.random_rules import KINDS, ruled_case
from tests import oracle, oracle_rules


@pytest.mark.parametrize(("size", "seeds"), [(1, 10), (2, 10), (7, 100), (15, 50), (60, 10), (200, 3)])
def test_the_hidden_layout_keeps_every_rule(size, seeds):
    for seed in range(seeds):
        case = ruled_case(size, seed)
        assert check(case.instance, case.hidden).violations == ()


def test_cases_repeat_and_cover_every_kind():
    assert ruled_case(9, 4, hidden=False) == ruled_case(9, 4, hidden=False)
    assert {kind for seed in range(30) for kind in ruled_case(9, seed).instance.features} == set(KINDS)


def test_enumeration_gives_layouts_that_the_checker_values_alike():
    answers = [(plant := oracle_rules.random_ruled_case(seed, (3, 5)), *oracle_rules.best(plant)) for seed in range(60)]
    assert {layout is None for _, _, layout in answers} == {True, False}
    for plant, least, layout in answers:
        if layout:
            assert check(plant, layout).objective == pytest.approx(least, abs=1e-6)


def test_the_two_enumerations_agree_without_rules():
    for seed in range(20):
        case = oracle.random_case(seed, (3, 4))
        assert oracle_rules.optimum(*case) == pytest.approx(oracle.optimum(*case), abs=1e-5)
