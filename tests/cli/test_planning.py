"""solve, check and draw, as a planner types them."""

import ctypes
import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest

from multibay.cli.app import main
from multibay.methods import tabu
from multibay.methods.registry import METHODS

PLANT = """
floor: {length: 20, depth: 10, sides: 2}
bays: {width: 10}
departments: {"=1+1": 100, "007": 20, 검사: 80, D: 60}
flows: [["=1+1", 검사, 1], ["=1+1", D, 5], ["007", 검사, 3]]
"""
# Every flow runs from one end of the floor to the other, which costs 90; the best layout costs 10.
PRESENT = "department,side,bay,start,width\n=1+1,1,1,0,10\n007,2,1,0,10\n검사,1,2,10,10\nD,2,2,10,10\n"
QUICK = ("solve", "plant.yaml", "--method", "search", "--iterations", "20000")
COMMAND = (sys.executable, "-m", "multibay")


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def multibay(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("plant.yaml").write_text(PLANT)
    Path("present.csv").write_text(PRESENT)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["multibay", *arguments])
        with pytest.raises(SystemExit) as exit:
            main()
        return Result(exit.value.code, *capfd.readouterr())

    return run


def test_the_summary_gives_the_cost_the_proof_and_how_full_the_bays_are(multibay):
    result = multibay("solve", "plant.yaml", "--flexibility", "30%")
    assert result.status == 0
    assert result.out.startswith("plant: cost 8.5 at flexibility 30%, proven optimal\n")
    assert "86%  D\n" in result.out


def test_json_stays_pure_when_a_solver_prints(multibay, monkeypatch):
    def chatter(*_):
        print("from Python")
        ctypes.CDLL(None).printf(b"from C")

    monkeypatch.setattr(tabu, "prepare", chatter)
    result = multibay("solve", "plant.yaml", "--method", "tabu", "--json")
    assert (result.json["cost"], result.json["within_bay_method"]) == (10, "exact")
    assert "from Python" in result.err
    assert "from C" in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--flexibility", "0.1"), "write 10"),
        (("--flexibility", "lots"), "whole percent"),
        (("--time-limit", "-3"), "--time-limit: '-3' is no duration"),
        (("--method", "tabo"), "Did you mean 'tabu'"),
        (("--stop", "5n"), "does not take"),
        (("--out", "plant.yaml"), "cannot write to this folder"),
        (("--out", "plant.yaml/below"), "cannot write to this folder"),
        (("--baseline", "absent.csv"), "absent.csv"),
    ],
)
def test_a_wrong_call_is_refused_before_anything_is_solved(multibay, monkeypatch, arguments, message):
    monkeypatch.delattr("multibay.solving.supervisor.Supervisor")
    result = multibay("solve", "plant.yaml", "--json", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_an_impossible_plant_exits_1_and_leaves_no_earlier_drawing(multibay):
    Path("plant.yaml").write_text(PLANT.replace("D: 60", "D: 160"))
    Path("out").mkdir()
    Path("out/layout.png").touch()
    result = multibay(*QUICK, "--out", "out")
    assert result.status == 1
    assert "no layout exists" in result.out
    assert [path.name for path in Path("out").iterdir()] == ["record.json"]
    assert multibay("draw", "out/record.json").status == 1


def test_check_says_how_the_tables_were_read(multibay):
    Path("flows.csv").write_text(",D,007\nD,0,2\n")
    Path("plant.yaml").write_text(PLANT.partition("flows:")[0] + "flows: flows.csv")
    assert "no row for '007'" in multibay("check", "plant.yaml", "present.csv").out
    result = multibay("check", "plant.yaml", "present.csv", "--json")
    assert result.json["cost"] == 20
    assert "no row for '007'" in result.err


def test_the_workbook_goes_back_into_check_before_and_after_an_edit(multibay):
    record = multibay(*QUICK, "--flexibility", "30", "--out", "out", "--json").json
    for file in ("out/record.json", "out/layout.xlsx"):
        checked = multibay("check", "plant.yaml", file, "--json").json
        assert (checked["cost"], checked["within_bay_cost"]) == (record["cost"], record["within_bay_cost"])
    assert multibay("check", "plant.yaml", "out/record.json", "--flexibility", "0").status == 1

    book = openpyxl.load_workbook("out/layout.xlsx")
    rows = {row[0].value: row for row in book["Assignment"].iter_rows()}
    for name, status in (("007", 0), ("D", 1)):
        rows[name][1].value, rows[name][2].value = rows["=1+1"][1].value, rows["=1+1"][2].value
        book.save("edited.xlsx")
        result = multibay("check", "plant.yaml", "edited.xlsx", "--json")
        assert result.status == status
        assert result.json["cost"] != record["cost"]
    assert "capacity" in [broken["rule"] for broken in result.json["violations"]]


def test_the_saving_is_stated_drawn_and_drawn_again_from_the_record(multibay):
    result = multibay(*QUICK, "--baseline", "present.csv", "--out", "out")
    assert "Saves 88.9%, from 90 to 10; 2 of 4 departments move:" in result.out
    assert len(json.loads(Path("out/record.json").read_text())["baseline"]["moves"]) == 2
    assert multibay("draw", "out/record.json", "--out", "again").status == 0
    assert Path("again/before-after.svg").read_text() == Path("out/before-after.svg").read_text()


@pytest.mark.parametrize("method", METHODS)
def test_no_method_is_worse_than_its_baseline_and_an_optimal_one_moves_nobody(multibay, method):
    Path("best.json").write_text(multibay(*QUICK, "--json").out)
    record = multibay(
        "solve", "plant.yaml", "--method", method, "--time-limit", "1ms", "--baseline", "best.json", "--json"
    ).json
    assert (record["cost"], record["baseline"]["saving_percent"], record["baseline"]["moves"]) == (10, 0, [])


def test_a_baseline_that_costs_nothing_saves_nothing(multibay):
    Path("plant.yaml").write_text(PLANT.split("flows")[0] + "flows: [[검사, D, 4]]")
    result = multibay(*QUICK, "--baseline", "present.csv")
    assert "No saving on the present cost of 0; 0 of 4 departments move." in result.out


def test_a_baseline_that_breaks_a_rule_is_a_fair_start(multibay):
    Path("present.csv").write_text(PRESENT.replace("007,2", "007,1"))
    result = multibay(*QUICK, "--baseline", "present.csv", "--json")
    baseline = result.json["baseline"]
    assert (result.status, baseline["cost"], baseline["saving"]) == (0, 90, 80)
    assert [broken["rule"] for broken in baseline["violations"]] == ["capacity"]
    assert len(baseline["fewest_moves"]) == 1
    assert "holds an area of 120 but has room for 100" in result.err


def test_a_new_department_is_no_move_and_its_flows_are_in_no_saving(multibay):
    Path("present.csv").write_text(PRESENT.replace("007,2,1,0,10\n", ""))
    baseline = multibay(*QUICK, "--baseline", "present.csv", "--json").json["baseline"]
    assert (baseline["new"], baseline["cost"], baseline["saving"]) == (["007"], 60, 50)
    assert "007" not in [move["department"] for move in baseline["moves"]]


def test_a_curve_of_moves_has_a_layout_for_each_cap(multibay):
    curve = multibay(*QUICK, "--baseline", "present.csv", "--moves", "2,0,1", "--json").json["curve"]
    assert [(point["max_moves"], point["cost"]) for point in curve] == [(0, 90), (1, 40), (2, 10)]
    assert [len(point["baseline"]["moves"]) for point in curve] == [0, 1, 2]


def test_check_gives_the_saving_and_the_moves_of_an_edited_layout(multibay):
    Path("edited.csv").write_text(PRESENT.replace("007,2,1,0", "007,1,2,10"))
    baseline = multibay("check", "plant.yaml", "edited.csv", "--baseline", "present.csv", "--json").json["baseline"]
    assert (baseline["saving"], [move["department"] for move in baseline["moves"]]) == (30, ["007"])
    capped = multibay("check", "plant.yaml", "edited.csv", "--baseline", "present.csv", "--max-moves", "0")
    assert capped.status == 1 and "max_moves" in capped.out


def test_a_record_without_its_plant_is_drawn_with_one_and_claims_no_proof_for_another(multibay):
    record = multibay(*QUICK, "--json").json | {"plant": None, "status": "optimal", "bound": 10}
    Path("bare.json").write_text(json.dumps(record))
    refused = multibay("draw", "bare.json")
    assert refused.status == 2
    assert "--instance" in refused.err
    assert "cost 10, proven optimal" in multibay("draw", "bare.json", "--instance", "plant.yaml").out
    assert Path("bare-drawing/layout.dxf").exists()
    Path("plant.yaml").write_text(PLANT.replace("검사, 1]", "검사, 2]"))
    assert "plant: cost 20\n" in multibay("draw", "bare.json", "--instance", "plant.yaml").out


@pytest.mark.usefixtures("multibay")
def test_an_ascii_terminal_and_a_closed_pipe_change_no_exit_status():
    command = [*COMMAND, "check", "plant.yaml", "present.csv"]
    plain = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (plain.returncode, plain.stderr) == (0, b"")
    assert rb"\uac80\uc0ac" in plain.stdout
    reader, writer = os.pipe()
    os.close(reader)
    piped = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (piped.returncode, piped.stderr) == (0, b"")


@pytest.mark.usefixtures("multibay")
@pytest.mark.parametrize(
    ("arguments", "heavy"),
    [(["--help"], {"numpy", "pydantic"}), (QUICK, {"matplotlib", "pandas", "scipy.linalg._basic"})],
)
def test_commands_import_only_what_they_need(arguments, heavy):
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True, check=True
    )
    imported = {line.split("|")[-1].strip() for line in log.stderr.decode().splitlines()}
    assert "typer" in imported
    assert not imported & heavy


