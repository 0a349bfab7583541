import json
from dataclasses import asdict

import pytest

from multibay import InputError
from multibay.datasets.imported import read_imported
from tests.oracle import FOUR
from tests.report.made_up import BEST

HEADER = "instance,flexibility,seed,seconds,layout,cost\n"


def imported(tmp_path, text):
    (tmp_path / "best.json").write_text(json.dumps(asdict(BEST)))
    (tmp_path / "theirs.csv").write_text(text)
    return read_imported(tmp_path / "theirs.csv", "theirs", {"four": FOUR})


def test_a_row_has_a_layout_a_bare_cost_or_neither(tmp_path):
    records = imported(tmp_path, HEADER + "four,30,1,2.5,best.json,\nfour,30%,2,1,,7\n\nfour,30,3,9\n")
    assert [(r.status, r.cost, r.layout, r.seconds) for r in records] == [
        ("feasible", 8.5, BEST, 2.5),
        ("feasible", 7, None, 1),
        ("unknown", None, None, 9),
    ]
    assert all(r.outside and r.label == "theirs" and r.instance_hash == FOUR.digest for r in records)


def test_semicolons_and_decimal_commas(tmp_path):
    (record,) = imported(tmp_path, "Instance;Flexibility;Seed;Seconds;Cost\nfour;0;1;0,5;12,25\n")
    assert (record.seconds, record.cost) == (0.5, 12.25)


@pytest.mark.parametrize(
    ("row", "status", "cost", "words"),
    [
        ("four,0,1,1,best.json,", "failed", None, "not valid"),
        ("four,30,1,1,best.json,4.25", "failed", 8.5, "costs 8.5, not 4.25"),
        ("four,30,1,1,best.json,8.4", "failed", 8.5, "costs 8.5, not 8.4"),
        ("four,30,1,1,best.json,9", "feasible", 8.5, ""),
    ],
)
def test_a_layout_counts_at_the_checkers_cost(tmp_path, row, status, cost, words):
    (record,) = imported(tmp_path, HEADER + row)
    assert (record.status, record.cost) == (status, cost) and words in (record.message or "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("instance,flexibility,seed,cost\n", "no column 'seconds'"),
        ("instance,flexibility,seed,seconds\n", "no column 'layout' or 'cost'"),
        (HEADER, "has no runs"),
        (HEADER + "fuor,0,1,1,,5", "line 2: 'fuor' is not among.*four"),
        (HEADER + "four,0.1,1,1,,5", "line 2: flexibility is a whole percent"),
        (HEADER + "four,0,1.5,1,,5", "seed must be a whole number"),
        (HEADER + "four,0,1,,,5", "seconds is empty"),
        (HEADER + "four,0,1,1,,nan", "cost must be a number"),
        (HEADER + "four,0,1,1,,-5", "cost must be 0 or more"),
        (HEADER + 'four,0,1,1,,"1,200"', "two readings"),
        (HEADER + "four,0,1,1,,1,200", "more cells than the header"),
        (HEADER + "four,0,1,1,gone.json,", "line 2: .*gone.json: no such file"),
        (HEADER + "four,0,1,1,,5\nfour,0,1,2,,6", "line 3: line 2 has this instance"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        imported(tmp_path, text)
