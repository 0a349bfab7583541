"""The folder of --out, written from the library."""

import csv
import re
from dataclasses import replace

import pytest

from multibay import InputError, read_record
from multibay.drawing.folder import prepare_folder, write_curve, write_files
from multibay.drawing.stored import checked_plan
from multibay.drawing.summary import curve_lines
from multibay.formats.record import Record
from tests.drawing.plans import layout_of, plant_of, record_of

PLANT = plant_of({"A": 20, "B": 20, "C": 80}, [("A", "B", 100)], rules=[{"blocked": [0, 5]}])
PRESENT = layout_of((1, 0, "A"), (1, 20, "BC"))
NEARER = layout_of((1, 10, "A"), (1, 20, "CB"))
NONE = Record(instance="plant", method="auto", status="infeasible", stop_reason="proved", options={"max_moves": 0})


def test_the_files_are_named_and_those_of_an_earlier_layout_go(tmp_path):
    record = record_of(PLANT, NEARER, PRESENT)
    names = write_files(record, str(tmp_path / "out"))
    assert names[0] == "record.json" and {"layout.html", "before-after.png"} < set(names)
    assert sorted(names) == sorted(path.name for path in (tmp_path / "out").iterdir())
    assert read_record(tmp_path / "out/record.json") == record
    assert write_files(NONE, tmp_path / "out") == [path.name for path in (tmp_path / "out").iterdir()]


def test_the_curve_has_a_row_and_a_folder_for_each_cap_even_without_a_layout(tmp_path, caplog):
    records = [NONE, record_of(PLANT, NEARER, PRESENT, max_moves=3, bound=900)]
    (tmp_path / "moves-7").mkdir()
    assert write_curve(records, tmp_path) == ["curve.csv", "curve.svg", "curve.png", "moves-0/", "moves-3/"]
    assert "moves-7 is left from an earlier solve" in caplog.text
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    columns = ("max_moves", "moves", "saving_percent", "status")
    assert [[row[key] for key in columns] for row in rows] == [
        ["0", "", "", "infeasible"],
        ["3", "1", "50.0", "feasible"],
    ]
    assert read_record(tmp_path / rows[1]["folder"] / "record.json").layout == NEARER
    text = re.sub(" +", " ", "\n".join(curve_lines(records, PLANT)))
    assert "no layout exists\n 3 1 1,000 50.0% 9.1% gap 10.0%" in text
    with pytest.raises(InputError, match="would replace this file"):
        prepare_folder(tmp_path, keep=tmp_path / "moves-3/layout.xlsx")


def test_a_proof_is_claimed_only_for_the_plant_that_was_solved():
    record = record_of(PLANT, NEARER, PRESENT, max_moves=1, status="optimal")
    assert checked_plan(record).proof == checked_plan(record, PLANT).proof == "proven optimal for at most 1 move"
    assert checked_plan(record, replace(PLANT, rules=())).proof == ""
    assert checked_plan(record.model_copy(update={"plant": replace(record.plant, rules=())})).proof == ""
