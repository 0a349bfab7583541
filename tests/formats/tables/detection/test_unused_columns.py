"""What a table holds beside the columns that are read either belongs to the reading, or is asked or warned about."""

import re

import pytest

from multibay import InputError
from tests.formats.plants import flows_of, workbook
from tests.formats.shop import (
    AREAS,
    DEPARTMENTS,
    FLOWS,
    NAMES,
    PAIRS,
    chart,
    listing,
    pairs,
    pasted,
    question,
    read_shop,
)

COUNTS, EACH, FEW = (4, 6, 5, 2, 8), (30, 15, 30, 55, 10), (2, 1, 3, 1, 2)
FOR_FEW, OLD = (60, 90, 50, 110, 40), (100, 80, 150, 90, 60)
LENGTHS, WIDTHS = (15, 10, 12.5, 11, 16), (8, 9, 12, 10, 5)
TRIPS, SIZES, MASSES = [*FLOWS.values()], (20, 50, 10, 25, 40, 12), (5200, 900, 2100, 700, 8800, 1500)
PIECES = [trips * size for trips, size in zip(TRIPS, SIZES, strict=True)]


def warnings(plant):
    return " ".join(note for note in plant.notes if "warning" in note)


def heeded(folder, plant):
    """The plant once the line of its warning is in the instance file."""
    line = re.search("write `(.*?)`", warnings(plant))[1]
    return pasted(folder, Exception(f"\n{line}"), 0)


def answers(folder, asked):
    return [pasted(folder, asked, i) for i, preview in enumerate(asked.previews) if preview.startswith("reads")]


READ = {
    "for each of the thing counted": listing("Dept,Benches,Area per bench", COUNTS, EACH),
    "the same in Finnish": listing("Tila,Kpl,m2/kpl", COUNTS, EACH),
    "for each department": listing("Dept,Teho,Area per department", (20, 31, 17, 9, 40), AREAS),
    "a stroke before the unit": listing("Dept,Area / m2,Workers", AREAS, COUNTS),
    "a stroke before a length": listing("Tila,Pituus / m,Leveys / m", LENGTHS, WIDTHS),
    "a size beside a part": listing("Dept,Size,Office area", AREAS, WIDTHS),
    "a size beside a limit": listing("Dept,Size,Max area", AREAS, [area + 20 for area in AREAS]),
    "required, with an allowance": listing("Dept,Machine area,Allowance %,Required", OLD, (20, 12, 0, 22, 33), AREAS),
    "each, count, aisles and total": listing(
        "Dept,Area per machine,Machines,Aisle area,Total", [n - 2 for n in EACH], COUNTS, [2 * n for n in COUNTS], AREAS
    ),
    "with a height": listing("Dept,Size (LxWxH)", [f"{a} x {b} x 6" for a, b in zip(LENGTHS, WIDTHS, strict=True)]),
    "a row of units": [
        ["Dept", "Length", "Width"],
        [None, "cm", "cm"],
        *listing(",,", [100 * n for n in LENGTHS], [100 * n for n in WIDTHS])[1:],
    ],
    "two rows of headers": [
        ["Dept", "Dimensions", None, "Staff"],
        [None, "Length", "Width", None],
        *listing(",,,", LENGTHS, WIDTHS, COUNTS)[1:],
    ],
    "across": [*zip(*listing("Dept,Length,Width", LENGTHS, WIDTHS), strict=True)],
    "one word for two subtotals": [*DEPARTMENTS[:3], ["Kokku", 210], *DEPARTMENTS[3:], ["Kokku", 340]],
}


@pytest.mark.parametrize("table", READ.values(), ids=READ)
def test_areas_that_are_clear(tmp_path, table):
    plant = read_shop(tmp_path, table)
    assert (plant.departments, plant.areas, warnings(plant)) == (NAMES, AREAS, "")