@pytest.mark.usefixtures("multibay")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best():
    screen, terminal = pty.openpty()
    command = [
        *COMMAND,
        "solve",
        "plant.yaml",
        "--method",
        "tabu",
        "--stop",
        "999999999n",
        "--time-limit",
        "1m",
        "--json",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(terminal)
        shown = b""
        while b"best cost 10 " not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        record = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, record["cost"], record["stop_reason"]) == (0, 10, "interrupted")


def test_a_folder_that_is_used_again_loses_no_baseline_and_names_its_old_record(multibay):
    multibay(*QUICK, "--out", "out")
    refused = multibay(*QUICK, "--baseline", "out/layout.xlsx", "--out", "out")
    assert refused.status == 2 and "would replace this file" in refused.err
    assert (
        "record.json is left from an earlier solve"
        in multibay("check", "plant.yaml", "present.csv", "--out", "out").err
    )


@pytest.mark.parametrize(
    ("old", "new", "cure"),
    [("width: 10", "width: 10-14", "[8, 12]"), ('flows: [["=1+1", 검사, 1],', 'flows: "C:\\Users\\a.csv" #', "with /")],
)
def test_common_slips_say_how_to_fix_them(multibay, old, new, cure):
    Path("plant.yaml").write_text(PLANT.replace(old, new))
    result = multibay(*QUICK)
    assert result.status == 2 and cure in result.err


def test_run_asks_for_the_flag_before_a_config(multibay):
    result = multibay("run", "study.yaml")
    assert result.status == 2 and "--configfile study.yaml" in result.err
