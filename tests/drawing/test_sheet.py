"""Colours, marks, routes, traffic and rules, as shapes in the picture and in the DXF file."""

import io
import itertools
import random
from dataclasses import replace

import ezdxf
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from multibay import Bay, Layout, check, generate
from multibay.datasets.random_rules import random_layout
from multibay.drawing import floor, rule_marks
from multibay.drawing.cad import dxf_of
from multibay.drawing.figures import comparison_sheet, layout_sheet
from multibay.drawing.scene import Scene
from multibay.drawing.traffic import TRAFFIC
from multibay.problem.travel import Travel, Units
from tests.drawing.plans import layout_of, plan_of, plant_of

RULES = [
    {"place": ["A"], "side": 1, "at": 5},
    {"place": ["D"], "between": [8, 32]},
    {"blocked": [33, 37], "side": 2},
]
PLANT = plant_of(
    {"A": 60, "B": 40, "C": 60, "D": 30},
    [("A", "C", 10), ("B", "D", 40)],
    rules=RULES,
    travel=Travel(ends=2),
    units=Units("m", "week"),
)
PRESENT = layout_of((1, 0, "AB", "West"), (2, 30, "CD", "Far"))
LAYOUT = layout_of((1, 0, "AB"), (1, 20, "CD"))
PLAN = plan_of(PLANT, LAYOUT, PRESENT)


def painted(sheet, paint):
    """Without the legend's sample, which comes last."""
    return [box for box, each in sheet.picture.boxes if each == paint][:-1]


def test_before_and_after_share_one_scale_and_one_colour_a_department_and_mark_the_movers():
    sheet = comparison_sheet(PLAN)
    boxes = {
        name: [box for box, each in sheet.picture.boxes if each == paint]
        for name, paint in floor.department_paints(PLANT).items()
    }
    scales = [box.width * box.height / PLANT.areas[PLANT.index[name]] for name in boxes for box in boxes[name]]
    assert scales == pytest.approx([scales[0]] * 8)
    assert sorted(painted(sheet, floor.MOVES)) == sorted(boxes["C"] + boxes["D"])
    assert len({paint.fill for paint in floor.department_paints(generate(142)).values()}) == 142


def test_a_flow_takes_the_nearer_aisle_with_a_width_by_its_volume():
    sheet = layout_sheet(PLAN)
    strip = sheet.strips[0][0]
    near, far = (line for line in sheet.picture.lines if len(line.points) == 4)
    assert far.width == pytest.approx(4 * near.width)
    for line, aisle in ((near, strip.lanes(0)), (far, strip.lanes(1))):
        assert aisle.top < line.points[1][1] == line.points[2][1] < aisle.bottom
    assert {"B ↔ D: 40 a week", "Bay West · 100% full"} <= {text.text for text in sheet.picture.texts}


def test_the_traffic_strips_share_one_scale():
    bars = painted(comparison_sheet(PLAN), TRAFFIC)
    assert [bar.height / bars[0].height for bar in bars] == pytest.approx([1, 10 / 50, 40 / 50])
    assert [bar.width / bars[0].width for bar in bars] == pytest.approx([1, 20 / 30, 20 / 30])


@pytest.mark.parametrize("ends", [1, 2])
def test_the_traffic_adds_up_to_the_checkers_travel_along_the_spine(ends):
    plant = replace(generate(30, fill=0.6).with_flexibility(20), travel=Travel(ends=ends))
    layout = random_layout(plant, random.Random(ends))
    traffic = Scene.of(plant, layout).traffic
    areas = [(end - start) * amount for stretches in traffic.values() for start, end, amount in stretches]
    assert sum(areas) == pytest.approx(check(plant, layout).travel.spine)
    assert set(traffic) == ({0} if ends == 1 else {0, 1, 2})


def test_rules_are_drawn_where_they_apply():
    sheet = layout_sheet(PLAN)
    strip = sheet.strips[0][0]
    assert painted(sheet, rule_marks.BLOCKED) == [strip.across(2, 33, 37)]
    assert [(box.left, box.right) for box in painted(sheet, rule_marks.ZONE)] == [(strip.x(8), strip.x(32))] * 2
    x, y = next(mark.at for mark in sheet.picture.marks if mark.fill == rule_marks.FIXED.fill)
    assert strip.x(0) < x < strip.x(10) and strip.y(1, 6) < y < strip.y(1, 0)


def test_the_dxf_has_rules_movers_aisles_labels_and_units():
    document = ezdxf.read(io.StringIO(dxf_of(PLAN).decode()))
    assert not document.audit().has_errors and document.units == ezdxf.units.M
    space = document.modelspace()

    def corners(layer):
        return [(min(p.vertices()), max(p.vertices())) for p in space.query(f'LWPOLYLINE[layer=="{layer}"]')]

    assert corners("BLOCKED") == [((33, -10), (37, 0))]
    assert corners("ZONES") == [((8, 0), (32, 10)), ((8, -10), (32, 0))]
    assert corners("FIXED") == [((0, 0), (10, 6))]
    assert corners("MOVED") == [((20, 0), (30, 6)), ((20, 6), (30, 9))]
    assert [line.dxf.start.y for line in space.query('LINE[layer=="AISLES"]')] == [10, -10]
    assert {"Bay West", "Zone 1: D", "fixed", "moved"} <= {text.dxf.text for text in space.query("TEXT")}


@pytest.mark.parametrize(
    ("sides", "bays"),
    [
        pytest.param(2, [Bay(1, 0, 10, tuple("ABCD"))], id="overfull"),
        pytest.param(2, [Bay(1, -12, 10, tuple("AB")), Bay(2, 45, 10, tuple("CD"))], id="off the floor"),
        pytest.param(1, [Bay(1, 0, 10, tuple("AB")), Bay(2, 0, 10, tuple("CD"))], id="on a side that is not there"),
        pytest.param(2, [Bay(1, 0, 10, ("A",)), Bay(1, 20, 10, ())], id="three new, and an empty bay"),
    ],
)
def test_a_present_layout_that_breaks_the_floor_is_still_drawn_whole(sides, bays):
    figure = comparison_sheet(plan_of(replace(PLANT, sides=sides, rules=()), LAYOUT, Layout(tuple(bays)))).figure()
    renderer, texts = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].texts
    assert sum(text.get_text() in set("ABCD") for text in texts) == 4 + sum(len(bay.departments) for bay in bays)
    boxes = [text.get_window_extent(renderer).padded(-1) for text in texts]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
