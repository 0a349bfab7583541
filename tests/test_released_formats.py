"""Files as a release stored them. Every later release must open them whole; never edit the fixtures."""

import json
from pathlib import Path

import pytest

from multibay import check, read, read_record
from multibay.experiment.plan import Plan
from multibay.formats.layout import read_layout
from multibay.methods.registry import METHODS
from multibay.methods.released import SAME_BEHAVIOUR

FORMAT_1 = Path(__file__).parent / "fixtures/format-1"


def test_an_instance_of_format_1():
    plant = read(FORMAT_1 / "instance.yaml")
    assert (plant.name, plant.length, plant.depth, plant.sides) == ("plant", 20, 10, 2)
    assert (plant.min_width, plant.max_width, plant.max_departments) == (9, 11, 3)
    assert dict(zip(plant.departments, plant.areas, strict=True)) == {"A": 100, "007": 20, "No": 80, "조립": 60}
    assert plant.pair_flows == {(0, 2): 1, (0, 3): 5, (1, 2): 3}


def test_a_record_of_format_1():
    path, plant = FORMAT_1 / "record.json", read(FORMAT_1 / "instance.yaml")
    record, stored = read_record(path), json.loads(path.read_bytes())

    opened = record.model_dump(mode="json")
    assert {key: opened[key] for key in stored} == stored
    assert (record.plant, record.instance_hash) == (plant, plant.digest)
    assert read_layout(path, plant) == (record.layout, 20)
    assert check(plant, record.layout, 20).cost == record.cost


def test_a_config_of_format_1_asks_for_the_same_records(tmp_path, monkeypatch):
    """Other file names would have users solve their finished experiments again."""
    monkeypatch.chdir(tmp_path)
    records = Plan([FORMAT_1 / "config.yaml"], {}).manifest["records"]
    assert records == (FORMAT_1 / "records-of-config.txt").read_text().split()


def test_each_method_at_its_defaults_asks_for_the_records_of_release_1(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = {
        "milp-paper": "21f24172d5",
        "milp-bap": "8c22a69ef2",
        "milp": "e0fab4b7f7",
        "tabu": "0119328032",
        "search": "9bc505fdad",
        "exact": "1afeafdd49",
        "auto": "913cf0087d",
    }
    Path("plain.yaml").write_text(f"instances: [{{generate: {{departments: 6}}}}]\nmethods: {list(keys)}")
    records = Plan([Path("plain.yaml")], {}).manifest["records"]
    assert [record.split(".")[1] for record in records] == list(keys.values())


@pytest.mark.parametrize("released", SAME_BEHAVIOUR)
def test_a_record_of_a_method_that_behaves_as_it_did_is_not_stale(released):
    current = [name for name, method in METHODS.items() if method.is_current(released)]
    assert len(current) == 1, "The method's code changed: renew or remove its entry, as docs/contributing.md says."
