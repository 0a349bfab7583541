"""Draw the manual's pictures: python docs/images/draw.py"""

from pathlib import Path

from matplotlib.figure import Figure

import multibay
from multibay import Bay, Instance, Layout
from multibay.drawing.curve import points_of
from multibay.drawing.curve_figure import curve_figure
from multibay.drawing.figures import comparison_sheet, layout_sheet
from multibay.drawing.plan import Plan
from multibay.drawing.scene import Scene
from multibay.drawing.sheet import Sheet

HERE = Path(__file__).parent
EXAMPLE = HERE.parents[1] / "instances" / "example"
TERM = {"color": "#8f1d14", "fontsize": 12, "fontweight": "bold", "ha": "center", "va": "center"}
MARGIN = 95


def concepts() -> Figure:
    names, areas = ("Cutting", "Store", "Welding", "Paint", "Packing"), (60, 30, 84, 50, 30)
    flows = ((1, 0, 30), (0, 2, 20), (2, 3, 10), (3, 4, 10))
    plant = Instance("concepts", 40, 10, 2, 8, 12, names, areas, flows)
    layout = Layout((Bay(1, 0, 10, names[:2]), Bay(1, 14, 12, names[2:3]), Bay(2, 26, 8, names[3:])))
    sheet = Sheet(plant, {"": Scene.of(plant, layout)}, f"Cost {multibay.check(plant, layout).cost:g}", {})
    picture, strip = sheet.picture, sheet.strips[0][0]
    width, x, y = picture.width + MARGIN, strip.x, strip.y
    figure = Figure(figsize=(width / 72, picture.height / 72), facecolor="white")
    axes = figure.add_axes((MARGIN / width, 0, picture.width / width, 1))
    picture.paint(axes)

    def point(term: str, text_at: tuple[float, float], target: tuple[float, float]) -> None:
        axes.annotate(term, target, text_at, arrowprops={"arrowstyle": "->", "color": TERM["color"]}, **TERM)

    def measure(term: str, text_at: tuple[float, float], one: tuple[float, float], other: tuple[float, float]) -> None:
        arrow = {"arrowstyle": "<->", "color": TERM["color"], "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", one, other, arrowprops=arrow, annotation_clip=False)
        axes.text(*text_at, term, **TERM)

    spine = strip.lanes(0).middle[1]
    point("department", (-40, y(1, 8.8)), (x(1.2), y(1, 8.3)))
    point("side", (-40, y(1, 5)), (x(0) - 16, y(1, 5)))
    point("spine", (-40, spine), (x(0.3), spine))
    point("flow", (x(12), y(1, 2.5)), (x(12), spine - 4))
    point("bay", (x(29.5), y(1, 8.5)), (x(26), y(1, 8.5)))
    measure("depth", (x(36), y(1, 5)), (x(38), y(1, 0)), (x(38), y(1, 10)))
    measure("width", (x(20), y(1, 9.1)), (x(14), y(1, 8.2)), (x(26), y(1, 8.2)))
    measure(
        "distance along the spine,\ncentre to centre: 15", (x(12.5), y(2, 3)), (x(5), y(2, 1.2)), (x(20), y(2, 1.2))
    )
    point("flexibility 20%: a width\nof 10 may be 8 to 12", (x(15), y(2, 8)), (x(26), y(2, 8)))
    return figure


def main() -> None:
    plant = multibay.read(EXAMPLE / "plant.yaml")
    present, _ = multibay.read_layout(EXAMPLE / "present.csv", plant)
    plan = Plan.of_record(multibay.solve(plant, baseline=present), plant)
    assert plan
    capped = [multibay.solve(plant, baseline=present, max_moves=cap) for cap in range(len(plan.movers) + 1)]
    figures = {
        "concepts": concepts(),
        "example": layout_sheet(plan).figure(),
        "example-saving": comparison_sheet(plan).figure(),
        "example-curve": curve_figure(points_of(capped, plant)),
    }
    for name, figure in figures.items():
        figure.savefig(HERE / f"{name}.png", dpi=130)


if __name__ == "__main__":
    main()
