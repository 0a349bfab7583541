"""A method in a Python file or an installed package, known from a distance until its run imports it."""

import ast
import hashlib
import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.method import FEATURES, Method
from multibay.methods.option import Parameter
from multibay.problem.instance import Instance
from multibay.support.errors import InputError, Unsupported

_IMPORT_SECONDS = 20


class Description(NamedTuple):
    summary: str
    parameters: dict[str, Parameter]
    supports: frozenset[str]
    unlimited_seconds: float | None
    file: str | None


def split_target(target: str) -> tuple[str, str]:
    """The file or module, and the function in it."""
    source, colon, function = target.rpartition(":")
    return (source, function) if colon and not target.endswith(".py") else (target, "solve")


class TargetMethod(Method):
    """A method that crashes or hangs on import has no description. It takes any option, and its runs fail."""

    built_in, isolated = False, True

    def __init__(self, name: str, target: str, fingerprint: str | None = None) -> None:
        super().__init__(name)
        self._target, self._fingerprint = target, fingerprint

    @cached_property
    def _description(self) -> Description | None:
        with tempfile.TemporaryDirectory() as folder:
            answer, quiet = Path(folder, "answer"), subprocess.DEVNULL
            command = [
                sys.executable,
                "-P",
                "-m",
                "multibay.methods.outside.loading",
                self._target,
                self.module,
                str(answer),
            ]
            with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as process:
                try:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_IMPORT_SECONDS)
                finally:
                    with suppress(ProcessLookupError, PermissionError):
                        os.killpg(process.pid, signal.SIGKILL)
            described = pickle.loads(answer.read_bytes()) if process.returncode == 0 and answer.exists() else None
        if isinstance(described, InputError):
            raise described
        return described

    @property
    def summary(self) -> str:
        return self._description.summary if self._description else ""

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return self._description.parameters if self._description else {}

    @property
    def takes_any_option(self) -> bool:
        return self._description is None

    @property
    def supports(self) -> frozenset[str]:
        return self._description.supports if self._description else frozenset(FEATURES)

    @property
    def unlimited_seconds(self) -> float | None:
        return self._description.unlimited_seconds if self._description else math.inf

    @property
    def fingerprint(self) -> str:
        if self._fingerprint is None:
            file = self._description and self._description.file
            self._fingerprint = file_fingerprint(Path(file)) if file and file.endswith(".py") else self._target
        return self._fingerprint

    @property
    def files(self) -> list[Path]:
        source, _ = split_target(self._target)
        return list(texts_of(Path(source))) if source.endswith(".py") else []

    def prepare(self, instance: Instance, options: Options, own: Mapping[str, Any]) -> None:
        from multibay.methods.outside.loading import imported

        self._method = method = imported(self._target, self.module)
        if reason := method.refusal(self.module, instance):
            raise Unsupported(reason)
        given = [(each, own[name]) for name, each in method.parameters.items() if name in own]
        self._own = {each.name: None if value is None else each.checked(value) for each, value in given}
        method.prepare(instance, options, self._own)

    def solve(self, instance: Instance, options: Options, monitor: Monitor, own: Mapping[str, Any]) -> Outcome:
        return self._method.solve(instance, options, monitor, self._own)


def file_fingerprint(file: Path) -> str:
    """A hash of the text of a method's files, wherever they lie."""
    return hashlib.sha256(b"\0".join(sorted(texts_of(file).values()))).hexdigest()[:16]


def texts_of(file: Path) -> dict[Path, bytes]:
    """A file, and those beside it or in its package that it imports, directly or not."""
    top = file.parent
    while (top / "__init__.py").exists() and top != top.parent:
        top = top.parent
    texts: dict[Path, bytes] = {}
    pending = [file]
    while pending:
        if (path := pending.pop()) not in texts:
            texts[path] = _read(path)
            for folder, name in product({file.parent, top}, _imported_names(texts[path], path)):
                # An installed package lies among all the libraries, which are no part of it.
                if folder == file.parent or file.is_relative_to(top / name):
                    pending += [*folder.glob(f"{name}.py"), *folder.glob(f"{name}/**/*.py")]
    return texts


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes().replace(b"\r\n", b"\n")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Give the path of the method's file.") from None


def _imported_names(text: bytes, path: Path) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError) as error:
        place = f"{path}, line {line}" if (line := getattr(error, "lineno", None)) else path
        raise InputError(f"{place}: {type(error).__name__}: {error.args[0]}. Fix the file.") from None
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            names += [node.module] if node.module else [alias.name for alias in node.names]
    return {name.partition(".")[0] for name in names} - {"multibay", "*"}
