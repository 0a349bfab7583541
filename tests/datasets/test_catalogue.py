import csv
import hashlib
import itertools
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
import yaml

from multibay import Bay, InputError, Layout, check
from multibay.datasets import catalogue
from multibay.results.best_known import read_best_known
from multibay.support.resources import bundled
from tests.public import DATA, needs_data

CONTENT = b"2\n1 1\n0 3\n3 0\n"


def table(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines()))


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A folder behind a loopback server, from which the catalogue expects srflp/S8."""
    folder = tmp_path / "served"
    folder.mkdir()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        url, sha256 = f"http://127.0.0.1:{server.server_port}/S8", hashlib.sha256(CONTENT).hexdigest()
        monkeypatch.setitem(
            catalogue.files(), "srflp/S8", replace(catalogue.files()["srflp/S8"], url=url, sha256=sha256)
        )
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield folder
        server.shutdown()


def test_a_download_is_checked_and_saved(tmp_path, served):
    (served / "S8").write_bytes(CONTENT)
    catalogue.fetch("srflp/S8", tmp_path / "new" / "S8", tmp_path / "no such folder")
    assert (tmp_path / "new" / "S8").read_bytes() == CONTENT


def test_a_changed_file_is_refused_and_not_kept(tmp_path, served):
    (served / "S8").write_bytes(CONTENT + b" ")
    with pytest.raises(InputError, match="SHA-256"):
        catalogue.fetch("srflp/S8", tmp_path / "S8", None)
    assert not (tmp_path / "S8").exists()


def test_a_failed_download_says_what_to_do(tmp_path, served):
    with pytest.raises(InputError, match=r"save http://127.*FOLDER/srflp/S8.*data_dir"):
        catalogue.fetch("srflp/S8", tmp_path / "S8", None)


@pytest.mark.parametrize("place", ["data/srflp/S8", "data/S8"])
def test_data_dir_spares_the_download(tmp_path, served, place):
    (tmp_path / place).parent.mkdir(parents=True)
    (tmp_path / place).write_bytes(CONTENT)
    catalogue.fetch("srflp/S8", tmp_path / "S8", tmp_path / "data")
    assert (tmp_path / "S8").read_bytes() == CONTENT


@needs_data
def test_every_entry_has_its_files_and_loads():
    assert all(file.matches((DATA / path).read_bytes()) for path, file in catalogue.files().items())
    loaded = {name: catalogue.load(name, DATA) for name in catalogue.entries() if not name.startswith("fab")}
    sizes = {row["name"]: int(row["departments"]) for row in table("plants.csv")}
    row_cases = {(row["file"], row["rows"]) for row in table("published.csv") + table("open.csv")}
    assert len(loaded) == len(sizes) + len(row_cases)
    assert {name: loaded[name].size for name in sizes} == sizes


@needs_data
def test_the_open_cases_have_a_config_and_their_published_costs():
    names = yaml.safe_load(bundled("config/open.yaml").read_text())["instances"]
    known = read_best_known(bundled("instances/best-known.csv"))
    listed = [(catalogue.entries()[name].files[0].url, known[name, 0].published_cost) for name in names]
    assert listed == [(row["url"], float(row["best_known"])) for row in table("open.csv")]


@needs_data
def test_enumeration_of_a_row_file_gives_the_published_optimum():
    instance = catalogue.load("srflp-S8", DATA)

    def centres(order):
        ends = itertools.accumulate(instance.areas[i] for i in order)
        return {i: end - instance.areas[i] / 2 for i, end in zip(order, ends, strict=True)}

    places = map(centres, itertools.permutations(range(8)))
    best = min(places, key=lambda y: sum(f * abs(y[i] - y[j]) for i, j, f in instance.flows))
    bays = (Bay(1, y - instance.areas[i] / 2, instance.areas[i], (instance.departments[i],)) for i, y in best.items())
    assert check(instance, Layout(tuple(bays))).cost == 801


@needs_data
def test_the_fab_fits_its_own_layout_and_moves_as_many_lots_as_its_routes_say():
    fab, present = catalogue.load_with_layout("fab", DATA)
    assert check(fab, present).valid
    assert len(present.bays) == 40
    assert not check(replace(fab, depth=fab.depth - 0.1), present).valid
    visits = 0.0
    for number in range(1, 11):
        lots = 10080 / 258.46 + 1 + (number == 3) * 10080 / 28258.37
        with (DATA / f"fab/SMT2020_LVHM/route_{number}.txt").open() as file:
            steps = [step for step in csv.DictReader(file, delimiter="\t") if step["STNFAM"].lower() == "defmet_fe_118"]
        visits += lots * sum(float(step["StepPercent"] or 100) / 100 for step in steps)
    arriving = sum(amount for _, j, amount in fab.flows if fab.departments[j].startswith("DefMet_FE_118@"))
    assert arriving == pytest.approx(visits, rel=1e-4)
