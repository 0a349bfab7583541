"""Which records a results folder holds."""

import json
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from multibay.experiment.folder import Folder
from multibay.support.errors import InputError

MANIFEST = "experiment.json"


@dataclass(frozen=True)
class Part:
    """One experiment. A merged folder holds several."""

    name: str
    config: dict[str, Any] | None
    files: list[str]  # relative to `folder`
    folder: Path


def listing(folder: Path) -> tuple[str, dict[str, Any] | None, list[str]]:
    """An experiment's name, its config and its record files, relative to its folder."""
    whole = contents(folder)[0]
    return whole.name, whole.config, whole.files


def contents(folder: Path) -> tuple[Part, list[Part]]:
    """The folder as a whole, and the experiments that were merged into it, if any."""
    # While an experiment runs, experiment.json is still the previous one's.
    manifest = planned if (planned := Folder(folder).planned).is_file() else folder / MANIFEST
    if manifest.is_file():
        try:
            content = json.loads(manifest.read_bytes())
            whole, merged = _part(content, folder), [_part(each, folder) for each in content.get("merged", [])]
        except (ValueError, KeyError, TypeError, OSError, RecursionError) as error:
            cure = f"Run the experiment again, or delete work/planned.json and {MANIFEST} to use all of runs/."
            raise InputError(f"{manifest} is damaged ({error}). {cure}") from None
    else:
        files = sorted(path.relative_to(folder).as_posix() for path in (folder / "runs").rglob("*.json"))
        whole, merged = Part(folder.resolve().name, None, files, folder), []
    if not whole.files:
        raise InputError(f"{folder} holds no records. Name a results folder with runs/ in it, such as results/default.")
    return whole, merged


def parts_of(folders: list[Path]) -> list[Part]:
    """The experiments of these folders, each under a name of its own."""
    parts: dict[str, Part] = {}
    for folder in folders:
        whole, merged = contents(folder)
        for part in merged or [whole]:
            name, count = part.name, 1
            while name in parts:
                count += 1
                name = f"{part.name}-{count}"
            parts[name] = Part(name, part.config, part.files, folder)
    return list(parts.values())


def _part(content: Any, folder: Path, /) -> Part:
    files = list(dict.fromkeys(str(file) for file in content["records"]))
    for path in map(PurePosixPath, files):
        if path.is_absolute() or ".." in path.parts:
            raise ValueError(f"{path} lies outside the folder")
    return Part(str(content["name"]), content.get("config"), files, folder)
