import pytest

from multibay import InputError
from tests.formats.plants import flows_of, put, workbook
from tests.formats.shop import AREAS, DEPARTMENTS, FLOWS, PAIRS, listing, pasted, question, read_shop

COLUMNS = """Department,Area (m2),Side,Fixed at,Between,Together,Apart from,Min distance,Min width (mm),Move cost
Stores,120,left,6,,,,,,
Cutting,90,,,12-36,Welding,,,,500
Welding,150,,,,Cutting,Painting; Packing,12,9000,0
Painting,110,2,,,,,,,"1,200"
Packing,80,,,,,,,,
"""
TABLE = [
    ["Rule", "Departments", "Apart from", "Side", "At", "From", "To", "Distance", "Min width", "Why"],
    ["place", "Stores", None, 1, 6, None, None, None, None, "the door"],
    ["Place", "Cutting", None, None, None, 12, 36],
    ["together", "Cutting + welding"],
    ["apart", "Welding", "Painting; Packing", None, None, None, None, 12],
    ["size", "Welding", None, None, None, None, None, None, 9],
    ["place", "Painting", None, 2],
]
RULES = {
    "place Stores on side 1 at 6",
    "place Cutting between 12 and 36",
    "Cutting and Welding together in one bay",
    "Welding at least 12 from Painting and Packing",
    "Welding at least 9 wide",
    "place Painting on side 2",
}


def rules_of(plant):
    return {
        str(rule).replace("Painting and Packing at least 12 from Welding", max(RULES, key=len)) for rule in plant.rules
    }


def test_rules_and_prices_as_columns(tmp_path):
    plant = read_shop(tmp_path, COLUMNS)
    assert (plant.areas, rules_of(plant), len(plant.rules)) == (AREAS, RULES, 6)
    assert plant.move_costs == (None, 500, 0, 1200, None)


def test_a_tag_puts_departments_together(tmp_path):
    plant = read_shop(tmp_path, listing("Department,Area,Together", AREAS, (1, None, 2, 2, 1)))
    assert [rule.departments for rule in plant.rules] == [("Stores", "Packing"), ("Welding", "Painting")]


@pytest.mark.parametrize("where", ["sheet", "below", "named", "among others"])
def test_a_table_of_rules(tmp_path, where):
    put(tmp_path / "rules.xlsx", workbook({"A": TABLE}))
    arguments = {
        "sheet": (workbook({"A": DEPARTMENTS, "B": PAIRS, "C": TABLE}), None),
        "below": ([*DEPARTMENTS, [], *TABLE],),
        "named": (DEPARTMENTS, PAIRS, "rules: rules.xlsx"),
        "among others": (DEPARTMENTS, PAIRS, "rules: [{file: rules.xlsx, sheet: A}, {place: [Painting], side: 2}]"),
    }
    plant = read_shop(tmp_path, *arguments[where])
    assert (rules_of(plant), flows_of(plant)) == (RULES, FLOWS)


def test_blocked_stretches_and_groups_in_one_cell(tmp_path):
    put(
        tmp_path / "r.csv",
        "rule;departments;from;to\nblocked;;30,5;34\napart;Stores, Cutting | Packing\napart;Welding, Painting\n",
    )
    assert [rule.entry() for rule in read_shop(tmp_path, more="rules: r.csv").rules] == [
        {"blocked": [30.5, 34]},
        {"apart": [["Stores", "Cutting"], ["Packing"]]},
        {"apart": [["Welding"], ["Painting"]]},
    ]


def test_a_side_for_every_department_may_be_only_where_it_stands(tmp_path):
    sides = (1, 1, 2, 2, 1)
    asked = question(tmp_path, listing("Department,Area,Side", AREAS, sides))
    assert [len(pasted(tmp_path, asked, number).rules) for number in (0, 1)] == [5, 0]
    plant = read_shop(tmp_path, listing("Department,Area,Side,Bay", AREAS, sides, (1, 2, 1, 2, 3)))
    assert not plant.rules
    assert "present layout and no rule" in plant.notes[0]


@pytest.mark.parametrize(
    ("departments", "ignore"),
    [
        (listing("Department,Area,Fixed?", AREAS, ("yes", None, None, None, None)), '"Fixed?"'),
        (listing("Department,Area,Erillään", AREAS, (None, None, "Painting", None, None)), "Erillään"),
        (workbook({"Areas": DEPARTMENTS, "Constraints": [["Keep the paint away from the welders"]]}), "Constraints"),
    ],
    ids=["a header", "names in the cells", "a sheet"],
)
def test_what_looks_like_rules_is_never_passed_over_in_silence(tmp_path, departments, ignore):
    assert "NOT applied" in " ".join(read_shop(tmp_path, departments).notes)
    assert "NOT applied" not in " ".join(read_shop(tmp_path, departments, keys=(f"ignore: [{ignore}]", "")).notes)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("left", "door", "cell C2: the side must be 1 or 2"),
        ("12-36", "near the door", "cell E3"),
        ("12-36", "36-12", "line 3.*lesser position"),
        ("36,Welding", "36,Weldng", "cell F3.*Did you mean 'Welding'"),
        ("; Packing", "; Pakcing", "cell G4.*Did you mean 'Packing'"),
        ("Painting; Packing", "", "line 4.*no department to be apart from"),
        (",500", ",dear", "cell J3.*finite number"),
    ],
)
def test_faults_in_columns(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"a.csv.*{message}"):
        read_shop(tmp_path, COLUMNS.replace(old, new))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*TABLE, ["togehter", "Stores; Packing"]], "cell A8.*Did you mean 'together'"),
        ([*TABLE, ["together", "Stores; Packing", None, 1]], "cell A8.*has no key 'side'"),
        ([*TABLE, ["blocked", "Stores"]], "cell A8.*no departments"),
        ([["Rule", "Departments", "Value"], ["place", "Stores", 1]], "cell C1.*no column 'Value'"),
    ],
)
def test_faults_in_a_table(tmp_path, rows, message):
    with pytest.raises(InputError, match=f"sheet 'Rules'.*{message}"):
        read_shop(tmp_path, workbook({"Areas": DEPARTMENTS, "Rules": rows}))
