"""Any executable as a method: it is given an instance file, and prints layouts and bounds as lines of JSON."""

import hashlib
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from pydantic import TypeAdapter, ValidationError

from multibay.formats.instance import instance_json
from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.method import ALWAYS_SUPPORTED, FEATURES, Method
from multibay.methods.option import Option, Parameter, as_given
from multibay.methods.outside.guard import Guard, guarded
from multibay.methods.outside.target import texts_of
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_FILLED_BY_THE_RUN = ("instance", "seed", "time_limit", "threads")
_SCRIPTS = {".py", ".sh", ".jl", ".r", ".js", ".jar", ".pl", ".rb", ".m", ".gms", ".mod"}
_DAY = 86400.0
_LONGEST_LINE = 16 * 10**6
_PATIENCE_SECONDS = 1.0  # between being due to stop and SIGTERM
_TICK_SECONDS = 0.02
# An instance file cannot hold a present layout.
_COMMAND_FEATURES = [feature for feature in FEATURES if feature != "moves"]


class CommandMethod(Method):
    """Its options are `supports`, and whatever other placeholders its arguments have."""

    built_in, isolated = False, True

    def __init__(self, arguments: Any, supports: Any = None) -> None:
        super().__init__("command")
        self.arguments = _arguments(arguments)
        self._supports = ALWAYS_SUPPORTED.union(_features(supports or ()))

    @property
    def summary(self) -> str:
        return " ".join(self.arguments)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        named = [name for text in self.arguments for name in _PLACEHOLDER.findall(text)]
        checks: dict[str, Callable[[Any], Any]] = {name: as_given for name in named if name not in _FILLED_BY_THE_RUN}
        checks |= {"command": _arguments, "supports": _features}
        return {name: Parameter(name, None, option=Option(parse=check)) for name, check in checks.items()}

    @property
    def supports(self) -> frozenset[str]:
        return self._supports

    @property
    def unlimited_seconds(self) -> float:
        return math.inf

    @property
    def files(self) -> list[Path]:
        """The programs and scripts among its arguments, and what they import. Other files may be its own output."""
        found = []
        for path in map(Path, self.arguments):
            with suppress(OSError, ValueError):
                runs = os.access(path, os.X_OK) or path.suffix.lower() in _SCRIPTS
                if path.is_file() and os.access(path, os.R_OK) and runs:
                    found.append(path)
                    found += sorted(texts_of(path).keys() - {path}) if path.suffix == ".py" else []
        return found

    @cached_property
    def fingerprint(self) -> str:
        contents = [file.read_bytes() for file in self.files]
        if "/" not in self.arguments[0] and (on_path := shutil.which(self.arguments[0])):
            with suppress(OSError):
                contents.append(Path(on_path).read_bytes())
        return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]

    def refusal(self, name: str, instance: Instance) -> str | None:
        reason = super().refusal(name, instance)
        return reason and reason.replace("SUPPORTS in its module", "the option `supports`")

    def prepare(self, instance: Instance, options: Options, own: Mapping[str, Any]) -> None:
        if not shutil.which(program := self.arguments[0]):
            fix = "Make it executable with chmod +x." if Path(program).is_file() else "Give its path, as in ./solver."
            raise InputError(f"command: {program!r} is no program that can be run. {fix}")
        for text in self.arguments:
            # Braces inside a longer argument may be a program's own, as in awk's {print}.
            key = _PLACEHOLDER.fullmatch(text.rpartition("=")[2])
            if key and key[1] not in (*_FILLED_BY_THE_RUN, *own) and (hint := suggestion(key[1], _FILLED_BY_THE_RUN)):
                raise InputError(f"command: {key[0]} is no placeholder, and no option gives it a value.{hint}")
            for name in set(_PLACEHOLDER.findall(text)) - {*_FILLED_BY_THE_RUN, *own}:
                print(f"warning: no option gives {{{name}}} a value, so it is passed as it stands.", file=sys.stderr)
        # The solving process has a folder for temporary files that goes when it ends.
        self._file = Path(tempfile.mkdtemp(), "instance.json")
        self._file.write_text(instance_json(instance), encoding="utf-8")

    def solve(self, instance: Instance, options: Options, monitor: Monitor, own: Mapping[str, Any]) -> Outcome:
        limit = options.time_limit or _DAY
        seconds = limit if monitor.elapsed < 0.1 else max(limit - monitor.elapsed, 0.001)  # less when it resumes
        values = {**own, "instance": self._file, "seed": options.seed, "threads": options.threads}
        values["time_limit"] = f"{seconds:.10g}"
        filled = [_PLACEHOLDER.sub(lambda key: str(values.get(key[1], key[0])), text) for text in self.arguments]
        return guarded(instance, monitor, lambda guard: _run(filled, guard))


