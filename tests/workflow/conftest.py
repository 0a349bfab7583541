import csv
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from multibay import read_record
from multibay.formats.instance import write_instance
from tests.oracle import FOUR


@dataclass
class Study:
    """A user's folder with `study.yaml` in it, and `multibay run` called there."""

    folder: Path

    def configure(self, **config):
        (self.folder / "study.yaml").write_text(yaml.safe_dump({"instances": ["four.yaml"], **config}))

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def start(self, *arguments, **process):
        command = [sys.executable, "-m", "multibay", "run", "--configfile", "study.yaml", *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=self.folder, start_new_session=True, **pipes | process)

    def run(self, *arguments, status=0, **process):
        process = self.start(*arguments, **process)
        output = process.communicate()[0]
        assert process.returncode == status, output
        return output

    def files(self, kind="runs"):
        return sorted((self.folder / "results/study" / kind).rglob("*.json"))

    def records(self, kind="runs"):
        return [read_record(path) for path in self.files(kind)]

    def rows(self):
        with (self.folder / "results/study/runs.csv").open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "my study"
    folder.mkdir()
    write_instance(FOUR, folder / "four.yaml")
    return Study(folder)
