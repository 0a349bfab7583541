import pytest

from multibay.report.headline import headline
from multibay.report.table_one import panels
from multibay.report.troubles import error_grids
from tests.report.made_up import bare, column, run, study_of


def duel(cases, seeds):
    costs = {"search": 80, "tabu": 100}
    return [
        run(m, cost, flexibility=p, seed=s) for m, cost in costs.items() for p in range(cases) for s in range(seeds)
    ]


@pytest.mark.parametrize(
    ("records", "phrases"),
    [
        (duel(3, 5), ["search found the cheapest layouts on the 3 cases", "20.0% less", "lead is significant"]),
        (duel(1, 2), ["cannot decide whether search is better than tabu"]),
        ([*duel(1, 2), bare(1)], ["search found the cheapest", "1 run unchecked and not ranked (theirs)"]),
        (
            [*duel(4, 1), run("milp", 80)],
            ["on the 4 cases", "lack of some of these cases: milp (0% on 1 case, against 0% for search)"],
        ),
        ([run(cost=9), run("search", 9, seconds=0.2)], ["search and tabu tie", "search got there soonest"]),
        ([run(cost=9, cpu_seconds=0.2), run("search", 9)], ["tie", "much less CPU than wall time (tabu)"]),
        ([bare(1), bare(2, seed=2)], ["no winner"]),
        ([run(), run("search")], ["no winner"]),
        ([run(cost=9), run(cost=10, seed=2)], ["reached them in 1 of 2 runs"]),
    ],
)
def test_the_headline_says_what_the_runs_show(tmp_path, records, phrases):
    text = " ".join(headline(study_of(tmp_path, *records)))
    assert all(phrase in text for phrase in phrases), text


def test_the_table_of_failures_has_the_last_line_of_a_traceback_and_each_false_bound(tmp_path):
    message = "Traceback (most recent call last):\n" + '  File "mine.py", line 3\n' * 50 + "KeyError: 'bay'\n"
    crashed = run("mine.py", status="failed", stop_reason="crashed", message=message)
    (grid,) = error_grids(study_of(tmp_path, run(cost=9), crashed, run("liar.py", 10, 10)))
    assert [cell.text for cell in column(grid, "Why")] == [
        "ERROR: Its bound 10 is above a known layout of cost 9.",
        "KeyError: 'bay'",
    ]


def test_the_summary_marks_claims_and_bare_costs(tmp_path):
    (grid,) = panels(study_of(tmp_path, run("mine.py", 10, 10), bare(10)))
    assert [column(grid, title)[0].text for title in ("Claimed bound", "Ended")] == ["10.00", "claimed proof"]
    (stated,) = column(grid, "Best")
    assert (stated.text, stated.best, column(grid, "Best known")[0].proven) == ("10.00 [unchecked]", False, False)
