"""Headers in Finnish and Hungarian are ones that the vocabulary lacks, so the cells alone must decide."""

import pytest

import multibay
from multibay import InputError
from multibay.formats.tables.question import Question
from tests.formats.plants import flows_of
from tests.formats.shop import AREAS, DEPARTMENTS, FLOWS, NAMES, chart, listing, pasted, question, read_shop, text

LENGTHS, WIDTHS, HEIGHTS = (15, 10, 12.5, 11, 16), (8, 9, 12, 10, 5), (8, 4, 6, 5, 4)
COUNTS, EACH = (4, 6, 5, 2, 8), (30, 15, 30, 55, 10)
PARTS = (40, 55, 95, 60, 35), (50, 15, 20, 25, 30), (30, 20, 35, 25, 15)


def times(column, factor):
    return [round(value * factor, 2) for value in column]


def product(*columns):
    return [one * other for one, other in zip(*columns, strict=True)]


CLEAR = {
    "least area": listing("Department,Min area,Headroom", AREAS, HEIGHTS),
    "least and greatest": listing("Department,Max area,Min area", times(AREAS, 1.5), AREAS),
    "least, in other words": listing("Tila,Min. ala,Korkeus", AREAS, HEIGHTS),
    "a size class": listing("Department,Size,Planned floor area", (2, 1, 3, 2, 1), AREAS),
    "a size class, unknown area": listing("Department,Size,Ala", (2, 1, 3, 2, 1), AREAS),
    "by its unit": listing("Tila,Teho (kW),Ala (m²),Korkeus (m)", times(AREAS[::-1], 1.1), AREAS, HEIGHTS),
    "a rate for each square metre": listing("Tila,Kuorma (kg/m2),Ala (m2)", AREAS[::-1], AREAS),
    "by the floor": listing("Tila,Korkeus,Ala,Hinta", HEIGHTS, AREAS, (9000, 7000, 1200, 800, 4000)),
    "parts and total": listing("Department,Equipment area,Buffer,Aisles,Total", *PARTS, AREAS),
    "a row and a column called Total": [
        *listing("Department,Koneet (m2),Buffer,Aisles,Total", *PARTS, AREAS),
        ["Total", *map(sum, PARTS), 550],
    ],
    "sides with a total": [
        *listing("Tila,Length,Leveys (m),Power (kW)", LENGTHS, WIDTHS, COUNTS),
        ["Kaikki", 64.5, 44, 25],
    ],
    "parts and total, unknown": listing("Tila,Koneet,Puskuri,Käytävät,Kaikki", *PARTS, AREAS),
    "parts with units": listing("Tila,Kaikki (m2),Koneet (m2),Puskuri (m2),Käytävät (m2)", AREAS, *PARTS),
    "parts, German": listing("Bereich,Maschinenfläche,Puffer,Wege,Bedarf", *PARTS, AREAS),
    "each, count and total": listing("Work centre,Area per machine,Machines,Total area", EACH, COUNTS, AREAS),
    "each, count and total, unknown": listing("Tila,Yksi (m2),Koneita,Kaikki", EACH, COUNTS, AREAS),
    "each, count and total, no units": listing("Tila,Yksi,Koneita,Kaikki", EACH, COUNTS, AREAS),
    "each and count": listing("Work centre,Qty,Area each (m2)", COUNTS, EACH),
    "each and count, Korean": listing("공정,대수,대당 면적", COUNTS, EACH),
    "area times rent": listing(
        "Department,Area,Rate,Total", AREAS, (9, 12, 7, 9, 11), product(AREAS, (9, 12, 7, 9, 11))
    ),
    "area times height": listing("Tila,Ala (m2),Korkeus,Tilavuus", AREAS, HEIGHTS, product(AREAS, HEIGHTS)),
    "length and width": listing("Department,Length (m),Width (m),Height (m)", LENGTHS, WIDTHS, HEIGHTS),
    "width and depth": listing("Bereich,Breite,Tiefe,Mitarbeiter", LENGTHS, WIDTHS, COUNTS),
    "two lengths, unknown": listing("Tila,Pituus [m],Leveys [m]", LENGTHS, WIDTHS),
    "sides and their product": listing("Tila,Pituus,Leveys,Ala", LENGTHS, WIDTHS, AREAS),
    "millimetres": listing("Department,L (mm),W (mm)", times(LENGTHS, 1000), times(WIDTHS, 1000)),
    "least length and width": listing("Department,Min length,Min width", LENGTHS, WIDTHS),
    "in one cell": listing("Department,Size", [f"{a} x {b}" for a, b in zip(LENGTHS, WIDTHS, strict=True)]),
    "machines' sides and count": listing("Machine,Length,Width,Qty", times(EACH, 0.2), [5] * 5, COUNTS),
    "units in the cells": listing(
        "Department,Length,Width", [f"{a} m" for a in LENGTHS], [f"{b}00 cm" for b in WIDTHS]
    ),
    "wide brackets": listing("Department,L\uff08m\uff09,W\uff08m\uff09", LENGTHS, WIDTHS),
    "least, in brackets": listing("Department,Area (min),Korkeus", AREAS, HEIGHTS),
    "an allowance": listing("Department,Equipment area,Aisles %,Total", times(AREAS, 0.8), [25] * 5, AREAS),
    "rules are no sides": listing("Tila,Ala,Min width,Min depth", AREAS, WIDTHS, HEIGHTS),
    "two units": listing("Department,Area (ft2),Area (m2)", times(AREAS, 10.7639), AREAS),
    "a plain area beside a count": listing("Department,Machines,Area", (2, 1, 3, 2, 2), AREAS),
    "names that the flows use": [
        ["Tunnus", "Tila", "Ala"],
        *([f"T{i}", *row] for i, row in enumerate(DEPARTMENTS[1:])),
    ],
}


