import json
from dataclasses import asdict, replace

import pytest

from multibay import Bay, InputError, Layout, Record, check, read_record
from multibay.formats.layout import read_baseline, read_layout
from multibay.formats.record import write_record
from multibay.formats.tables.assignment import assignment_csv
from tests.formats.plants import put, workbook
from tests.oracle import FOUR, placed_cost

BEST = Layout((Bay(1, 1.5, 7.0, ("D",)), Bay(1, 8.5, 10.0, ("C", "B")), Bay(2, 0.0, 10.0, ("A",))))
RECORD = Record(instance="four", flexibility=30, method="exact", status="optimal", stop_reason="proved", layout=BEST)
EXPORT = "department,side,bay,position,start,width,flexibility\n"


def read(tmp_path, content, name="layout.csv", flexibility=None, instance=FOUR):
    return read_layout(put(tmp_path / name, content), instance, flexibility)


def test_a_record_brings_its_flexibility_unless_one_is_given(tmp_path):
    assert read(tmp_path, RECORD.model_dump_json(), "run.json") == (BEST, 30)
    assert read(tmp_path, RECORD.model_dump_json(), "run.json", 0) == (BEST, 0)


@pytest.mark.parametrize("data", [asdict(BEST), {"layout": asdict(BEST)}, asdict(BEST)["bays"]])
def test_bare_layouts(tmp_path, data):
    assert read(tmp_path, json.dumps(data), "layout") == (BEST, 0)


def test_a_table_with_positions_is_taken_as_it_is(tmp_path):
    assert read(tmp_path, assignment_csv(BEST)) == (BEST, 0)
    untidy = "Plan\n\nBay;Side;Name;Order;Start (m);Width (m)\n2;a;b;2;;\n2;A;c;1;8,5;10\n1;B;a;1;0;10\n1;A;d;1;1,5;7\n"
    assert read(tmp_path, untidy) == (BEST, 0)


def test_the_assignment_sheet_wins(tmp_path):
    rows = [line.split(",") for line in assignment_csv(BEST).split()]
    assert read(tmp_path, workbook({"Old": rows[:2], "Assignment": rows}), "layout.xlsx")[0] == BEST


def test_a_table_without_positions_is_placed_as_a_linear_program_would(tmp_path, caplog):
    layout, _ = read(tmp_path, "department,side,bay\nC,1,A10\nB,1,A10\nD,1,A2\nA,2,B1\n", flexibility=30)
    assert [bay.departments for bay in layout.side(1)] == [("D",), ("C", "B")]
    best = placed_cost(FOUR.with_flexibility(30), (((3,), (2, 1)), ((0,),)))
    assert check(FOUR, layout, 30).cost == pytest.approx(best)
    assert "no positions" in caplog.text


@pytest.mark.parametrize(
    ("rows", "rule"),
    [
        ("A,1,1 B,1,1 C,1,2 D,2,1", "capacity"),
        ("A,1,1 B,1,2 C,1,3 D,2,1", "floor"),
        ("A,1,1 B,1,2 C,1,2 D,3,1", "side"),
        ("A,1,1 B,1,2 C,1,2", "missing"),
        ("A,1,1 B,1,2 C,1,2 D,2,1 B,2,1", "repeated"),
    ],
)
def test_a_table_that_breaks_a_rule_reaches_the_checker(tmp_path, rows, rule):
    layout, _ = read(tmp_path, "department,side,bay\n" + rows.replace(" ", "\n"))
    assert [violation.rule for violation in check(FOUR, layout).violations] == [rule]


def test_a_moved_row_leaves_the_bays_where_they_were(tmp_path, caplog):
    rows = "B,1,1,2,10,10,0\nD,1,1,1,0,10,0\nC,1,2,1,10,10,0\nA,2,1,1,3,10,0\n"
    layout, _ = read(tmp_path, EXPORT + rows)
    assert layout.bays == (Bay(1, 0, 10, ("D", "B")), Bay(1, 10, 10, ("C",)), Bay(2, 3, 10, ("A",)))
    assert "stay where they were" in caplog.text


