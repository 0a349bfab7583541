"""A record edited by hand, in each field that a report rests on."""

from dataclasses import replace

import pytest

from multibay.experiment.folder import Folder
from multibay.problem.relocation import Relocation
from multibay.results import audit
from multibay.results.frame import read_results
from tests.oracle import FOUR
from tests.report.made_up import BEST, POOR, folder_of, four, study_of

TRACE = [(0.1, 50, 2.0), (0.5, 50, 4.0)]


@pytest.mark.parametrize(
    ("edit", "words", "cost"),
    [
        ({"cost": 4.0}, "costs 50, not 4", 50),
        ({"cost": None}, "costs 50, not nothing", 50),
        ({"objective": 4.0}, "objective is 50, not 4", 50),
        ({"status": "optimal"}, "no bound that meets", 50),
        ({"bound": 8.5}, "higher than any in its trace", 50),
        ({"trace": [(0.01, 8.5, 4.0)]}, "trace reaches a cost of 8.5", 50),
        ({"trace": [(0.01, 50, 20.0)]}, "bound 20 is above a known layout", 50),
        ({"seconds": 0.01}, "outside the 0.01 s", 50),
        ({"layout": BEST, "cost": 8.5, "flexibility": 0}, "not valid", None),
        ({"plant": replace(FOUR, flows=((0, 2, 0.1),)), "cost": 1.0}, "instance_hash", None),
    ],
)
def test_an_edit_is_an_error_and_gains_nothing(tmp_path, edit, words, cost):
    edited = four(POOR, 50, 4.0, trace=TRACE).model_copy(update=edit)
    runs = study_of(tmp_path, four(method="tabu"), edited).runs.set_index("method")
    assert words in runs.error["exact"] and runs.error["tabu"] == ""
    assert runs.cost.fillna(-1)["exact"] == (cost or -1) and runs.best_known["tabu"] == 8.5
    assert not (runs.proved | runs.best_known_proven).any() and not runs.reached["exact"]


@pytest.mark.parametrize("lost", ["layout", "plant"])
def test_a_cost_that_cannot_be_checked_is_marked_and_is_not_the_best_known(tmp_path, lost):
    runs = study_of(tmp_path, four(method="tabu"), four(cost=4, bound=4).model_copy(update={lost: None})).runs
    assert list(runs.series) == ["tabu", "exact (unchecked)"]
    assert set(runs.best_known) == {8.5} and not runs.proved.any()


def test_a_plant_too_large_for_its_record_is_found_in_the_folder(tmp_path):
    Folder(tmp_path).save_plant(FOUR)
    runs = study_of(tmp_path, four(cost=4).model_copy(update={"plant": None})).runs
    assert (runs.cost.item(), runs.unchecked.item()) == (8.5, False)


def test_equal_layouts_are_checked_once(tmp_path, monkeypatch):
    checked, check = [], audit.check
    monkeypatch.setattr(audit, "check", lambda plant, layout: checked.append(layout) or check(plant, layout))
    study_of(tmp_path, *(four(seed=seed) for seed in range(5)), four(POOR, 50))
    assert checked == [BEST, POOR]


def test_priced_moves_are_compared_by_the_objective(tmp_path):
    plant = replace(FOUR, relocation=Relocation(POOR, prices=(100.0,) * 4))
    moved = four(plant=plant, method="search", objective=408.5)
    runs = read_results(folder_of(tmp_path, moved, four(POOR, 50, 50, plant, objective=50)))
    assert runs[["cost", "objective", "reached", "error"]].to_numpy().tolist() == [
        [8.5, 408.5, False, ""],
        [50, 50, True, ""],
    ]
