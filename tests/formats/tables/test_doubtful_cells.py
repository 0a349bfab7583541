import pytest

from multibay import InputError
from tests.formats.plants import flows_of, workbook
from tests.formats.shop import AREAS, DEPARTMENTS, FLOWS, PAIRS, listing, pairs, pasted, question, read_shop

ROUTES = "product,volume,route,{}\nP,{},Stores > Cutting,{}\nP,{},Stores > Painting,{}\nQ,7,Stores > Packing,\n"
EACH, COUNTS = (120, 30, 75, 110, 80), (1, 3, 2, 1, 1)


def split(cutting, painting):
    return {("Stores", "Cutting"): cutting, ("Stores", "Painting"): painting, ("Stores", "Packing"): 7}


@pytest.mark.parametrize(("head", "one", "other"), [("share", "80%", "20%"), ("Split", 0.8, 0.2), ("%", 80, 20)])
def test_routes_divide_a_volume_by_their_shares(tmp_path, head, one, other):
    assert flows_of(read_shop(tmp_path, flows=ROUTES.format(head, 50, one, 50, other))) == split(40, 10)


def test_volumes_that_differ_are_divided_already(tmp_path):
    assert flows_of(read_shop(tmp_path, flows=ROUTES.format("share", 40, "80%", 10, "20%"))) == split(40, 10)


@pytest.mark.parametrize(
    ("cells", "answer", "flows"),
    [
        (("note", "main", "backup"), 0, (25, 25)),
        (("share", "80%", "30%"), 1, (50, 50)),
        (("Osuus", "80%", "20%"), 0, (40, 10)),
    ],
)
def test_a_repeated_volume_is_a_question(tmp_path, cells, answer, flows):
    asked = question(tmp_path, flows=ROUTES.format(cells[0], 50, cells[1], 50, cells[2]))
    assert flows_of(pasted(tmp_path, asked, answer)) == split(*flows)


def test_shares_in_a_table_of_steps_are_no_sampling(tmp_path):
    steps = "product,volume,step,department,share\nP,50,1,Stores,80%\nP,50,2,Cutting,80%\n"
    steps += "P,50,1,Stores,20%\nP,50,2,Painting,20%\nQ,7,1,Stores,\nQ,7,2,Packing,\n"
    asked = question(tmp_path, flows=steps, keys=("", "repeats: separate"))
    assert flows_of(pasted(tmp_path, asked, 0)) == split(40, 10)


def test_number_off_counts_machines(tmp_path):
    assert read_shop(tmp_path, listing("Department,Area per machine (m²),No. off", EACH, COUNTS)).areas == AREAS


@pytest.mark.parametrize("head", ["No.", "#", "Nr", "Machine no", "Min", "Kpl"])
def test_any_small_numbers_may_count_machines(tmp_path, head):
    asked = question(tmp_path, listing(f"Department,Area per machine (m²),{head}", EACH, COUNTS))
    assert pasted(tmp_path, asked, 0).areas == AREAS


@pytest.mark.parametrize("empty", ["none", "N/A", "0", "nein", "-", "#N/A", "?"])
def test_placeholders_are_no_rules(tmp_path, empty):
    cells = (empty, "Welding", empty, empty, empty)
    plant = read_shop(
        tmp_path, listing("Department,Area,Together with,Apart,Min width", AREAS, cells, *[[empty] * 5] * 2)
    )
    assert list(map(str, plant.rules)) == ["Cutting and Welding together in one bay"]


@pytest.mark.parametrize(
    "tags",
    [("Pakcing", "Pakcing", None, None, None), ("G", "G", "Painting", None, None), ("oui", "oui", "ei", "ei", "ei")],
)
def test_a_doubtful_tag_is_a_question(tmp_path, tags):
    asked = question(tmp_path, listing("Department,Area,Together with", AREAS, tags))
    assert not pasted(tmp_path, asked, 1).rules
    if "Painting" not in tags:
        assert pasted(tmp_path, asked, 0).rules[0].departments == ("Stores", "Cutting")


@pytest.mark.parametrize(("head", "cell"), [("Can move?", "no"), ("Max width", 12), ("Position fixe", 6)])
def test_columns_like_rules_get_a_warning(tmp_path, head, cell):
    plant = read_shop(tmp_path, listing(f"Department,Area,{head}", AREAS, (cell, None, None, None, None)))
    assert plant.areas == AREAS
    assert any(head in note and "NOT applied" in note for note in plant.notes)


@pytest.mark.parametrize("title", ["Move costs", "Pillars", "Site"])
@pytest.mark.parametrize(
    "rows", [[["department", "move cost"], ["Stores", 500]], [["from", "to", "side"], [12, 14, 1]]]
)
def test_sheets_like_rules_get_a_warning(tmp_path, title, rows):
    plant = read_shop(tmp_path, workbook({"Areas": DEPARTMENTS, "Flows": PAIRS, title: rows}), None)
    assert any(title in note and "NOT applied" in note for note in plant.notes)


@pytest.mark.parametrize("periods", [("day", "week"), ("per month", "Daily"), ("pcs/h", "pcs/d")])
def test_amounts_for_different_periods_are_not_added(tmp_path, periods):
    flows = pairs("From,To,Trips,Period", FLOWS.values(), periods * 3)
    with pytest.raises(InputError, match="different periods"):
        read_shop(tmp_path, flows=flows)
    assert flows_of(read_shop(tmp_path, flows=flows, keys=("", "ignore: Period"))) == FLOWS


@pytest.mark.parametrize("periods", [("week", "weekly"), ("Week 1", "Week 2")])
def test_amounts_for_one_period_are_added(tmp_path, periods):
    assert flows_of(read_shop(tmp_path, flows=pairs("From,To,Trips,Period", FLOWS.values(), periods * 3))) == FLOWS
