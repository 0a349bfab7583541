from dataclasses import replace

import highspy
import pytest

import multibay
from multibay import InputError, MilpModel
from multibay.problem.travel import Travel
from multibay.support.errors import Unsupported
from tests import oracle_rules
from tests.methods.milp.cases import every_solver
from tests.oracle import FOUR, optimum, random_case


def bay_of(answer, name):
    return next(bay for bay in answer.layout.bays if name in bay.departments)


@pytest.mark.parametrize("seed", range(15))
def test_without_constraints_it_finds_the_optimum(seed):
    instance, flexibility = random_case(seed)
    best, answer = optimum(instance, flexibility), MilpModel(instance, flexibility).solve()
    expected = ("infeasible", None) if best is None else ("optimal", pytest.approx(best, abs=1e-6))
    assert (answer.status, answer.cost) == expected


@every_solver
@pytest.mark.parametrize("side", [1, 2])
@pytest.mark.parametrize("centre", [5.25, 14.75])
def test_a_side_and_a_position_are_kept(centre, side, solver):
    model = MilpModel(FOUR, flexibility=30)
    model.problem += model.on_side("A", side) == 1
    model.problem += model.centre("A") == centre
    answer = model.solve(solver=solver)
    assert (answer.status, bay_of(answer, "A").side, bay_of(answer, "A").centre) == (
        "optimal",
        side,
        pytest.approx(centre),
    )
    assert answer.cost == multibay.check(FOUR, answer.layout, 30).cost


def test_constraints_can_be_added_between_solves():
    model = MilpModel(FOUR, flexibility=30)
    assert model.solve().cost == pytest.approx(8.5)
    for bay in model.bays:
        model.problem += model.in_bay("B", *bay) == model.in_bay("D", *bay)
    together = model.solve(time_limit="1m")
    assert bay_of(together, "B") == bay_of(together, "D")
    assert together.bound == together.cost > 8.5
    model.problem += model.width(1, 1) >= 14
    assert model.solve().status == "infeasible"


def test_an_unknown_department_or_bay_is_refused():
    model = MilpModel(FOUR)
    with pytest.raises(InputError, match="Did you mean 'A'"):
        model.centre("a")
    with pytest.raises(InputError, match="no bay 3 on side 1"):
        model.in_bay("A", 1, 3)


# Pairs that PuLP makes equal, a name of the model's own, and names that no LP or MPS file can hold.
ALIKE = ["reach Wet bench", "reach Wet+bench", "reach_Wet_bench_2", "y_0", "a:b", "a*b", "Ätzen", "Ötzen", "2nd", "end"]
ALIKE += ["OBJ", "_C1", "x" * 200 + "a", "x" * 200 + "b"]


def with_alike_names():
    model = MilpModel(FOUR, flexibility=30)
    for value, name in enumerate(ALIKE):
        variable = model.problem.add_variable(name)
        model.problem += variable == 100 + value, name
    return model


@every_solver
def test_variables_and_constraints_with_names_alike_stay_apart(solver):
    answer = with_alike_names().solve(solver=solver)
    assert (answer.status, answer.cost) == ("optimal", pytest.approx(8.5))


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_names_alike_stay_apart_in_files(ending, tmp_path):
    with_alike_names().write(tmp_path / f"model.{ending}")
    reader = highspy.Highs()
    reader.silent()
    reader.readModel(str(tmp_path / f"model.{ending}"))
    reader.run()
    assert reader.getObjectiveValue() == pytest.approx(8.5, rel=1e-4)
    assert sorted(value for value in reader.getSolution().col_value if value > 99) == [*range(100, 100 + len(ALIKE))]


@pytest.mark.parametrize("seed", range(12))
def test_it_keeps_the_instances_rules_moves_and_travel(seed):
    plant = oracle_rules.random_ruled_case(seed, (3, 4))
    best, answer = oracle_rules.optimum(plant), MilpModel(plant).solve()
    expected = ("infeasible", None) if best is None else ("optimal", pytest.approx(best, abs=1e-5))
    assert (answer.status, answer.objective) == expected


def test_it_refuses_a_cost_that_it_cannot_state():
    with pytest.raises(Unsupported, match="inside the bays"):
        MilpModel(replace(FOUR, travel=Travel(inside=1)))
