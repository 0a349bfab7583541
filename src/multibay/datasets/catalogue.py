"""Public instances by name. Their files are other people's, so the project lists them and ships none."""

import csv
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from multibay.datasets.fab import read_fab, read_fab_with_replicas
from multibay.datasets.literature import Reading, read_literature
from multibay.formats import limits
from multibay.formats.files import read_bytes, save
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion
from multibay.support.resources import bundled

_TIMEOUT_SECONDS = 20


@dataclass(frozen=True)
class PublicFile:
    path: str
    url: str
    sha256: str
    repository: str

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


@dataclass(frozen=True)
class Entry:
    """An instance: its files, and how to read them."""

    name: str
    files: tuple[PublicFile, ...]
    reading: Reading


@cache
def files() -> dict[str, PublicFile]:
    return {row["path"]: PublicFile(**row) for row in _rows("catalogue-files.csv")}


@cache
def entries() -> dict[str, Entry]:
    return {row["name"]: _entry(row) for row in _rows("catalogue.csv")}


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(bundled(f"instances/{name}").read_text(encoding="utf-8").splitlines()))


def _entry(row: dict[str, str]) -> Entry:
    own = tuple(file for path, file in files().items() if path == row["path"] or path.startswith(row["path"] + "/"))
    rows, sides, departments = (int(row[key]) if row[key] else None for key in ("rows", "sides", "departments"))
    length, depth, width = (float(row[key]) if row[key] else None for key in ("length", "depth", "width"))
    return Entry(row["name"], own, Reading(row["format"], rows, sides, length, depth, width, departments))


def fetch(file_path: str, target: Path, data_dir: Path | None = None) -> None:
    """Put a listed file at `target`: from `data_dir` if it is there, else by download. Its SHA-256 must match."""
    file = files()[file_path]
    local = _local_copy(file, Path(data_dir).expanduser()) if data_dir else None
    content = read_bytes(local) if local else _download(file, data_dir)
    if not file.matches(content):
        raise InputError(
            f"{local or file.url} is not the file that the catalogue lists: its SHA-256 is "
            f"{hashlib.sha256(content).hexdigest()}, not {file.sha256}. Get an unchanged copy from {file.url}."
        )
    save(Path(target), content)


def _local_copy(file: PublicFile, data_dir: Path) -> Path | None:
    """A folder may hold the files under the catalogue's paths, or side by side as a browser saves them."""
    nested, flat = data_dir / file.path, data_dir / Path(file.path).name
    if nested.is_file():
        return nested
    return flat if flat.is_file() and file.matches(read_bytes(flat)) else None


def _download(file: PublicFile, data_dir: Path | None) -> bytes:
    from http.client import HTTPException
    from urllib.request import urlopen

    try:
        with urlopen(file.url, timeout=_TIMEOUT_SECONDS) as response:
            return response.read(limits.FILE_BYTES)
    except (OSError, HTTPException) as error:
        missing = f"is not in {data_dir} and " if data_dir else ""
        raise InputError(
            f"{file.path} {missing}could not be downloaded ({getattr(error, 'reason', error)}). "
            f"On a machine with a network, save {file.url} as FOLDER/{file.path}. Then name FOLDER: "
            "`--config data_dir=FOLDER` for an experiment, `--data-dir FOLDER` for `multibay import`."
        ) from None


def load(name: str, folder: Path) -> Instance:
    """Build a named instance from a folder that holds its files under their paths."""
    return load_with_layout(name, folder)[0]


def load_with_layout(name: str, folder: Path) -> tuple[Instance, Layout | None]:
    """The instance, and its present layout where the data has one."""
    if name not in entries():
        raise InputError(f"{name!r} is not in the catalogue.{suggestion(name, entries())}")
    entry = entries()[name]
    if entry.reading.format == "fab":
        return read_fab(Path(folder, "fab"))
    if entry.reading.format == "fab-replicas":
        return read_fab_with_replicas(Path(folder, "fab"))
    return read_literature(Path(folder, entry.files[0].path), name, entry.reading), None
