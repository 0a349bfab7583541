"""Methods that are not multibay's own, the ill-behaved ones too."""

import sys
import textwrap
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import pytest

from multibay import InputError, Unsupported, check_method, solve
from multibay.methods.outside import target
from multibay.methods.registry import method_named
from multibay.solving import supervisor
from multibay.solving.command import CommandMethod
from tests.experiment.scripts import POOR, gone, wait_until
from tests.oracle import FOUR

HEAD = """
import os, random, signal, subprocess, sys, time
import multibay
from multibay import Outcome, StopReason

def solve(instance, options, monitor, *, rounds=100):
    monitor.offer(multibay.place(instance, [[[i] for i in range(instance.size)]]))
"""
ROOMY = replace(FOUR, length=40.0)
IN_A_ROW = 200  # what HEAD's layout costs there


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(supervisor, "_GRACE_SECONDS", 0.5)


def written(body, before=""):
    Path("mine.py").write_text(before + HEAD + textwrap.indent(body, "    "))
    return "mine.py"


def test_a_function_gets_its_options_checked_and_recorded():
    seen = []

    def mine(instance, options, monitor, *, rounds=100, kind: Annotated[Literal["a", "b"], "Help."] = "a", stop=3):
        seen.append((rounds, kind, stop))
        monitor.offer(POOR)

    record = solve(FOUR, mine, rounds="5", stop=4)
    assert seen == [(5, "a", 4)]
    assert (record.cost, record.outside, record.stop) == (50, True, None)
    assert record.options == {"rounds": 5, "kind": "a", "stop": 4, "threads": 1}
    for wrong, message in (({"round": 1}, "Did you mean 'rounds'"), ({"kind": "c"}, "kind: give 'a' or 'b'")):
        with pytest.raises(InputError, match=message):
            solve(FOUR, mine, **wrong)


def test_the_library_passes_none_and_text_as_they_are():
    seen = []
    solve(FOUR, lambda *_, limit=7, name=None: seen.append((limit, name)), limit=None, name="1.10")
    assert seen == [(None, "1.10")]


def test_a_function_that_hangs_is_stopped_at_its_limit():
    def mine(instance, options, monitor):
        monitor.offer(POOR)
        time.sleep(600)

    record = solve(FOUR, mine, time_limit=0.1)
    assert (record.cost, record.stop_reason) == (50, "time")


def test_a_method_skips_a_feature_until_it_declares_it():
    ruled = replace(ROOMY, rules=[{"apart": [["A"], ["B"]]}])
    with pytest.raises(Unsupported, match="`apart` rules"):
        solve(ruled, written(""))
    assert solve(ruled, written("", "SUPPORTS = {'apart'}")).cost == IN_A_ROW


@pytest.mark.parametrize(
    ("body", "status", "reason", "message"),
    [
        ("return Outcome(StopReason.TIME, message=str(rounds))", "feasible", "time", "7"),
        ("monitor.prove(201)", "failed", "crashed", "lies above"),
        ("return Outcome(StopReason.PROVED)", "feasible", "iterations", ""),
        ("return Outcome(StopReason.PROVED, infeasible=True)", "failed", "crashed", "infeasible"),
        ("return Outcome(StopReason.INTERRUPTED, details={'set': {1}})", "feasible", "iterations", ""),
        ("t = monitor._monitor; t.cost = 1; t._changed(0)", "feasible", "iterations", ""),
        ("monitor.offer(multibay.Layout(()))", "feasible", "iterations", "1 of the layouts"),
        ("return 3", "failed", "crashed", "returns None or an Outcome"),
        ("return Outcome('time', message='caf\\udce9', details={'a': '\\udce9'})", "feasible", "time", "caf"),
        ("raise BaseException('caf\\udce9')", "failed", "crashed", "BaseException: caf"),
        ("sys.exit(0)", "failed", "crashed", "SystemExit"),
        ("raise KeyboardInterrupt", "failed", "crashed", "interrupted itself"),
        ("os.kill(os.getpid(), signal.SIGTERM)", "failed", "crashed", "terminated itself"),
        ("os.fork() and os._exit(3)\ntime.sleep(2)", "failed", "crashed", "status 3"),
    ],
)
def test_whatever_a_file_does_its_checked_layout_stands(body, status, reason, message):
    record = solve(ROOMY, written(body), rounds=7)
    assert (record.status, record.stop_reason, record.cost) == (status, reason, IN_A_ROW)
    assert message in (record.message or "")
    assert record.model_dump_json()


def test_the_users_traceback_is_in_the_log_and_its_last_line_in_the_record(capfd):
    record = solve(ROOMY, written("{}['key']"))
    log = capfd.readouterr().err
    assert record.message == "KeyError: 'key'"
    assert 'mine.py", line 8' in log and "guard.py" not in log


def test_endless_printing_is_cut_and_children_do_not_outlive_the_run(capfd):
    body = """
open("pid", "w").write(str(subprocess.Popen(["sleep", "600"], start_new_session=True).pid))
print("x" * 5_000_000)
while True:
    print("x" * 1000)
"""
    record = solve(ROOMY, written(body), time_limit=2)
    log = capfd.readouterr().err
    assert (record.cost, record.stop_reason) == (IN_A_ROW, "time")
    assert "left out" in log and len(log) < 1_100_000
    assert wait_until(lambda: gone(int(Path("pid").read_text())))