@pytest.mark.parametrize("table", CLEAR.values(), ids=CLEAR)
def test_clear_evidence_is_read(tmp_path, table):
    plant = read_shop(tmp_path, table)
    assert (plant.departments, plant.areas, flows_of(plant)) == (NAMES, AREAS, FLOWS)


SPLIT = {
    "one machine or all": listing("Work centre,Number of machines,Machine area (m2)", COUNTS, EACH),
    "one machine or all, unknown": listing("Tila,Koneita,Koneen ala (m2)", COUNTS, EACH),
    "a list of machines": listing("Makine,Adet,Alan (m2)", COUNTS, EACH),
    "no units either": listing("Tila,Koneita,Koneen ala", COUNTS, EACH),
    "sides, unknown": listing("Tila,Pituus,Leveys", LENGTHS, WIDTHS),
    "parts with no total": listing("Department,Equipment area,Buffer,Aisles", *PARTS),
    "parts with units and no total": listing("Tila,Koneet (m2),Puskuri (m2),Käytävät (m2)", *PARTS),
    "today and tomorrow": listing("Department,Area,Planned area", times(AREAS, 0.8), AREAS),
    "needed and available": listing(
        "Department,Area,Spare,Available", AREAS, PARTS[1], map(sum, zip(AREAS, PARTS[1], strict=True))
    ),
    "two that could fill the floor": listing("Tila,Nyt,Tarve", PARTS[0], AREAS),
    "the sides of something else": listing("Tila,Length,Width,Ala", (2.5, 3, 4, 2, 2), (1.5, 2, 2, 1, 1), AREAS),
    "zones called areas": listing("Department,Area,Neliöt", (1, 1, 2, 2, 3), AREAS),
}


@pytest.mark.parametrize("table", SPLIT.values(), ids=SPLIT)
def test_split_evidence_is_a_question_with_the_right_line_in_it(tmp_path, table):
    asked = question(tmp_path, table)
    right = [
        number for number, preview in enumerate(asked.previews) if "Stores 120, Cutting 90, Welding 150" in preview
    ]
    assert pasted(tmp_path, asked, right[0]).areas == AREAS


def test_a_hint_never_offers_the_area_of_one_machine_alone(tmp_path):
    asked = question(tmp_path, listing("Work centre,Area per machine,Koneita", EACH, COUNTS))
    assert all("count" in choice.columns for choice in asked.choices)


