from pathlib import Path

import pytest
from typer.testing import CliRunner

import multibay
from multibay import InputError
from multibay.cli.app import app
from multibay.formats.floor_guess import guess_floor
from multibay.formats.starter import init_from
from tests.formats.plants import flows_of, put, workbook
from tests.formats.shop import AREAS, DEPARTMENTS, FLOWS, PAIRS, chart, listing, pairs, text

ROUTES = [["Product", "Route"], ["Frame", "Stores > Cutting"]]
ORDERS = [["Order", "Product", "Quantity"], ["W-1", "Frame", 12], ["W-2", "Frame", 5]]


def test_a_workbook_is_described_and_may_grow_afterwards(tmp_path):
    areas = listing("Department,Area (m²),Staff", AREAS, (3, 1, 4, 1, 5))
    rules = [["Rule", "Departments"], ["together", "Stores, Welding"]]
    book = put(tmp_path / "my plant.xlsx", workbook({"A": [["Plant"], [], *areas], "B": chart(), "C": rules}))
    plant = init_from([book], tmp_path / "new/plant.yaml")
    assert (plant.areas, flows_of(plant), len(plant.rules), plant.units.length) == (AREAS, FLOWS, 1, "m")
    assert plant.capacity >= 270
    written = (tmp_path / "new/plant.yaml").read_text()
    assert "GUESS" in written
    assert '{file: "../my plant.xlsx", sheet: A, range: A3, header: true, columns: {department: Department' in written
    wider = [[*row, 9 if i else "Office"] for i, row in enumerate(chart())]
    put(book, workbook({"A": [["Plant"], [], *areas, ["Office", 7]], "B": wider, "C": rules}))
    grown = multibay.read(tmp_path / "new/plant.yaml")
    assert (grown.areas[-1], flows_of(grown)["Stores", "Office"]) == (7, 9)


def test_the_command_sorts_out_several_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in {"1.csv": ORDERS, "2.csv": ROUTES, "3.csv": DEPARTMENTS}.items():
        put(Path(name), text(rows))
    arguments = ["init", "--from", "1.csv", "2.csv", "3.csv"]
    assert "guess" in CliRunner().invoke(app, arguments, catch_exceptions=False).output
    assert flows_of(multibay.read("plant.yaml")) == {("Stores", "Cutting"): 17}
    with pytest.raises(InputError, match="--force"):
        CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_a_question_is_written_into_the_file_and_nothing_is_chosen(tmp_path):
    moves = pairs("From,To,Weight (kg),Forklift trips", range(100, 700, 100), FLOWS.values())
    files, path = (
        [put(tmp_path / "a.csv", text(DEPARTMENTS)), put(tmp_path / "b.csv", text(moves))],
        tmp_path / "p.yaml",
    )
    with pytest.raises(InputError, match=r"(?s)Forklift trips.*take the # off"):
        init_from(files, path)
    with pytest.raises(InputError, match="lacks the key 'flows'"):
        multibay.read(path)
    assert flows_of(multibay.read(put(path, path.read_text().replace("#flows:", "flows:", 1)))) == FLOWS


def test_nothing_is_written_without_both_tables(tmp_path):
    for rows, message in ((DEPARTMENTS, "found no flows"), (PAIRS, "found no departments")):
        with pytest.raises(InputError, match=message):
            init_from([put(tmp_path / "a.csv", text(rows))], tmp_path / "p.yaml")
    assert not (tmp_path / "p.yaml").exists()


@pytest.mark.parametrize("areas", [[5], [0.002, 0.003], [900, 1, 1, 1], [7] * 50, [*range(1, 143)]])
def test_the_guessed_floor_holds_the_areas(areas):
    length, depth, width = guess_floor(dict(enumerate(areas)), [])
    bays = [0.0] * (2 * round(length / width))
    for area in sorted(areas, reverse=True):
        bays[next(i for i, taken in enumerate(bays) if taken + area <= width * depth)] += area
    assert sum(bays) > 0.35 * 2 * length * depth
