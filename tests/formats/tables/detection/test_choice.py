"""Several sheets, and several tables on one."""

import pytest

from multibay import InputError
from tests.formats.plants import flows_of, workbook
from tests.formats.shop import (
    AREAS,
    DEPARTMENTS,
    FLOWS,
    MOVES,
    NAMES,
    PAIRS,
    beside,
    chart,
    listing,
    pairs,
    pasted,
    question,
    read_shop,
)

PLACES = (0, 14, 31, 47, 66)
DISTANCES = chart(lambda i, j: abs(PLACES[i] - PLACES[j]))
HALF = chart(lambda i, j: abs(PLACES[i] - PLACES[j]) if i < j else None)
VEHICLES = [["Vehicle", "In use", "Payload (kg)"], ["Forklift", 2, 1500], ["Hand truck", 5, 300]]
FOREIGN = listing("Tila,Ala", AREAS), pairs("Mistä,Mihin,Kuormia", FLOWS.values())
MATRIX = [[FLOWS.get((one, other), 0) for other in NAMES] for one in NAMES]
GAP = [[]]

SHEETS = {
    "below": DEPARTMENTS + GAP + PAIRS,
    "above, with titles": [["Moves"], *PAIRS, [], ["Rooms"], [], *DEPARTMENTS],
    "beside": beside(DEPARTMENTS, PAIRS),
    "beside a chart of the same height": beside(DEPARTMENTS, chart()),
    "a chart, then the areas": beside(chart(corner="From/To"), DEPARTMENTS),
    "unknown words, below": FOREIGN[0] + GAP + FOREIGN[1],
    "unknown words, beside": beside(*FOREIGN),
    "four tables": beside(DEPARTMENTS + GAP + VEHICLES, [["Distances"], *DISTANCES, [], ["Trips"], *chart()]),
    "untitled distances": DEPARTMENTS + GAP + DISTANCES + GAP + chart(),
    "vehicles beside the chart": DEPARTMENTS + GAP + beside(chart(), VEHICLES),
    "vehicles beside the areas": beside(DEPARTMENTS, VEHICLES) + GAP + PAIRS,
    "facts below the chart": DEPARTMENTS + GAP + chart() + GAP + [["Forklifts", 2], ["Shifts", 3]],
    "a matrix below": DEPARTMENTS + GAP + [["Trips"]] + MATRIX,
    "gaps inside tables": [*([a, None, b] for a, b in DEPARTMENTS), [], *PAIRS[:4], [], *PAIRS[4:]],
}


@pytest.mark.parametrize("rows", SHEETS.values(), ids=SHEETS)
def test_tables_may_share_a_sheet(tmp_path, rows):
    plant = read_shop(tmp_path, rows, None)
    assert (plant.departments, plant.areas, flows_of(plant)) == (NAMES, AREAS, FLOWS)


BOOKS = {
    "titled": {"From-to distances": DISTANCES, "Trips": chart()},
    "untitled": {"Taulukko1": DISTANCES, "Taulukko2": chart()},
    "the likelier title misleads": {"From-to": DISTANCES, "Taulukko2": chart()},
    "half a chart of distances": {"Chart": HALF, "Taulukko2": PAIRS},
    "one-way distances in metres": {"Chart": chart(lambda i, j: 5 * i + j, "(m)"), "Taulukko2": chart()},
    "costs": {"Chart": [["Cost per trip"], *chart(lambda i, j: 5 * i + j)], "Taulukko2": chart()},
    "a list of distances": {"From-to": pairs("From,To,Distance", range(1, 7)), "Taulukko2": chart()},
    "ratings too": {"Chart": chart(lambda i, j: "AEIOU"[(i + j) % 5]), "Taulukko2": chart()},
    "the same flows twice": {"List": PAIRS, "Pivot": chart()},
    "a list of machines": {"Machines": [["Machine", "Footprint"], ["Saw 1", 4], ["Saw 2", 6]], "Trips": PAIRS},
}


