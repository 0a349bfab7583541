import pytest

from multibay import InputError
from tests.formats.plants import flows_of, put, workbook
from tests.formats.shop import DEPARTMENTS, FLOWS, pairs, pasted, question, read_shop

TRIPS, KILOS = list(FLOWS.values()), (5200, 14500, 21000, 650, 900, 3100)
SIZES, METRES = (10, 25, 4, 100, 12, 50), (14, 31, 17, 52, 16, 19)
PIECES = [trips * size for trips, size in zip(TRIPS, SIZES, strict=True)]
DAY = (30, 5, 20, 7, 11, 25)
NIGHT = [trips - day for trips, day in zip(TRIPS, DAY, strict=True)]
TRAVEL = [trips * metres for trips, metres in zip(TRIPS, METRES, strict=True)]

CLEAR = {
    "pieces per load": pairs("From,To,Quantity,Pieces per pallet", PIECES, SIZES),
    "German": pairs("Von,Nach,Menge,Stück/Behälter", PIECES, SIZES),
    "trips already": pairs("From,To,Pallets,Pieces per pallet", TRIPS, SIZES),
    "pieces, size and trips": pairs("From,To,Quantity,Load size,Forklift trips", PIECES, SIZES, TRIPS),
    "by weight": pairs("From,To,Weight (kg),kg per trip", PIECES, SIZES),
    "shifts and their total": pairs("From,To,Day trips,Night,Total", DAY, NIGHT, TRIPS),
    "unknown parts and total": pairs("Mistä,Mihin,Päivä,Yö,Kaikki", DAY, NIGHT, TRIPS),
    "trips, distance and travel": pairs("Mistä,Mihin,Kuormia,Matka (m),Työ", TRIPS, METRES, TRAVEL),
    "a cost for each trip": pairs("From,To,Volume,Cost per trip", TRIPS, SIZES),
    "the weight of a graph": pairs("From,To,Weight,Ref", TRIPS, SIZES),
    "a total in unknown words": [*pairs("From,To,Trips", TRIPS), ["Kaikki", None, 170]],
}


@pytest.mark.parametrize("table", CLEAR.values(), ids=CLEAR)
def test_clear_evidence_is_read(tmp_path, table):
    assert flows_of(read_shop(tmp_path, flows=table)) == FLOWS


SPLIT = {
    "weight or trips": pairs("From,To,Weight (kg),Forklift trips", KILOS, TRIPS),
    "weight or unknown": pairs("From,To,Weight (kg),Kuormia", KILOS, TRIPS),
    "all unknown": pairs("Mistä,Mihin,Paino (kg),Kuormia", KILOS, TRIPS),
    "pieces or trips": pairs("From,To,Quantity,Forklift trips", KILOS, TRIPS),
    "a lot may be a load": pairs("From,To,Quantity,Lot size", PIECES, SIZES),
    "so many for each of something": pairs("From,To,Quantity,Kpl/lava", PIECES, SIZES),
    "an unknown divisor": pairs("From,To,Quantity,Lavalla", PIECES, SIZES),
    "two unknown, one a divisor": pairs("Mistä,Mihin,Määrä,Lavalla", PIECES, SIZES),
    "months": pairs("From,To,Jan,Feb", DAY, NIGHT),
}


@pytest.mark.parametrize("table", SPLIT.values(), ids=SPLIT)
def test_split_evidence_is_a_question_with_the_right_line_in_it(tmp_path, table):
    asked = question(tmp_path, flows=table)
    right = next(number for number, preview in enumerate(asked.previews) if preview.endswith(" 170 in all"))
    assert flows_of(pasted(tmp_path, asked, right)) == FLOWS


def test_a_lot_size_that_is_the_same_for_all_is_named(tmp_path):
    plant = read_shop(tmp_path, flows=pairs("From,To,Quantity,Lot size", TRIPS, [5] * 6))
    assert flows_of(plant) == FLOWS
    assert "`columns: {per_load: Lot size}`" in " ".join(plant.notes)


ROUTES = [["Product", "Route"], ["Frame", "Stores > Cutting > Welding"], ["Clip", "Stores > Packing"]]
ORDERS = [["Order", "Product", "Quantity"], ["W-1", "Frame", 12], ["W-2", "Clip", 5], ["W-3", "frame", 18]]
ORDERED = {("Stores", "Cutting"): 30, ("Cutting", "Welding"): 30, ("Stores", "Packing"): 5}


@pytest.mark.parametrize(
    "volumes",
    [
        "Order,Product,Quantity\nW-1,Frame,12\nW-2,Clip,5\nW-3,frame,18\nTotal,,35\n",
        "Tilaus,Tuote,Määrä\n1001,Frame,12\n1002,Clip,5\n1003,Frame,18\n",
        "Päivä,Asiakas,Tuote,Määrä\n2024-03-01,Oy,Frame,12\n2024-03-01,Ab,Clip,5\n2024-03-02,Oy,Frame,18\n",
        "Product,Demand,Pieces per pallet\nFrame,120,4\nClip,500,100\n",
    ],
)
def test_volumes_from_orders_and_in_loads(tmp_path, volumes):
    put(tmp_path / "v.csv", volumes)
    assert flows_of(read_shop(tmp_path, flows=ROUTES, keys=("", "volumes: v.csv"))) == ORDERED


def test_volumes_are_found_on_another_sheet(tmp_path):
    book = workbook({"A": DEPARTMENTS, "B": [*ROUTES, ["Spare", "Stores > Painting"]], "C": ORDERS})
    plant = read_shop(tmp_path, book, None)
    assert flows_of(plant) == ORDERED
    assert "no order, so no flow, for 'Spare'." in " ".join(plant.notes)


def test_repeats_that_are_no_orders_and_misspelt_products_are_not_passed_over(tmp_path):
    put(tmp_path / "v.csv", "Product,Year,Volume\nFrame,2023,12\nClip,2023,5\nFrame,2024,18\n")
    asked = question(tmp_path, flows=ROUTES, keys=("", "volumes: v.csv"))
    assert flows_of(pasted(tmp_path, asked, 0)) == ORDERED
    put(tmp_path / "v.csv", "Order,Product,Quantity\nW-1,Frame,12\nW-2,Clips,5\n")
    with pytest.raises(InputError, match="Did you mean 'Clips'"):
        read_shop(tmp_path, flows=ROUTES, keys=("", "volumes: v.csv"))


def test_a_load_may_change_along_the_route(tmp_path):
    rows = "Part,Op,Dept,Qty,Parts per load\nP,10,Stores,600,100\nP,20,Cutting,600,20\n"
    rows += "P,30,Welding,600,\nP,40,Packing,600,\n"
    expected = {("Stores", "Cutting"): 6, ("Cutting", "Welding"): 30, ("Welding", "Packing"): 30}
    assert flows_of(read_shop(tmp_path, flows=rows)) == expected
