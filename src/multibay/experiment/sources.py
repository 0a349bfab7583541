"""Where an experiment's instances come from: a file, the catalogue or the generator."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from multibay.datasets import catalogue
from multibay.datasets.generator import generate
from multibay.formats.instance import read
from multibay.problem.instance import Instance
from multibay.support.errors import InputError, suggestion
from multibay.support.resources import bundled

DOWNLOADS = Path("results/.downloads")


@dataclass(frozen=True)
class Source:
    """`content` changes when the plant does. With neither `path` nor `recipe`, the name is one of the catalogue."""

    name: str
    content: str
    path: str | None = None
    recipe: dict[str, Any] | None = None
    plant: Instance | None = field(default=None, compare=False, repr=False)  # as it was read when planning

    @classmethod
    def named(cls, item: str, config_folder: Path) -> "Source":
        if path := find_file(item, config_folder):
            instance = read(path)
            return cls(instance.name, instance.digest, path=str(path), plant=instance)
        if entry := catalogue.entries().get(item):
            # The files may not be here yet, but their checksums stand for their content.
            checksums = [file.sha256 for file in entry.files]
            reading = {key: value for key, value in asdict(entry.reading).items() if value is not None}
            return cls(item, json.dumps([checksums, reading], sort_keys=True))
        nearby = [str(file) for file in Path(item).parent.glob("*.*")]
        hint = suggestion(item, [*nearby, *catalogue.entries()])
        raise InputError(f"{item!r} is neither a file nor a name in the catalogue of public instances.{hint}")

    @classmethod
    def generated(cls, recipe: dict[str, Any], name: str) -> "Source":
        instance = generate(**recipe, name=name)
        return cls(instance.name, instance.digest, recipe=recipe, plant=instance)

    @property
    def public(self) -> bool:
        return not (self.path or self.recipe)

    @property
    def downloads(self) -> list[str]:
        return [str(DOWNLOADS / file.path) for file in catalogue.entries()[self.name].files] if self.public else []

    def fetch(self, data_dir: str | None) -> None:
        for target in map(Path, self.downloads):
            if not target.exists():
                catalogue.fetch(target.relative_to(DOWNLOADS).as_posix(), target, Path(data_dir) if data_dir else None)

    def load(self) -> Instance:
        if self.plant:
            return self.plant
        if self.public:
            return catalogue.load(self.name, DOWNLOADS)
        instance = read(self.path) if self.path else generate(**self.recipe or {}, name=self.name)
        if (instance.name, instance.digest) != (self.name, self.content):
            raise InputError(f"{self.path} changed while the experiment ran. Run the same command again.")
        return instance


def find_file(item: str, config_folder: Path) -> Path | None:
    """Look in the working folder, then beside the config, then among the files that come with multibay."""
    try:
        path = Path(item).expanduser()
        return next((found for found in (path, config_folder / path, bundled(str(path))) if found.is_file()), None)
    except (OSError, RuntimeError, ValueError):
        return None