def test_a_plant_too_large_for_its_floor_is_not_read_from_another_column(tmp_path):
    large = times(AREAS, 3)
    assert read_shop(tmp_path, listing("Department,Area,Teho", large, AREAS)).areas == tuple(large)
    question(tmp_path, listing("Tila,Ala,Teho", large, AREAS))


def test_areas_are_converted_to_the_unit_of_the_floor(tmp_path):
    plant = read_shop(tmp_path, listing("Department,Area (sq ft)", times(AREAS, 10)), more="units: {length: m}")
    assert plant.areas == pytest.approx([area * 10 * 0.3048**2 for area in AREAS])
    assert "times 0.092903" in plant.notes[0]


@pytest.mark.parametrize(
    "rows",
    [
        [*DEPARTMENTS, ["Mindösszesen", 550]],
        [*DEPARTMENTS, ["Mindösszesen", 551]],
        [DEPARTMENTS[0], ["Koko tehdas", 550], *DEPARTMENTS[1:]],
        [*DEPARTMENTS[:3], ["Halli A", 210], *DEPARTMENTS[3:], ["Halli B", 340], ["Kaikki", 550]],
        [*DEPARTMENTS[:3], ["Halli A", 210], *DEPARTMENTS[3:], ["Halli B", 340]],
    ],
)
def test_totals_in_unknown_words_are_known_by_their_sums(tmp_path, rows):
    plant = read_shop(tmp_path, rows)
    assert plant.departments == NAMES
    assert "left out as a total" in plant.notes[0]


def test_a_chart_may_have_the_same_unknown_total(tmp_path):
    rows = chart()
    rows = [[*row, sum(cell for cell in row if isinstance(cell, int))] for row in rows]
    rows[0][-1] = "Kaikki"
    rows.append(["Kaikki", *(sum(row[c] for row in rows if isinstance(row[c], int)) for c in range(1, 7))])
    for departments in (DEPARTMENTS, [*DEPARTMENTS, ["Kaikki", 550]]):
        plant = read_shop(tmp_path, departments, rows)
        assert (plant.departments, flows_of(plant)) == (NAMES, FLOWS)


def test_a_department_with_flows_stays_though_its_area_is_a_sum(tmp_path):
    rows = listing("Department,Area", (10, 20, 30, 40, 100))
    assert read_shop(tmp_path, rows).areas == (10, 20, 30, 40, 100)


def test_a_lone_sum_in_the_middle_may_be_chance_and_is_named(tmp_path):
    plant = read_shop(tmp_path, [*DEPARTMENTS[:3], ["Muut", 210], *DEPARTMENTS[3:]])
    assert "Muut" in plant.departments
    assert "'Muut' has the area of other rows together" in " ".join(plant.notes)


def test_a_total_that_has_gone_stale_is_a_question(tmp_path):
    asked = question(tmp_path, [*DEPARTMENTS, ["Kaikki", 520]])
    assert pasted(tmp_path, asked, 0).departments == NAMES
    assert pasted(tmp_path, asked, 1).departments == (*NAMES, "Kaikki")


def test_points_that_may_mark_thousands(tmp_path):
    large = "floor: {length: 150, depth: 60, sides: 2}"
    table = listing("Department,Area", ("1.200", 800, "2.500", 950, "1.100"))
    with pytest.raises(InputError, match=r"cell C2: a flow is ambiguous: 1.200"):
        read_shop(tmp_path, flows="from,to,trips\nStores,Cutting,1.200\nCutting,Welding,800\n")
    assert flows_of(read_shop(tmp_path, flows="from,to,trips\nStores,Cutting,1.125\nCutting,Welding,8\n")) == {
        ("Stores", "Cutting"): 1.125,
        ("Cutting", "Welding"): 8,
    }
    small = read_shop(tmp_path, text(table).replace("800", "80").replace("950", "95"))
    assert (small.areas[0], small.notes[0]) == (1.2, "a.csv: 1.100 is read as 1.1.")
    (tmp_path / "a.csv").write_text(text(table))
    path = tmp_path / "plant.yaml"
    path.write_text(large + "\n" + path.read_text().partition("\n")[2])
    with pytest.raises(Question) as asked:
        multibay.read(path)
    assert pasted(tmp_path, asked.value, 1).areas == (1200, 800, 2500, 950, 1100)
