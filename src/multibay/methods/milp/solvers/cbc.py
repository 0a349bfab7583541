"""CBC, as a child process. Its log gives bounds as it goes, but it gives up a solution only when it ends."""

import os
import pty
import re
import select
import shutil
import signal
import struct
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from multibay.methods.milp.solvers.task import GAP, Ending, SolverError, Task
from multibay.support.errors import InputError

_BOUND = re.compile(r"^Cbc00(?:10|05)I.*best possible ([-+.\de]+)")
_LOG_ROUNDING = 1e-7  # the log has eight digits
_POLL_SECONDS = 0.05
# CBC heeds neither its clock nor a signal for long stretches. So its own limit is set a little early, and it is killed
# if it has not written its solution shortly after the real one.
_EARLY_SHARE, _MOST_EARLY = 0.05, 1.0
_GRACE_SECONDS, _GRACE_SHARE, _LONGEST_GRACE = 0.2, 0.02, 30.0
_GRACE_ON_REQUEST = 2.0
# How the solution file begins.
_ENDINGS = {
    "Optimal": Ending.OPTIMAL,
    "Infeasible": Ending.INFEASIBLE,
    "Integer infeasible": Ending.INFEASIBLE,
    "Stopped on time": Ending.TIME,
    "Stopped": Ending.INTERRUPTED,
}


def size_limit() -> None:
    """CBC has none, but this is the moment to find that its program is missing."""
    _program()


def solve(task: Task) -> Ending:
    with task.matrix.as_file() as path:
        if task.remaining() <= 0:
            return Ending.TIME
        seconds = task.seconds - min(_EARLY_SHARE * task.seconds, _MOST_EARLY)
        summary, numbers = path.with_name("summary.txt"), path.with_name("solution.bin")
        command = [_program(), path.name, *_settings(task, seconds, path.parent), "-solve"]
        command += ["-saveSolution", numbers.name, "-solution", summary.name]
        began = time.monotonic()
        for line in _log(command, path.parent, task):
            if found := _BOUND.match(line):
                task.on_bound(float(found[1]) * (1 - _LOG_ROUNDING))
        # CBC calls a model infeasible when its preprocessing is cut short, so a late verdict does not count.
        cut_short = task.should_stop() or time.monotonic() - began >= seconds
        verdict = summary.read_text().partition("\n")[0] if summary.exists() else "no solution file"
        ending = next((ending for words, ending in _ENDINGS.items() if verdict.startswith(words)), None)
        if ending is None or ending is Ending.INFEASIBLE:
            if ending is None and not cut_short:
                raise SolverError(f"CBC ended with {verdict}")
            return Ending.TIME if cut_short else Ending.INFEASIBLE
        if "no integer solution" not in verdict:
            objective, values = _read_solution(numbers)
            task.on_solution(values)
            if ending is Ending.OPTIMAL:
                task.on_bound(objective * (1 - GAP))
        return ending


def _program() -> str:
    import pulp

    program = shutil.which("cbc") or shutil.which(getattr(pulp.apis.coin_api, "pulp_cbc_path", "cbc"))
    if program is None:
        raise InputError("the solver cbc is not installed: put its program `cbc` on the PATH, or choose highs.")
    return str(Path(program).resolve())


def _settings(task: Task, seconds: float, folder: Path) -> list[str]:
    settings: dict[str, object] = {
        "timeMode": "elapsed",
        "seconds": seconds,
        "randomCbcSeed": task.seed + 1,  # 0 would mean the time of day
        "threads": task.threads if task.threads > 1 else 0,
        "ratioGap": GAP,
        "increment": GAP,
        # CBC drops a node, unsearched, whose solution passes as integer but is infeasible once rounded.
        "integerTolerance": 1e-11,
    }
    if task.start:
        lines = [f"{column} c{column} {value}\n" for column, value in task.start.items()]
        (folder / "start.txt").write_text("".join(lines))
        settings["mipStart"] = "start.txt"
    return [word for key, value in settings.items() for word in (f"-{key}", str(value))]


def _log(command: list[str], folder: Path, task: Task) -> Iterator[str]:
    """Run CBC and yield its lines. Told to stop, it gets a moment to write its solution."""
    # On a pipe CBC would hold its lines back for minutes; on a terminal it does not.
    reader, writer = pty.openpty()
    process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
    deadline = time.monotonic() + task.seconds + min(_GRACE_SECONDS + _GRACE_SHARE * task.seconds, _LONGEST_GRACE)
    asked, pending = False, ""
    try:
        while time.monotonic() < deadline:
            if select.select([reader], [], [], _POLL_SECONDS)[0]:
                *lines, pending = (pending + os.read(reader, 65536).decode(errors="replace")).split("\n")
                yield from lines
            elif process.poll() is not None:
                return
            if not asked and task.should_stop():
                process.send_signal(signal.SIGINT)
                asked = True
                if task.remaining() > 0:
                    deadline = min(deadline, time.monotonic() + _GRACE_ON_REQUEST)
    finally:
        process.kill()
        process.wait()
        os.close(reader)
        os.close(writer)


def _read_solution(path: Path) -> tuple[float, tuple[float, ...]]:
    """The binary file keeps all digits: two counts, the objective, rows' values and duals, then the columns' values."""
    content, header = path.read_bytes(), struct.Struct("iid")
    rows, columns, objective = header.unpack_from(content)
    return objective, struct.unpack_from(f"{columns}d", content, header.size + 16 * rows)
