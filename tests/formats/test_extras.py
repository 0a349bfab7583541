import json

import pytest

import multibay
from multibay import InputError
from multibay.formats.instance import instance_json, instance_text
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel, Units
from tests.formats.plants import HEAD, put

BASE = HEAD + "departments: {007: 10, No: 20, E1: 5, E2: 15}\n"
FULL = f"""{BASE}flows: [[007, Etch, 4], [etch, Etch, 2], [007, No, 1]]
replicas: {{Etch: {{E1: 2, e2: 1}}}}
rules:
  - {{place: [007], side: 1, at: 5}}
  - {{apart: [Etch, [no]], distance: 2.5}}
  - {{blocked: [30, 34]}}
  - {{size: Etch, min_width: 9}}
travel: {{crossing: 3, ends: 2}}
units: {{length: m, period: week, cost_per_length: 0.00002, currency: EUR}}
move_costs: {{007: 500}}
"""


def read(folder, text):
    return multibay.read(put(folder / "plant.yaml", text))


def test_every_key_is_read_and_names_stay_text(tmp_path):
    plant = read(tmp_path, FULL)
    assert [rule.entry() for rule in plant.rules] == [
        {"place": ["007"], "side": 1, "at": 5},
        {"apart": [["E1", "E2"], ["No"]], "distance": 2.5},
        {"blocked": [30, 34]},
        {"size": ["E1", "E2"], "min_width": 9},
    ]
    assert (plant.flows, plant.group_flows) == (((0, 1, 1),), ((0, 4, 4), (4, 4, 2)))
    assert plant.replicas == (Replicas("Etch", ("E1", "E2"), (2, 1)),)
    assert (plant.travel, plant.units) == (Travel(1, 3, 0, 2), Units("m", "week", 2e-5, "EUR"))
    assert plant.move_costs == (500, None, None, None)


@pytest.mark.parametrize("write", [instance_text, instance_json])
def test_what_is_written_reads_back(tmp_path, write):
    plant = read(tmp_path, FULL)
    again = read(tmp_path, write(plant))
    assert (again, again.units) == (plant, plant.units)


def test_json_gives_a_command_the_range_of_widths(tmp_path):
    assert json.loads(instance_json(read(tmp_path, FULL).with_flexibility(10)))["bays"] == {"width": [9, 11]}


@pytest.mark.parametrize(
    "table",
    [
        ",No,Etch\nNo,,4\nEtch,,2\n",
        "from,to,amount\nNo,Etch,4\nEtch,Etch,2\n",
        "product,volume,route\nP,2,No > Etch\nQ,2,No > Etch > Etch\n",
    ],
)
def test_tables_may_name_a_group(tmp_path, table):
    put(tmp_path / "flows.csv", table)
    plant = read(tmp_path, BASE + "flows: flows.csv\nreplicas: {Etch: [E1, E2]}")
    assert (plant.flows, plant.group_flows) == ((), ((1, 4, 4), (4, 4, 2)))
    assert "flows.csv: no flow to or from '007'." in plant.notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rules: [{place: [E3], side: 1}]", "unknown department 'E3'"),
        ("rules: [{plase: [E1], side: 1}]", "Did you mean 'place'"),
        ("rules: [{place: [E1], sied: 1}]", "Did you mean 'side'"),
        ("rules: [{place: [E1], at: far}]", "at must be a number"),
        ("rules: [{blocked: [9, 3]}]", "lesser position"),
        ("rules: [together]", "must be a mapping"),
        ("replicas: {E1: [E2]}", "Rename the group"),
        ("replicas: {G: [E1, E1]}", "only once"),
        ("replicas: {G: [E1], H: [G]}", "is a group"),
        ("travel: {spine: 0}", "every weight is 0"),
        ("travel: {ends: 3}", "1 or 2"),
        ("units: {length: furlong}", "one of 'mm'"),
        ("move_costs: {E1: -1}", "0 or more"),
    ],
)
def test_faults_name_the_file_and_the_line(tmp_path, line, message):
    with pytest.raises(InputError, match=f"plant.yaml, line 5: .*{message}"):
        read(tmp_path, f"{BASE}flows: []\n{line}\n")
