"""Routings whose steps, order or volumes the headers alone would get wrong."""

from collections import Counter
from itertools import pairwise

import pytest

from tests.formats.plants import flows_of, put, workbook
from tests.formats.shop import DEPARTMENTS, NAMES, pasted, question, read_shop, text

ROUTES = {"Frame": (120, (0, 1, 2, 3, 4)), "Shaft": (80, (0, 2, 1, 4)), "Cover": (45, (0, 3, 2))}
STEPS = [[name, volume, 10 * k, NAMES[i]] for name, (volume, own) in ROUTES.items() for k, i in enumerate(own, 1)]
BARE = [["Product", "Route"], *([name, ">".join(NAMES[i] for i in own)] for name, (_, own) in ROUTES.items())]
ORDERS = [(name, part) for name, (volume, _) in ROUTES.items() for part in (volume - 12, 5, 7)]


def along(*routes):
    flows = Counter()
    for volume, steps in routes:
        for i, j in pairwise(steps):
            flows[NAMES[i], NAMES[j]] += volume
    return dict(flows)


FLOWS = along(*ROUTES.values())


def wide(heads):
    return [heads.split(","), *([name, volume, *(NAMES[i] for i in own)] for name, (volume, own) in ROUTES.items())]


def first_answer(folder, flows):
    return flows_of(pasted(folder, question(folder, flows=flows), 0))


CLEAR = {
    "steps under an unknown header, sorted by machine": [
        ["Product", "Volume", "AVO", "Machine"],
        *sorted(STEPS, key=lambda row: row[3]),
    ],
    "a word after the number": wide("Product,Volume," + ",".join(f"Step {k} (WC)" for k in range(1, 6))),
    "a year in each header": [
        [*row[:2], *[*row, None, None][2:7][::-1]]
        for row in wide("Product,Volume," + ",".join(f"Step_{k}_2026" for k in range(1, 6)))
    ],
    "a move in each row": [
        ["Product", "Volume", "Mistä", "Mihin"],
        *([*row[:2], row[3], below[3]] for row, below in pairwise(STEPS) if row[0] == below[0]),
    ],
}


@pytest.mark.parametrize("table", CLEAR.values(), ids=CLEAR)
def test_clear_routings(tmp_path, table):
    assert flows_of(read_shop(tmp_path, flows=table)) == FLOWS


ASKED = {
    "a start": wide("Product,Volume,Start,Op 1,Op 2,Op 3,Op 4"),
    "an end": wide("Product,Volume,Op 1,Op 2,Op 3,Op 4,End"),
    "the next machine": [
        ["Product", "Volume", "Machine", "Next machine"],
        *([*row[:2], row[3], below[3]] for row, below in pairwise(STEPS) if row[0] == below[0]),
    ],
}


@pytest.mark.parametrize("table", ASKED.values(), ids=ASKED)
def test_a_column_of_departments_is_not_dropped(tmp_path, table):
    assert first_answer(tmp_path, table) == FLOWS


def test_a_pair_may_go_through_a_third_department(tmp_path):
    table = "From,Via,To,Trips\nStores,Cutting,Welding,10\nWelding,,Packing,4\n"
    assert first_answer(tmp_path, table) == along((10, (0, 1, 2)), (4, (2, 4)))


@pytest.mark.parametrize(
    "table",
    [
        "Product,Volume,Step 1,Step 2,Alt 2,Step 3\nA,16,Stores,Cutting,Welding,Packing\n",
        "Product,Volume,Step 1,Step 2a,Step 2b,Step 3\nA,16,Stores,Cutting,Welding,Packing\n",
        "Product,Volume,Op,Machine,Alternative\nA,16,1,Stores,\nA,16,2,Cutting,Welding\nA,16,3,Packing,\n",
        "Product,Volume,AVO,Machine\nA,16,1,Stores\nA,16,2,Cutting\nA,16,2,Welding\nA,16,3,Packing\n",
    ],
)
def test_alternatives_in_a_column_or_a_row_of_their_own(tmp_path, table):
    asked = question(tmp_path, flows=table)
    if "step" in asked.key:
        asked = question(tmp_path, flows=table, keys=("", "columns: {step: AVO}"))
    assert flows_of(pasted(tmp_path, asked, 0)) == along((6, (0, 1, 4)), (10, (0, 2, 4)))


def test_a_second_route_right_after_the_first(tmp_path):
    rows = [[name, volume, place] for name, volume, _, place in STEPS]
    table = [["Product", "Volume", "Machine"], *rows[:5], *(["Frame", 120, NAMES[i]] for i in (0, 2, 4)), *rows[5:]]
    assert first_answer(tmp_path, table) == along(*ROUTES.values(), (120, (0, 2, 4)))


def test_rows_of_a_product_that_are_partly_equal(tmp_path):
    table = "Product,Volume,Route\nA,100,Stores>Cutting\nA,100,Stores>Welding\nA,7,Stores>Packing\n"
    assert first_answer(tmp_path, table) == along((50, (0, 1)), (50, (0, 2)), (7, (0, 4)))


LISTS = {
    "jobs": [["Job", "Part", "Qty"], *([f"J{i}", *own] for i, own in enumerate(ORDERS))],
    "order lines": [["Auftrag", "Artikel", "Menge"], *([f"A-{i // 2}", *own] for i, own in enumerate(ORDERS))],
    "money": [
        ["Order", "Product", "Pcs", "Unit price", "Amount"],
        *([i + 1, name, n, 3 + i // 3, n * (3 + i // 3)] for i, (name, n) in enumerate(ORDERS)),
    ],
    "subtotals": [
        ["Order", "Product", "Qty"],
        *(row for name, (n, _) in ROUTES.items() for row in ([1, name, n - 5], [2, name, 5], ["Subtotal", name, n])),
    ],
}


@pytest.mark.parametrize("orders", LISTS.values(), ids=LISTS)
def test_lists_of_orders(tmp_path, orders):
    put(tmp_path / "v.csv", text(orders))
    assert flows_of(read_shop(tmp_path, flows=BARE, keys=("", "volumes: v.csv"))) == FLOWS


def test_a_base_quantity_does_not_hide_the_orders(tmp_path):
    routings = [[*row, 1 if i else "Base qty"] for i, row in enumerate(BARE)]
    asked = question(tmp_path, workbook({"Areas": DEPARTMENTS, "Routing": routings, "Orders": LISTS["jobs"]}), None)
    assert flows_of(pasted(tmp_path, asked, 0)) == FLOWS
    assert flows_of(pasted(tmp_path, asked, 1))["Stores", "Cutting"] == 1


def test_a_list_of_stock_does_not_hide_the_orders(tmp_path):
    stock = [["Product", "Stock qty"], *([name, 3] for name in ROUTES)]
    book = {"Areas": DEPARTMENTS, "Routing": BARE, "Products": stock, "Sales": LISTS["order lines"]}
    assert flows_of(pasted(tmp_path, question(tmp_path, workbook(book), None), 1)) == FLOWS


def test_sizes_of_loads_on_another_sheet_have_a_warning(tmp_path):
    sizes = [["Product", "Pieces per pallet"], *([name, 10] for name in ROUTES)]
    book = {"Areas": DEPARTMENTS, "Routing": wide("Product,Volume,1,2,3,4,5"), "Packaging": sizes}
    assert "NOT divided by 'Pieces per pallet'" in " ".join(read_shop(tmp_path, workbook(book), None).notes)