@pytest.mark.parametrize(
    ("before", "message"), [("import absent", "ModuleNotFoundError"), ("while True: pass", "to import and prepare")]
)
def test_a_file_that_breaks_on_import_fails_its_run_only(before, message, monkeypatch):
    monkeypatch.setattr(target, "_IMPORT_SECONDS", 1)
    monkeypatch.setattr(supervisor, "_PREPARATION_SECONDS", 2)
    record = solve(ROOMY, written("", before), rounds=3)
    assert record.status == "failed" and message in record.message


@pytest.mark.parametrize(
    ("name", "before", "message"),
    [
        ("mien.py", "", "Did you mean 'mine.py'"),
        ("mine.py:slove", "", "Did you mean 'solve'"),
        ("mine.py", "def (", "mine.py, line 1: SyntaxError"),
        ("mine.py", "SUPPORTS = {'togther'}", "Did you mean 'together'"),
        ("mine.py:other", "def other(instance): pass", "instance, options, monitor"),
    ],
)
def test_a_wrong_file_is_refused_with_its_fix(name, before, message):
    written("", before)
    with pytest.raises(InputError, match=message):
        solve(ROOMY, name)


def test_the_fingerprint_follows_the_file_and_what_it_imports_beside_it():
    Path("helper.py").write_text("A = 1")
    first = method_named(written("", "import helper")).fingerprint
    Path("unrelated.py").write_text("B = 1")
    assert method_named("mine.py").fingerprint == first
    Path("helper.py").write_text("A = 2")
    assert method_named("mine.py").fingerprint != first
    assert solve(ROOMY, written("return Outcome('time', iterations=helper.A)", "import helper")).iterations == 2


def test_an_installed_package_offers_a_method(tmp_path, monkeypatch):
    written("")
    (info := tmp_path / "mine-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[multibay.methods]\nin-a-row = mine:solve\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    record = solve(ROOMY, "in-a-row")
    assert (record.method, record.cost, record.options["rounds"]) == ("in-a-row", IN_A_ROW, 100)


def test_the_fingerprint_covers_a_package_a_scripts_imports_and_a_program_on_the_path(tmp_path, monkeypatch):
    Path("pk").mkdir()
    texts = {"pk/__init__.py": "", "pk/m.py": "import pk.core, other", "prog.py": "import helper"}
    for name, text in (texts | dict.fromkeys(["pk/core.py", "helper.py", "solver", "other.py"], "")).items():
        Path(name).write_text(text)
    Path("solver").chmod(0o755)
    Path("solver").rename(tmp_path / "pk/solver")
    monkeypatch.setenv("PATH", str(tmp_path / "pk"), prepend=":")

    def fingerprints():
        return target.file_fingerprint(tmp_path / "pk/m.py"), CommandMethod(["solver", "prog.py"]).fingerprint

    for name, changed in {"pk/core.py": [0], "helper.py": [1], "pk/solver": [1], "other.py": []}.items():
        before = fingerprints()
        Path(name).write_text("edited = 1")
        assert [k for k in (0, 1) if fingerprints()[k] != before[k]] == changed


def test_a_misspelt_placeholder_is_refused():
    with pytest.raises(InputError, match="Did you mean 'time_limit'"):
        solve(FOUR, ["echo", "--limit={timelimit}"])


COMMAND = """
import json, sys, time
plant = json.load(open(sys.argv[1]))
width = plant["bays"]["width"][1]
bays = [{"side": 1, "start": k * width, "width": width, "departments": [n]} for k, n in enumerate(plant["departments"])]
print("given", *sys.argv[2:], flush=True)
print(json.dumps({"layout": {"bays": bays}}), '{"bound": 12.5}', '{"layout": 3}', "{broken", sep="\\n", flush=True)
"""


@pytest.mark.parametrize(
    ("ending", "status", "reason", "message"),
    [
        ("", "feasible", "iterations", "1 of the layouts"),
        ("1 / 0", "failed", "crashed", "status 1: ZeroDivisionError"),
        ("time.sleep(600)", "feasible", "time", ""),
    ],
)
def test_a_command_is_given_its_plant_and_heard_line_by_line(ending, status, reason, message, capfd):
    Path("solver.py").write_text(COMMAND + ending)
    command = [sys.executable, "solver.py", "{instance}", "{seed}", "{time_limit}", "{rate}", "$HOME;"]
    record = solve(replace(FOUR, length=48.0), command, 20, seed=9, time_limit=3, rate=0.5)
    assert (record.status, record.stop_reason, record.cost, record.bound) == (status, reason, 1.2 * IN_A_ROW, 12.5)
    assert message in (record.message or "")
    assert "given 9 3 0.5 $HOME;" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("", None),
        ("monitor.prove(monitor.cost)", "claims the bound"),
        ("monitor.offer(multibay.Layout(()))", "not valid"),
        ("time.sleep(600)", "past its time limit"),
        ("monitor.offer(multibay.place(instance, [[[i] for i in order]]))", "different layouts"),
    ],
)
def test_the_contract_tests_find_each_fault(body, fault):
    shuffle = "order = random.SystemRandom().sample(range(instance.size), instance.size)\n"
    method = written(f"for _ in range(200 if 'order' in {body!r} else 1):\n" + textwrap.indent(shuffle + body, "    "))
    findings = check_method(method, time_limit=0.2 if "sleep" in body else 60)
    first = next((finding.detail for finding in findings if finding.result == "fault"), None)
    assert first is None if fault is None else fault in first