@pytest.mark.parametrize(
    ("rows", "sides"),
    [
        ("D,1,1,1,1.5,7 C,1,2,1,8.5,10 B,1,1,2,8.5,10 A,2,1,1,0,10", [["DB", "C"], ["A"]]),  # a bay must grow
        ("D,1,2,1,1.5,7 C,1,1,1,8.5,10 B,1,1,2,8.5,10 A,2,1,1,0,10", [["CB", "D"], ["A"]]),  # two bays swap
        ("D,2,2,1,1.5,7 C,1,2,1,8.5,10 B,1,2,2,8.5,10 A,2,1,1,0,10", [["CB"], ["A", "D"]]),  # a new bay
    ],
)
def test_side_and_bay_overrule_stale_positions(tmp_path, caplog, rows, sides):
    layout, flexibility = read(tmp_path, EXPORT + "".join(f"{row},30\n" for row in rows.split()))
    assert check(FOUR, layout, flexibility).valid
    assert [["".join(bay.departments) for bay in layout.side(side)] for side in (1, 2)] == sides
    assert "Side and bay decide" in caplog.text


def test_overlapping_positions_in_a_table_of_ones_own_are_not_mended(tmp_path):
    layout, _ = read(tmp_path, assignment_csv(BEST).replace("8.5", "5"))
    assert [violation.rule for violation in check(FOUR, layout, 30).violations] == ["overlap"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("x.csv", "department,side,bay\nAa,1,1\n", "cell A2.*Did you mean 'A'"),
        ("x.csv", "department,side,bay\nA,up there,1\n", "cell B2.*1 or 2"),
        ("x.csv", "department,side,bay\nA,1,\n", "cell C2.*missing"),
        ("x.csv", "department,bay\nA,1\n", "no column holds the side"),
        ("x.csv", "department,area\nA,1\n", "found no layout"),
        ("x.csv", EXPORT + "A,1,1,1,0,10,0.1\n", "cell G2.*write 10"),
        ("x.csv", EXPORT + "A,1,1,1,nan,10,0\n", "cell E2.*finite"),
        ("x.json", json.dumps(asdict(BEST)).replace("1.5", "NaN"), "start must be a finite"),
        ("x.json", json.dumps(asdict(BEST)).replace("width", "widht"), "Did you mean 'width'"),
        ("x.json", json.dumps(asdict(BEST))[:-9], "not valid"),
        ("x.json", '{"format": 2, "plan": []}', "format 2"),
        ("x.json", '{"format": 1, "layout": null}', "holds no layout"),
        ("x.yaml", "floor: {}\nbays: {}", "an instance, not a layout"),
    ],
)
def test_faults_in_layouts(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(tmp_path, content, name)


def test_a_record_reads_back(tmp_path):
    record = RECORD.model_copy(update={"plant": replace(FOUR, notes=("a",)), "trace": [(0.1, 9.0, None)]})
    write_record(record, tmp_path / "run.json")
    assert read_record(tmp_path / "run.json") == record


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format":1', '"format":2', "format 2.*Upgrade"),
        ('"seed":1', '"seed":1,"seed":2', "'seed' is repeated"),
        ('"seed":1', '"seed":"x"', "key seed"),
        ('"seed":1', '"seed":' + "9" * 5000, "key seed.*finite"),
        ('"start":1.5', '"start":NaN', "key layout.*finite"),
        ('"details":{}', '"details":' + "[" * 99 + "]" * 99, "nesting"),
        ('"details":{}', '"details":' + "[" * 99_999, "nesting"),
        ('"details":{}', r'"details":{"\ud800":1}', "spells no character"),
        ("}]}", "", "line 1, column"),
    ],
    ids=lambda text: text[:20],
)
def test_faults_in_records(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"run.json.*{message}"):
        read_record(put(tmp_path / "run.json", RECORD.model_dump_json().replace(old, new)))


def test_the_order_of_bays_that_are_named_by_words_is_stated(tmp_path, caplog):
    read(tmp_path, "department,side,bay\nD,좌,West\nB,좌,East\nC,좌,East\nA,우,West\n")
    assert "as first listed: West (side 1), East (side 1), West (side 2)" in caplog.text


LABELLED = "department,side,bay,start,width,bay label,flexibility\n"
PRESENT = {"A": "1,1,0,10,N1", "B": "1,2,20,10,N2", "C": "1,3,40,10,N3", "D": "2,1,40,10,S1"}
NO_POSITIONS = "department,side,bay\nA,1,1\nB,1,2\nC,1,3\nD,2,1\n"


