import pytest

from multibay import Bay, InputError, Instance, Layout
from multibay.formats.layout import read_baseline, read_layout
from multibay.formats.tables.assignment import assignment_csv
from tests.formats.plants import put

PLANT = Instance("p", 36, 20, 2, 12, 12, ("Stores", "Cutting", "Lathe 2"), (120, 90, 150), ((0, 1, 4), (1, 2, 3)))
OWN = "department,side,bay,start,width,flexibility,label\n"


def baseline(folder, content, name="present.csv"):
    return read_baseline(put(folder / name, content), PLANT, 0)


def labels(layout):
    return {bay.label: bay.departments for bay in layout.bays}


def test_departments_may_be_new_or_gone(tmp_path):
    layout, notes = baseline(tmp_path, "department,side,bay\nLathe 1,1,B07\nstores,1,B08\nCutting,2,C1\n")
    assert labels(layout) == {"B07": ("Lathe 1",), "B08": ("Stores",), "C1": ("Cutting",)}
    assert layout.side(1)[1].centre == layout.side(2)[0].centre
    assert "new: 'Lathe 2'" in notes[-2]
    assert "gone: 'Lathe 1'" in notes[-1]


@pytest.mark.parametrize("slip", ["Cuting", "Cutting shop", "Ctutign"])
def test_a_likely_misspelling_is_a_question(tmp_path, slip):
    with pytest.raises(InputError, match=r"cell A3.*Did you mean 'Cutting'"):
        baseline(tmp_path, f"department,side,bay\nStores,1,1\n{slip},1,2\n")
    with pytest.raises(InputError, match="Did you mean 'Cutting'"):
        baseline(tmp_path, f"bays: [{{side: 1, start: 0, width: 12, departments: [Stores, {slip}]}}]", "x.yaml")
    assert "gone" in baseline(tmp_path, f"department,side,bay\nStores,1,1\n{slip} (gone),1,2\n")[1][-1]


@pytest.mark.parametrize(("rows", "message"), [("X,1,1", "unknown department"), ("Stores,1,1\nStores,1,2", "repeated")])
def test_another_plant_or_a_repeat_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        baseline(tmp_path, "department,side,bay\n" + rows)


def test_plain_numbers_are_no_labels(tmp_path):
    assert set(labels(baseline(tmp_path, "department,side,bay\nStores,1,1\nCutting,2,1\n")[0])) == {None}
    assert set(labels(baseline(tmp_path, "department,side,bay\nStores,1,7\nCutting,2,8\n")[0])) == {"7", "8"}


def test_labels_read_back_and_stay_with_their_bays(tmp_path):
    layout = Layout((Bay(1, 0, 12, ("Stores", "Cutting"), "B09"), Bay(1, 12, 12, ("Lathe 2",), "007")))
    assert labels(baseline(tmp_path, assignment_csv(layout))[0]) == labels(layout)
    moved = OWN + "Stores,1,1,0,12,0,B09\nCutting,1,2,0,12,0,B09\nLathe 2,1,2,12,12,0,007\n"
    assert labels(baseline(tmp_path, moved)[0]) == {"B09": ("Stores",), "007": ("Cutting", "Lathe 2")}
    document = "bays: [{side: 1, start: 0, width: 12, departments: [Stores], label: 007}]"
    assert labels(baseline(tmp_path, document, "x.yaml")[0]) == {"007": ("Stores",)}


@pytest.mark.parametrize("rows", ["Cutting,1,1,0,12,0,B2\nLathe 2,1,2,12,12,0,B2", "Cutting,1,2,12,12,0,B1"])
def test_a_move_by_label_alone_is_not_passed_over(tmp_path, rows):
    with pytest.raises(InputError, match="change its side and bay"):
        baseline(tmp_path, f"{OWN}Stores,1,1,0,12,0,B1\n{rows}\n")


def test_a_changed_area_is_reported_with_both_values(tmp_path, caplog):
    table = "department,side,bay,area\nStores,1,1,120\nCutting,1,2,213.25\nLathe 2,2,1,150\n"
    said = "the area of 'Cutting' is 213.25 here and 90 in the plant."
    assert said in baseline(tmp_path, table)[1][-1]
    read_layout(tmp_path / "present.csv", PLANT)
    assert said in caplog.text