@pytest.mark.parametrize("sheets", BOOKS.values(), ids=BOOKS)
def test_the_right_sheets_are_taken_and_the_rest_is_named(tmp_path, sheets):
    plant = read_shop(tmp_path, workbook({**sheets, "Taulukko3": FOREIGN[0]}), None)
    assert (plant.areas, flows_of(plant)) == (AREAS, FLOWS)
    assert "a.csv: not used: sheet" in plant.notes[-1]


@pytest.mark.parametrize("rows", [DISTANCES, [["Distance (m)"], *HALF]])
def test_distances_alone_are_not_taken_for_flows_unless_the_file_says_so(tmp_path, rows):
    with pytest.raises(InputError, match=r"look like distances.*shape: chart"):
        read_shop(tmp_path, flows=rows)
    assert flows_of(read_shop(tmp_path, flows=rows, keys=("", "shape: chart")))["Stores", "Cutting"] == 14


def test_a_title_does_not_decide_for_a_chart_that_has_every_pair(tmp_path):
    question(tmp_path, flows=workbook({"From-to": chart(lambda i, j: 5 * i + j), "Kuormat": chart()}))


def test_two_charts_on_a_sheet_are_a_question(tmp_path):
    asked = question(tmp_path, flows=[["2023"], *chart(lambda i, j: i or None), [], ["2024"], *chart()])
    assert flows_of(pasted(tmp_path, asked, 1)) == FLOWS


def test_the_other_half_of_a_list_is_not_dropped(tmp_path):
    halves = beside(DEPARTMENTS, [DEPARTMENTS[0], ["Office", 30], ["Canteen", 40]])
    assert "join them in one table" in str(question(tmp_path, halves))


def test_a_range_is_read_strictly_and_what_it_leaves_out_is_named(tmp_path):
    plant = read_shop(tmp_path, [*DEPARTMENTS, ["Office", 30]], keys=("range: A1:B6", ""))
    assert plant.departments == NAMES
    assert "a.csv: not used, below the range: rows 7 to 7." in plant.notes
    with pytest.raises(InputError, match="line 3: range must be"):
        read_shop(tmp_path, keys=("range: B6:A1", ""))


@pytest.mark.parametrize(
    "rows",
    [
        MATRIX,
        [["Trips a week"], *MATRIX],
        [NAMES[::-1], *(row[::-1] for row in MATRIX[::-1])],
        [[name, *row] for name, row in zip(NAMES, MATRIX, strict=True)],
        [[None, *range(5)], *([i, *row] for i, row in enumerate(MATRIX))],
        [["-" if i == j else cell or None for j, cell in enumerate(row)] for i, row in enumerate(MATRIX)],
        "".join("".join(f"{cell:4}" for cell in row) + " \n" for row in MATRIX),
    ],
    ids=["bare", "titled", "names on top", "names on the left", "counted from 0", "blanks", "spaces"],
)
def test_a_matrix_needs_no_labels(tmp_path, rows):
    assert read_shop(tmp_path, flows=rows).flows == tuple(MOVES)


def test_a_matrix_of_another_size_is_refused(tmp_path):
    for keys, message in (("", "no labels and 5 rows"), ("shape: matrix", "4 by 4, for 5 departments")):
        with pytest.raises(InputError, match=message):
            read_shop(tmp_path, flows=[row[:4] for row in MATRIX[:4]], keys=("", keys))


def test_numbers_that_could_be_labels(tmp_path):
    numbered = [[number, area] for number, area in enumerate(AREAS[:4], 1)]
    bare = "0,3,1,4\n4,0,6,2\n3,5,0,7\n1,2,8,0\n"
    assert flows_of(read_shop(tmp_path, numbered, bare))["1", "2"] == 3
    asked = question(tmp_path, numbered, "0,1,2,3\n1,0,6,0\n2,5,0,7\n3,2,0,0\n")
    assert [flows_of(pasted(tmp_path, asked, number))["1", "2"] for number in (0, 1)] == [6, 1]
