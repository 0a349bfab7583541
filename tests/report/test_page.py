"""The files of a report, built from records whose names are markup in every format."""

import base64
import csv
import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont
from typer.testing import CliRunner

from multibay import InputError, build_report, read_results
from multibay.cli.app import app
from multibay.report.build import build
from multibay.report.figures.catalogue import CHARTS
from tests.browser import opened
from tests.oracle import FOUR
from tests.report.made_up import POOR, bare, folder_of, four, run

NAMES = ["<script>alert(1)</script>", "$x$", "50%_a", "=1+1", "공장", r'[a|b] \end{x} #&~^"* é þ 漢']


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed((folder / "report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    plant = replace(FOUR, name=NAMES[0])
    folder_of(
        folder,
        four(bound=8.5, plant=plant, label=NAMES[1], machine={"host": NAMES[0]}),
        *(
            four(POOR, 50, plant=plant, method="tabu", stop=stop, flexibility=p)
            for stop in ("10n", "500n")
            for p in (0, 30)
        ),
        *(run("search", 9, instance=NAMES[3], label=name) for name in NAMES),
        run("milp", instance=NAMES[4], status="failed", stop_reason="crashed", message=NAMES[5], code_hash="old"),
        run("milp-bap", instance=NAMES[2], stop_reason="skipped", message="fixed bays only"),
        run("auto", 10, 10, instance=NAMES[3]),
        *(run("mine.py", 9, instance=NAMES[3], options={NAMES[1]: value}) for value in NAMES[:2]),
    )
    (folder / "runs" / "cut.json").write_text('{"format": 1, "inst')
    assert "contradiction" in build(folder)[0]
    return folder


def test_the_page_needs_nothing_else_and_runs_nothing(folder):
    page = Page(folder)
    assert all(link.startswith(("#", "data:image/")) for link in page.links)
    assert not page.tags & {"script", "link", "iframe"}
    assert all(name in page.text for name in NAMES)


def test_the_page_carries_the_letters_of_korean_names(folder):
    font = re.search(r"font/ttf;base64,([^)]+)", Page(folder).text)[1]
    assert set(map(ord, "공장")) <= set(TTFont(io.BytesIO(base64.b64decode(font))).getBestCmap())
    assert "font-src data:" in (folder / "report.html").read_text(encoding="utf-8")  # or the browser refuses it


def test_the_sections_come_in_order_and_hide_no_trouble(folder):
    text = Page(folder).text
    parts = ["1. Findings", "2. Summary", "3. Figures", "4. Statistics", "5. Best layouts", "6. Runs"]
    parts += ["above a known layout", "cut.json", "fixed bays only", "Stale runs", "Config", "Machines"]
    assert re.search(".*".join(map(re.escape, parts)), text, re.DOTALL)


def test_the_first_screen_has_the_headline_one_table_and_one_figure(folder):
    with opened(folder / "report.html") as browser:
        shown = [e for e in browser.find_elements("css selector", "table, img") if e.is_displayed()]
        assert [element.tag_name for element in shown] == ["table", "img"]
        assert all(e.rect["y"] + e.rect["height"] < browser.execute_script("return innerHeight") for e in shown)
        first_line = (folder / "headline.txt").read_text(encoding="utf-8").splitlines()[0]
        assert browser.find_element("css selector", ".lead").text == first_line
        assert not browser.get_log("browser")


def test_every_figure_is_saved_with_its_data(folder):
    saved = {path.name for path in (folder / "figures").iterdir()}
    assert saved == {f"{chart.name}.{kind}" for chart in CHARTS for kind in ("pdf", "png", "csv")}


def test_names_stay_text_in_plot_labels(folder):
    images = [base64.b64decode(link.partition(",")[2]) for link in Page(folder).links if link.startswith("data:")]
    texts = (
        text for image in images for text in ElementTree.fromstring(image).iter("{http://www.w3.org/2000/svg}text")
    )
    assert set(NAMES) <= {element.text for element in texts}


def test_no_csv_cell_is_a_formula(folder):
    for path in folder.rglob("*.csv"):
        cells = [cell for row in csv.reader(path.read_text(encoding="utf-8").splitlines()) for cell in row]
        assert not any(cell.startswith("=") for cell in cells)
    assert "'=1+1" in (folder / "runs.csv").read_text(encoding="utf-8")


def test_markdown_keeps_names_as_text_and_shows_errors_first(folder):
    text = (folder / "summary.md").read_text(encoding="utf-8")
    assert "<script>" not in text and r"\$x\$" in text and r"50%\_a" in text and r"a\|b" in text
    assert re.findall("^## (.*)", text, re.MULTILINE)[0] == "Failed runs and errors"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_summary_compiles_as_it_is(folder):
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "summary.tex"], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    assert b"Missing character" not in (folder / "summary.log").read_bytes()


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (run(), "tabu found no layout"),
        (run(stop_reason="skipped", seconds=0), "every run was skipped"),
        (run("exact", status="infeasible", stop_reason="proved"), "proved that there is none"),
        (run("exact", 0, 0, seconds=0), "cost 0 in under 1 ms, and proved it optimal"),
        (bare(5), "without a layout to check"),
        (four(flexibility=0), "Its layout is not valid"),
    ],
)
def test_a_single_bare_record_makes_a_report(tmp_path, record, words):
    build(folder_of(tmp_path, record))
    assert words in Page(tmp_path).text
    assert not re.search(r"\b(nan|inf|None)\b", Page(tmp_path).text)


def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder_of(tmp_path / "a", four(POOR, 50))
    folder_of(tmp_path / "b", four())
    invoke = CliRunner().invoke
    assert json.loads(invoke(app, ["compare", "a", "b", "--json"]).stdout)["differences"][0]["after"] == "8.5"
    assert "would change" in invoke(app, ["best-known", "b", "--dry-run"]).stdout
    assert not (tmp_path / "instances").exists()
    assert "four at 30%: 8.5, best-known (new)" in invoke(app, ["best-known", "b"]).stdout
    assert invoke(app, ["report", "a"]).exit_code == 0
    assert "The best known cost is 8.5" in Page(tmp_path / "a").text
    (tmp_path / "instances").rename(tmp_path / "gone")
    assert set(read_results("a").best_known) == {8.5}  # the folder has its own copy
    with pytest.raises(InputError, match="--out"):
        build_report("a", "b")