def chain(*rules):
    flows = ((0, 1, 90.0), (1, 2, 90.0), (2, 3, 30.0))
    sizes = {"length": 60.0, "depth": 10.0, "min_width": 10.0, "max_width": 10.0}
    return replace(FOUR, areas=(40.0, 60.0, 30.0, 50.0), flows=flows, rules=rules, **sizes)


def edited(**rows):
    return LABELLED + "".join(f"{name},{row},0\n" for name, row in (PRESENT | rows).items())


@pytest.mark.parametrize(
    ("rule", "cost", "broken", "is_shifted"),
    [
        ({"apart": [["A"], ["B"]], "distance": 30}, 1800, ["apart"], False),
        ({"place": ["A"], "side": 2}, 1800, ["place"], False),
        ({"blocked": [50, 60]}, 1800, [], False),
        ({"blocked": [10, 40], "side": 1}, 4500, [], True),
    ],
)
def test_only_facts_of_the_floor_shift_a_baseline_and_a_note_says_so(tmp_path, rule, cost, broken, is_shifted):
    plant = chain(rule)
    layout, notes = read_baseline(put(tmp_path / "present.csv", NO_POSITIONS), plant)
    assert check(chain(), layout).cost == cost
    assert [violation.rule for violation in check(plant, layout).violations] == broken
    assert ("`start` and `width`" in notes[0]) == is_shifted


def test_a_layout_to_check_is_placed_under_all_rules(tmp_path):
    plant = chain({"apart": [["A"], ["B"]], "distance": 30})
    assert check(plant, read(tmp_path, NO_POSITIONS, instance=plant)[0]).cost == 3600


@pytest.mark.parametrize(
    ("name", "row", "start"),
    [("C", "2,2,40,10,N3", 50), ("C", "2,0.5,40,10,N3", 20), ("B", "2,2,20,10,N2", 50), ("A", "1,2,0,10,N1", 20)],
)
def test_one_edit_moves_one_department(tmp_path, name, row, start):
    layout, _ = read(tmp_path, edited(**{name: row}), instance=chain())
    starts = {each: bay.start for bay in layout.bays for each in bay.departments}
    assert starts == {"A": 0, "B": 20, "C": 40, "D": 40, name: start}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ({"C": "1,N2,40,10,N3"}, "side 1, bay 2"),
        ({"C": "1,s1,40,10,N3"}, "side 2, bay 1"),
        ({"B": "1,2,20,10,120", "C": "1,120,40,10,130"}, "side 1, bay 2"),
    ],
)
def test_a_label_in_place_of_a_bays_number_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=f"cell C4.*is a bay's label.*{message}"):
        read(tmp_path, edited(**rows), instance=chain())


def test_a_stale_start_that_partly_overlaps_is_placed_anew_but_a_typed_one_stands(tmp_path):
    layout, _ = read(tmp_path, edited(C="2,2,45,10,N3"), instance=chain())
    assert [(bay.start, bay.departments) for bay in layout.side(2)] == [(40, ("D",)), (50, ("C",))]
    layout, _ = read(tmp_path, edited(C="1,3,25,10,N3"), instance=chain())
    assert [violation.rule for violation in check(chain(), layout).violations] == ["overlap"]


def test_a_bay_keeps_its_label_when_a_row_moves_in(tmp_path):
    layout, _ = read(tmp_path, edited(A="1,3,0,10,N1"), instance=chain())
    assert [(bay.start, bay.label) for bay in layout.side(1)] == [(20, "N2"), (40, "N3")]


def test_a_number_that_is_also_a_label_is_pointed_out_only_after_an_edit(tmp_path, caplog):
    rows = {"A": "1,1,0,10,1", "B": "1,2,20,10,2", "C": "2,1,30,10,3", "D": "2,2,40,10,4"}
    read(tmp_path, edited(**rows), instance=chain())
    assert not caplog.text
    read(tmp_path, edited(**rows | {"B": "2,3,20,10,2"}), instance=chain())
    assert caplog.text.count("If you meant") == 1
    assert "the label 3, write its number, 1" in caplog.text
