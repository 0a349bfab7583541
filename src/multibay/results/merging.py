"""Several results folders copied into one, which then stands alone."""

import json
import shutil
from pathlib import Path

from multibay.experiment.folder import Folder
from multibay.experiment.job import slug
from multibay.formats.files import save
from multibay.results.listing import MANIFEST, contents, parts_of
from multibay.results.references import keep_references
from multibay.results.study import read_study
from multibay.support.errors import InputError


def merge(folders: list[Path], out: Path) -> None:
    """Copy the records, plants and best known costs of `folders` into `out`, replacing an earlier merge."""
    parts = parts_of(folders)
    _refuse_to_replace(out, folders)
    sources = read_study(*folders)
    merged = [
        {"name": part.name, "config": part.config, "records": [_copy_of(file, part.name) for file in part.files]}
        for part in parts
    ]
    records = [_copy_of(file, part.name) for part in parts for file in part.files]
    # It comes first, so that a merge that was interrupted is known as one and can be repeated.
    manifest = {"name": out.resolve().name, "records": records, "merged": merged}
    save(out / MANIFEST, json.dumps(manifest, indent=1).encode())
    shutil.rmtree(out / "runs", ignore_errors=True)
    for part in parts:
        for file in part.files:
            if (part.folder / file).is_file():  # the report names those that are missing
                (copy := out / _copy_of(file, part.name)).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(part.folder / file, copy)
    for plant in sources.results.plants.values():
        Folder(out).save_plant(plant)
    keep_references(sources.references, out)


def _copy_of(file: str, experiment: str) -> str:
    return f"runs/{slug(experiment) or 'unnamed'}/{file.removeprefix('runs/')}"


def _refuse_to_replace(out: Path, folders: list[Path]) -> None:
    target = out.resolve()
    for folder in folders:
        if folder.resolve().is_relative_to(target) or target.is_relative_to(folder.resolve() / "runs"):
            raise InputError(f"{out} overlaps {folder}, which is to be merged. Give --out a new folder.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give --out a new folder.")
    if out.exists() and any(out.iterdir()) and not ((out / MANIFEST).is_file() and contents(out)[1]):
        raise InputError(f"{out} already holds other files. Give --out a new or empty folder.")