def _arguments(given: Any) -> list[str]:
    plain = isinstance(given, list | tuple) and all(isinstance(item, str | int | float | Path) for item in given)
    if not (plain and given):
        raise InputError(
            'a command is a list of arguments, with each placeholder in quotes, as in [./solver, "{instance}"], '
            f"not {given!r:.80}."
        )
    return list(map(str, given))


def _features(given: str | Sequence[str]) -> list[str]:
    features = re.findall(r"\w+", given) if isinstance(given, str) else list(map(str, given))
    for feature in features:
        if feature not in _COMMAND_FEATURES:
            hint = suggestion(feature, _COMMAND_FEATURES) or f" Choose from {', '.join(_COMMAND_FEATURES)}."
            raise InputError(f"{feature!r} is no feature that a command can support.{hint}")
    return features


def _run(arguments: list[str], guard: Guard) -> Outcome:
    process = subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    complaint = ""

    def complain(line: str) -> None:
        nonlocal complaint
        complaint = line.strip() or complaint
        sys.stderr.write(line)

    readers = [_reader(process.stdout, lambda line: _take(line, guard)), _reader(process.stderr, complain)]
    due, terminated = math.inf, False
    while process.poll() is None:
        time.sleep(_TICK_SECONDS)
        if guard.stop_reason():
            due = min(due, time.monotonic() + _PATIENCE_SECONDS)
        if time.monotonic() > due and not terminated:
            process.terminate()
            terminated = True
    for reader in readers:
        reader.join(_PATIENCE_SECONDS)  # a child that it left behind may hold the pipe open
    if (code := process.returncode) and not terminated:
        ending = f"exited with status {code}" if code > 0 else f"died of signal {-code}"
        return Outcome(StopReason.CRASHED, message=f"The command {ending}{': ' + complaint if complaint else '.'}")
    return Outcome(guard.stop_reason() or StopReason.ITERATIONS)


def _reader(pipe: IO[bytes] | None, take: Callable[[str], None]) -> threading.Thread:
    def read() -> None:
        while pipe and (line := pipe.readline(_LONGEST_LINE)):
            take(line.decode(errors="replace"))

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    return thread


_LAYOUT = TypeAdapter(Layout)


def _take(line: str, guard: Guard) -> None:
    said: Any = {}
    with suppress(ValueError, RecursionError):
        said = json.loads(line) if line.lstrip().startswith("{") else {}
    if not said.keys() & {"layout", "bound"}:
        sys.stderr.write(line)
    if said.get("layout") is not None:
        try:
            guard.offer(_LAYOUT.validate_python(said["layout"]))
        except ValidationError as error:
            first = error.errors()[0]
            guard.reject(f"{'.'.join(map(str, ('layout', *first['loc'])))}: {first['msg']}.")
    if said.get("bound") is not None:
        try:
            guard.prove(said["bound"])
        except (TypeError, ValueError, OverflowError):
            sys.stderr.write(f"A bound must be a number: {line}")
