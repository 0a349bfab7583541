"""An outside method in an experiment: where its files lie, and the copies that a job runs if they were edited."""

import hashlib
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from multibay.experiment.sources import find_file
from multibay.formats.files import save
from multibay.methods.outside.target import split_target
from multibay.methods.registry import Method
from multibay.solving.options import method_for
from multibay.support.errors import InputError


@dataclass(frozen=True)
class Code:
    """An outside method as it was when the experiment began.

    `called` is its part of a job's key beside the fingerprint, and does not change when its file is moved.
    """

    method: str
    command: list[str] | None
    called: list[str]
    fingerprint: str
    files: dict[str, str]  # path: a hash of the content

    @classmethod
    def of(cls, entry: Method, method: str, command: list[str] | None, typed: list[str] | None) -> "Code":
        files = {str(file.resolve()): _hash(file) for file in entry.files}
        return cls(method, command, typed or [Path(method).name], entry.fingerprint, files)

    @property
    def fixed_options(self) -> dict[str, Any]:
        return {"command": self.command} if self.command else {}

    def stamps(self) -> list[int | None]:
        """What changes when a file is written. Unlike its hash, this is quick to get."""
        return [path.stat().st_ctime_ns if path.exists() else None for path in map(Path, self.files)]

    def keep_copies(self, store: Path) -> None:
        for file, content in self.files.items():
            if not (store / content).exists() and _hash(Path(file)) == content:
                save(store / content, Path(file).read_bytes())
                shutil.copymode(file, store / content)

    @contextmanager
    def as_submitted(self, store: Path) -> Iterator["Code"]:
        """Itself while its files are unchanged; else the same with paths into copies of their folders."""
        edited = [Path(file) for file, content in self.files.items() if _hash(Path(file)) != content]
        with tempfile.TemporaryDirectory(prefix="multibay-", dir=store if edited else None) as scratch:

            def restored(argument: str) -> str:
                path = Path(argument).resolve()
                if str(path) not in self.files or not any(file.is_relative_to(path.parent) for file in edited):
                    return argument
                copies = {Path(file): store / content for file, content in self.files.items()}
                return str(_overlay(path.parent, copies, Path(tempfile.mkdtemp(dir=scratch)).absolute()) / path.name)

            source = split_target(self.method)[0]
            method = restored(source) + self.method.removeprefix(source)
            code = replace(self, method=method, command=self.command and list(map(restored, self.command)))
            if method_for(code.method, code.fixed_options).fingerprint != self.fingerprint:
                raise InputError(f"{self.method} changed while the experiment ran. Run the same command again.")
            yield code


def locate_method(name: str, config_folder: Path) -> str:
    """A method's file is looked for as an instance's is."""
    source = split_target(name)[0]
    found = find_file(source, config_folder) if source.endswith(".py") else None
    return f"{found}{name.removeprefix(source)}" if found else name


def locate_command(command: list[str], config_folder: Path) -> list[str]:
    """An argument that names a file beside the config, and none in the working folder, gets that file's path."""
    program, *arguments = command
    if "/" in program and not find_file(program, config_folder):
        raise InputError(f"command: {program}: no such file, in the working folder or beside the config.")
    head = _located(program, config_folder) if "/" in program else program
    return [head, *(_located(argument, config_folder) for argument in arguments)]


def _located(argument: str, config_folder: Path) -> str:
    found = find_file(argument, config_folder)
    return argument if found is None or found == Path(argument) else str(found)


def _overlay(folder: Path, copies: Mapping[Path, Path], target: Path) -> Path:
    """A stand-in for `folder`: the copies of its code, and links to all else, such as the method's data."""
    inside = {file.relative_to(folder).parts[0] for file in copies if file.is_relative_to(folder)}
    target.mkdir(exist_ok=True)
    for name in inside | {path.name for path in folder.glob("*")}:
        if folder / name in copies:
            shutil.copy(copies[folder / name], target / name)
        elif name in inside:
            _overlay(folder / name, copies, target / name)
        else:
            (target / name).symlink_to(folder / name)
    return target


def _hash(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()[:16]
    except OSError:
        return ""
