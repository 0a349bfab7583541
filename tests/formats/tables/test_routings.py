import pytest

from multibay import InputError
from multibay.problem.replicas import Replicas
from tests.formats.plants import flows_of
from tests.formats.shop import pasted, question, read_shop

SHOP = "department,area\nSaw,60\nLathe 1,30\nLathe 2,90\nDrill,50\nWash,70\n"
BY_AREA = {("Saw", "Lathe 1"): 10, ("Saw", "Lathe 2"): 30, ("Lathe 1", "Wash"): 10, ("Lathe 2", "Wash"): 30}
STEPS, LONG = "Product,Volume,Step 1,Step 2,Step 3\nP,40,Saw,{},Wash\n", "Part,Op,Dept,Qty\nP,1,Saw,40\n{}P,3,Wash,40\n"


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"Product,Volume,Route\nP,40,{route}\n"
            for route in (
                "Saw > Lathe 1 or Lathe 2 > Wash",
                "Saw > Lathe 1/Lathe 2 > Wash",
                "Saw - (Lathe 1 | Lathe 2) - Wash",
                "Saw-Lathe 1 oder Lathe 2-Wash",
                "Saw → Lathe 1/2 → Wash",
            )
        ),
        STEPS.format("Lathe 1/Lathe 2"),
        STEPS.format("Lathe 1 또는 Lathe 2"),
        LONG.format("P,2,Lathe 1 / Lathe 2,40\n"),
        "Tuote,Määrä,Vaihe 1,Vaihe 2,Vaihe 3\nP,40,Saw,Lathe 1/Lathe 2,Wash\n",
    ],
)
def test_alternatives_with_one_way_in_and_out_take_their_shares(tmp_path, content):
    plant = read_shop(tmp_path, SHOP, content)
    assert (flows_of(plant), plant.features) == (BY_AREA, set())


def test_alternatives_that_leave_a_choice_are_replicas(tmp_path):
    routes = "Product,Volume,Route\nP,40,Saw > Lathe 1 or Lathe 2 > Wash\nQ,8,Drill > Lathe 2/Lathe 1\n"
    plant = read_shop(tmp_path, SHOP, routes)
    assert plant.replicas == (Replicas("Lathe 1 or Lathe 2", ("Lathe 1", "Lathe 2")),)
    assert (plant.flows, plant.group_flows) == ((), ((0, 5, 40), (3, 5, 8), (5, 4, 40)))
    declared = read_shop(tmp_path, SHOP, routes, "replicas: {Turning: {Lathe 2: 1, Lathe 1: 1}}")
    assert (declared.flow_ends[5:], declared.group_flows) == (("Turning",), plant.group_flows)


def test_percents_beside_alternatives_are_their_shares(tmp_path):
    assert flows_of(read_shop(tmp_path, SHOP, STEPS.format("Lathe 1 (75%) / Lathe 2 (25%)")))["Saw", "Lathe 1"] == 30


def test_a_route_of_strokes_alone_is_a_sequence(tmp_path):
    plant = read_shop(tmp_path, SHOP, "Product,Volume,Route\nP,4,Saw/Drill/Wash\n")
    assert flows_of(plant) == {("Saw", "Drill"): 4, ("Drill", "Wash"): 4}


@pytest.mark.parametrize(
    "content", [STEPS.format('"Lathe 1, Lathe 2"'), LONG.format("P,2,Lathe 1,40\nP,2,Lathe 2,40\n")]
)
def test_two_departments_in_one_step_are_a_question(tmp_path, content):
    asked = question(tmp_path, SHOP, content)
    assert "alternative" in asked.doubt
    assert flows_of(pasted(tmp_path, asked, 0)) == BY_AREA


@pytest.mark.parametrize("step", ["Lathe 1 vai Lathe 2", "Lathe 1 or Lahte 2"])
def test_a_step_with_departments_in_it_is_never_advised_to_be_skipped(tmp_path, step):
    with pytest.raises(InputError, match="alternative departments") as refusal:
        read_shop(tmp_path, SHOP, f"Product,Volume,Route\nP,40,Saw > {step} > Wash\n")
    assert "skip" not in str(refusal.value)


@pytest.mark.parametrize("heads", ["Product,Volume,Step 1,Step 10,Step 2", "Tuote,Määrä,Vaihe 1,Vaihe 10,Vaihe 2"])
def test_steps_run_in_the_order_of_their_numbers(tmp_path, heads):
    plant = read_shop(tmp_path, SHOP, f"{heads}\nP,4,Saw,Wash,Drill\n")
    assert flows_of(plant) == {("Saw", "Drill"): 4, ("Drill", "Wash"): 4}


def test_rows_of_steps_that_were_sorted_as_text_run_in_the_order_of_their_numbers(tmp_path):
    places = {1: "Saw", 10: "Wash"}
    rows = "".join(f"P,4,{step},{places.get(step, 'Drill')}\n" for step in sorted(range(1, 11), key=str))
    plant = read_shop(tmp_path, SHOP, "Product,Volume,Vaihe,Department\n" + rows)
    assert flows_of(plant) == {("Saw", "Drill"): 4, ("Drill", "Wash"): 4}


def test_a_step_that_is_added_after_the_description_is_not_lost(tmp_path):
    with pytest.raises(InputError, match=r"cell E1.*add it to `steps`"):
        read_shop(tmp_path, SHOP, STEPS.format("Drill"), keys=("", "columns: {steps: [Step 1, Step 2]}"))


@pytest.mark.parametrize(
    "rows",
    [
        "P,3,Saw P,3,Drill P,3,Wash Q,2,Saw Q,2,Wash P,3,Saw P,3,Wash",
        "P,3,Saw P,3,Drill P,3,Wash P,3,Saw P,3,Wash Q,2,Saw Q,2,Wash",
        "P,3,Saw ,,Drill ,,Wash P,3,Saw ,,Wash Q,2,Saw ,,Wash",
    ],
)
@pytest.mark.parametrize("heads", ["Product,Volume,Department", "Tuote,Määrä,Paikka"])
def test_a_product_that_is_listed_twice_is_a_question(tmp_path, heads, rows):
    asked = question(tmp_path, SHOP, "\n".join([heads, *rows.split()]))
    separate, shared, joined = (flows_of(pasted(tmp_path, asked, number)) for number in range(3))
    assert separate == {("Saw", "Drill"): 3, ("Drill", "Wash"): 3, ("Saw", "Wash"): 5}
    assert (shared["Saw", "Wash"], joined["Wash", "Saw"]) == (3.5, 3)


def test_steps_that_alternate_with_another_products_are_one_route(tmp_path):
    plant = read_shop(tmp_path, SHOP, "Product,Volume,Department\nP,3,Saw\nQ,2,Drill\nP,3,Wash\nQ,2,Wash\n")
    assert flows_of(plant) == {("Saw", "Wash"): 3, ("Drill", "Wash"): 2}