ASKED = {
    "for each of something": listing("Dept,# of M/C,Area / M/C", FEW, FOR_FEW),
    "headers with one stem": listing("Stanowisko,Liczba maszyn,Powierzchnia maszyny", FEW, FOR_FEW),
    "kinds of machines": listing("Machine,Count,Area", FEW, FOR_FEW),
    "one machine's sides": listing("Dept,Length,Width,Area,Qty", [n / 5 for n in FOR_FEW], [5] * 5, FOR_FEW, FEW),
    "a planned count": listing("Dept,Area per machine,Machines,Planned", EACH, FEW, COUNTS),
    "a later area": listing("Dept,Area,Area 2027", OLD, AREAS),
    "with aisles": listing("Dept,Area,Area incl. aisles", OLD, AREAS),
    "a larger unknown": listing("Reparto,Superficie attuale,Futura", OLD, AREAS),
    "a part beside the sides": listing("Dept,Length,Width,of which office (m2)", LENGTHS, WIDTHS, COUNTS),
    "a side and a depth": listing("Dept,Frontage,Depth", LENGTHS, WIDTHS),
    "parts": listing("Dept,Process area,WIP,Access", [n - 30 for n in AREAS], [20] * 5, [10] * 5),
    "figures below the total": [*DEPARTMENTS, ["Total", 550], ["Building", 1440], ["Free", 890]],
    "a mean": [*DEPARTMENTS, ["Average", 110]],
    "subtotals on top": [DEPARTMENTS[0], ["Halli A", 210], *DEPARTMENTS[1:3], ["Halli B", 340], *DEPARTMENTS[3:]],
}


@pytest.mark.parametrize("table", ASKED.values(), ids=ASKED)
def test_areas_in_doubt_are_a_question(tmp_path, table):
    assert pasted(tmp_path, question(tmp_path, table), 0).areas == AREAS


def test_a_figure_below_an_unknown_total_is_a_question(tmp_path):
    asked = question(tmp_path, [*DEPARTMENTS, ["Kokku", 550], ["Saadaval", 1440]])
    assert pasted(tmp_path, asked, 0).areas == AREAS


def test_the_area_of_aisles_is_never_offered_as_the_whole(tmp_path):
    with pytest.raises(InputError, match=r"cell B1.*Add a column 'Total area'"):
        read_shop(tmp_path, listing("Dept,Area per machine,Machines,Aisle area", EACH, COUNTS, WIDTHS))


@pytest.mark.parametrize(
    ("heads", "own", "other"),
    [("Dept,Area,Qty", FOR_FEW, FEW), ("Dept,Area,To-be", OLD, AREAS), ("Dept,Area,Aisles", OLD, (20, 10, 0, 20, 20))],
)
def test_a_plain_area_stands_and_a_warning_has_the_other_reading(tmp_path, heads, own, other):
    plant = read_shop(tmp_path, listing(heads, own, other))
    assert plant.areas == own
    assert heeded(tmp_path, plant).areas == AREAS
    assert not warnings(
        read_shop(tmp_path, keys=(f"ignore: [{heads.split(',')[-1]}]", ""), departments=listing(heads, own, other))
    )


AMOUNTS = {
    "weight": pairs("From,To,Forklift runs,Weight", TRIPS, MASSES),
    "money": pairs("From,To,Runs,Value (EUR)", TRIPS, MASSES),
    "one piece's weight": pairs("From,To,Times per day,Unit weight", TRIPS, MASSES),
    "a later year": pairs("From,To,Trips,Trips 2027", SIZES, TRIPS),
    "the way back": pairs("From,To,Trips,Return trips", [n - 2 for n in TRIPS], [2] * 6),
    "a carrier": pairs("From,To,Demand,Handling unit qty", PIECES, SIZES),
    "a load": pairs("From,To,Qty,Load", PIECES, SIZES),
}


@pytest.mark.parametrize("table", AMOUNTS.values(), ids=AMOUNTS)
def test_amounts_in_doubt_are_a_question(tmp_path, table):
    assert FLOWS in map(flows_of, answers(tmp_path, question(tmp_path, flows=table)))


def test_pallets_are_divided_by_the_pallets_of_a_trip(tmp_path):
    assert flows_of(read_shop(tmp_path, flows=pairs("From,To,Pallets,Pallets per trip", PIECES, SIZES))) == FLOWS


