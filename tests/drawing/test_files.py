"""The planner's files, read back with other libraries than wrote them where there is one."""

import base64
import io
import itertools
import re
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pytest
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image

from multibay import Bay, Instance, Layout, check, generate
from multibay.drawing.figures import draw_layout, layout_figure
from multibay.drawing.files import plan_files
from multibay.drawing.fonts import families, missing_characters
from multibay.drawing.plan import Plan

NAMES = ("<script>", "$x$", "=1+1", "007", "자재 창고", "50%%d^", "#N/A")
PLANT = Instance(
    "<b>&$",
    30.0,
    10.0,
    2,
    8.0,
    12.0,
    NAMES,
    (40.0, 30.0, 50.0, 45.0, 60.0, 30.0, 20.0),
    ((0, 2, 5.0), (4, 1, 2.0), (2, 3, 9.0)),
)
LAYOUT = Layout((Bay(1, 0, 8, NAMES[:2]), Bay(1, 10, 10, NAMES[2:4]), Bay(2, 3, 12, NAMES[4:])))


@pytest.fixture(scope="module")
def files():
    return dict(plan_files(Plan(PLANT, LAYOUT, 0, check(PLANT, LAYOUT).cost)))


def test_names_stay_text_in_the_svg(files):
    root = ElementTree.fromstring(files["layout.svg"])
    assert {element.text for element in root.iterfind(".//{*}text")} >= {*NAMES, "<b>&$: cost 65", "Spine"}
    assert root.find(".//{*}script") is None


def test_a_fallback_font_without_bold_is_no_news(caplog):
    families()
    findfont(FontProperties(family=["cmss10"], weight="bold"))  # comes with matplotlib, in one weight
    assert not caplog.records


def test_korean_needs_no_font_of_the_system(files):
    font = TTFont(io.BytesIO(base64.b64decode(re.search(rb"font/ttf;base64,([^)]+)", files["layout.svg"])[1])))
    assert set(map(ord, "자재창고")) <= set(font.getBestCmap())
    hieroglyph = "\U00013000"
    assert missing_characters(["자재 창고", "Größe", hieroglyph]) == hieroglyph


def test_the_png_is_large_enough_to_print(files):
    assert min(Image.open(io.BytesIO(files["layout.png"])).size) > 1000


def test_the_dxf_has_true_sizes_on_its_layers(files):
    document = ezdxf.read(io.StringIO(files["layout.dxf"].decode()))
    assert not document.audit().has_errors
    space = document.modelspace()
    outlines = {layer: space.query(f'LWPOLYLINE[layer=="{layer}"]') for layer in ("BAYS", "DEPARTMENTS")}
    assert [ezdxf.math.area(outline.vertices()) for outline in outlines["DEPARTMENTS"]] == pytest.approx(PLANT.areas)
    assert set(outlines["BAYS"][2].vertices()) == {(3, 0), (15, 0), (15, -10), (3, -10)}
    labels = [label.dxf.text for label in space.query('TEXT[layer=="LABELS"]') if not label.dxf.text.startswith("Bay")]
    assert labels == [*NAMES[:5], "50%%%%%%d^ ", "#N/A"]


def test_names_stay_text_in_the_workbook_and_its_flows_add_up(files):
    book = openpyxl.load_workbook(io.BytesIO(files["layout.xlsx"]))
    assert [(cell.value, cell.data_type) for cell in book["Assignment"]["A"][1:]] == [(name, "s") for name in NAMES]
    flows = [row[:5] for row in book["Costliest flows"].iter_rows(min_row=2, values_only=True)]
    assert flows == [("<script>", "=1+1", 5, 11, 55), ("$x$", "자재 창고", 2, 5, 10), ("=1+1", "007", 9, 0, 0)]


def test_the_drawing_is_to_scale_on_any_axes():
    axes = Figure(figsize=(9, 3)).subplots()
    draw_layout(axes, PLANT, LAYOUT)
    axes.apply_aspect()
    sizes = [path.get_extents(axes.transData).size for path in axes.collections[0].get_paths()]
    scale = sizes[0][0] / PLANT.length
    for bay in LAYOUT.bays:
        for name in bay.departments:
            wanted = (bay.width * scale, PLANT.areas[PLANT.index[name]] / bay.width * scale)
            assert any(tuple(size) == pytest.approx(wanted) for size in sizes), name


def filled_in_order(plant):
    groups, area = [[]], 0
    for name, more in zip(plant.departments, plant.areas, strict=True):
        if area + more > plant.capacity:
            groups, area = [*groups, []], 0
        groups[-1].append(name)
        area += more
    width, sides = plant.max_width, plant.sides
    return Layout(tuple(Bay(1 + k % sides, k // sides * width, width, tuple(group)) for k, group in enumerate(groups)))


LARGE = generate(200, fill=0.7)
SLIVERS = replace(LARGE, areas=tuple(area / (30 if i % 9 == 0 else 1) for i, area in enumerate(LARGE.areas)))


@pytest.mark.parametrize(
    "plant",
    [
        pytest.param(replace(SLIVERS, departments=tuple(f"공정_{name}" for name in LARGE.departments)), id="200"),
        pytest.param(replace(generate(30), length=700.0, depth=3.0, max_width=40.0), id="long and thin"),
        pytest.param(replace(generate(12, sides=1), length=1e7, flows=()), id="one side, nearly empty, no flows"),
    ],
)
def test_every_name_is_shown_legibly_and_no_texts_collide(plant):
    layout = filled_in_order(plant)
    assert check(plant, layout).valid
    figure = layout_figure(plant, layout, "Title")
    renderer, texts = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].texts
    assert {text.get_text().replace("\n", "") for text in texts} >= set(plant.departments)
    assert min(text.get_fontsize() for text in texts) > 5.4
    assert max(figure.get_size_inches()) < 25
    boxes = [text.get_window_extent(renderer).padded(-1) for text in texts]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