def test_pieces_beside_an_unknown_column_have_a_warning(tmp_path):
    plant = read_shop(tmp_path, flows=pairs("From,To,Qty,Lavakoko", [n + 1 for n in PIECES], SIZES))
    assert flows_of(heeded(tmp_path, plant))["Stores", "Cutting"] == 801 / 20


@pytest.mark.parametrize(
    ("heads", "other"),
    [
        ("Trips,Unit", ("kg", "pcs") * 3),
        ("Flow,Cart", (1, 3, 2, 1, 4, 2)),
        ("Volume,Capacity", (17, 90, 33, 41, 12, 70)),
        ("Amount,Batch", range(7001, 7007)),
        ("Value,Aisle", (17, 9, 3, 11, 12, 7)),
    ],
)
def test_a_clear_amount_stands_beside_a_column_that_only_might_bear_on_it(tmp_path, heads, other):
    assert flows_of(read_shop(tmp_path, flows=pairs(f"From,To,{heads}", TRIPS, other))) == FLOWS


def test_a_capacity_that_may_be_that_of_a_load_has_a_warning(tmp_path):
    plant = read_shop(tmp_path, flows=pairs("From,To,Qty,Capacity", [n + 1 for n in PIECES], SIZES))
    assert warnings(plant).count("warning:") == 1
    assert flows_of(heeded(tmp_path, plant))["Stores", "Cutting"] == 801 / 20


def test_the_numbers_of_pallets_are_no_amounts(tmp_path):
    with pytest.raises(InputError, match="no column holds the amount"):
        read_shop(tmp_path, flows=pairs("From,To,Pallet", (7012, 7003, 7250, 7101, 7044, 7009)))


@pytest.mark.parametrize("kinds", [("kg", "pcs"), ("open", "cancelled"), ("Today", "Plan")])
def test_unlike_rows_add_up_only_on_request(tmp_path, kinds):
    table = pairs("From,To,Qty,Kind", TRIPS, kinds * 3)
    with pytest.raises(InputError, match=r"cell D2: column 'Kind'.*ignore: \[Kind\]"):
        read_shop(tmp_path, flows=table)
    assert flows_of(read_shop(tmp_path, flows=table, keys=("", "ignore: [Kind]"))) == FLOWS


def test_years_that_are_added_up_are_named(tmp_path):
    assert "'2025', '2026'" in warnings(read_shop(tmp_path, flows=pairs("From,To,Trips,Year", TRIPS, (2025, 2026) * 3)))


def test_a_sheet_that_lost_only_by_its_title_is_named(tmp_path):
    book = {"Areas 2019": listing("Dept,Area", OLD), "Plan": DEPARTMENTS, "Flows": PAIRS}
    plant = read_shop(tmp_path, workbook(book), None)
    assert (plant.areas, heeded(tmp_path, plant).areas) == (OLD, AREAS)
    book = {"Areas": DEPARTMENTS, "From-to": chart(lambda i, j: j if j == i + 1 else None), "Sheet3": chart()}
    assert flows_of(heeded(tmp_path, read_shop(tmp_path, workbook(book), None))) == FLOWS


@pytest.mark.parametrize(
    ("heads", "columns", "rules"),
    [
        ("fixed at", [(10, 0, 0, 0, 0)], ["place Stores at 10"]),
        ("fixed side", [(0, 2, 0, 0, 0)], ["place Cutting on side 2"]),
        ("zone from,zone to", [[0] * 5, (25, 0, 0, 0, 0)], ["place Stores between 0 and 25"]),
    ],
)
def test_a_zero_in_a_column_of_places_is_no_rule(tmp_path, heads, columns, rules):
    assert list(map(str, read_shop(tmp_path, listing(f"Dept,Area,{heads}", AREAS, *columns)).rules)) == rules


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Fixed position", (1, 0, 0, 1, 0)),
        ("Fixed position", ["yes", *["no"] * 4]),
        ("Huom", ["ei Painting viereen", *[None] * 4]),
    ],
)
def test_cells_that_read_like_rules_have_a_warning(tmp_path, head, cells):
    plant = read_shop(tmp_path, listing(f"Dept,Area,{head}", AREAS, cells))
    assert not plant.rules
    assert head in warnings(plant)
