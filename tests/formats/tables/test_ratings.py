import pytest

from multibay import InputError
from tests.formats.shop import read_shop

AREAS = "department,area\nSaw,60\nWeld,30\nPaint,90\nPack,50\n"
UPPER = ",Saw,Weld,Paint,Pack\nSaw,-,A,O,U\nWeld,,-,X,I\nPaint,,,-,E\nPack,,,,-\n"
LIST = "Saw,Weld,A\nSaw,Paint,O\nSaw,Pack,U\nWeld,Paint,X\nWeld,Pack,I\nPaint,Pack,E\n"
SAME = {
    "upper": UPPER,
    "lower, small letters": ",Saw,Weld,Paint\nWeld,a\nPaint,o,x\nPack,u,i,e\n",
    "both halves": ",Saw,Weld,Paint,Pack\nSaw,,A,O,U\nWeld,A,,X,I\nPaint,O,X,,E\nPack,U,I,E,\n",
    "reasons below": ",Saw,Weld,Paint,Pack\nSaw,,A,O,U\nWeld,1,,X,I\nPaint,2,3,,E\nPack,,1,2,\n",
    "reasons beside": UPPER.replace(",A,", ",A/1,").replace("X", "X (3)"),
    "crossed out": ",Saw,Weld,Paint,Pack\nSaw,x,A,O,U\nWeld,x,x,X,I\nPaint,x,x,x,E\nPack,x,x,x,x\n",
    "no labels": "-,A,O,U\n,-,X,I\n,,-,E\n,,,-\n",
    "list": LIST,
    "list with reasons": "From,To,Closeness,Reason\n" + LIST.replace("\n", ",2\n"),
    "list, other words": "Activity 1,Activity 2,Rating\n" + LIST,
    "a legend below": UPPER + "\nCode,Meaning,Score\nA,Absolutely necessary,4\nE,Especially important,3\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_letters_are_weights_and_x_is_a_rule(tmp_path, content):
    plant = read_shop(tmp_path, AREAS, content)
    assert plant.pair_flows == {(0, 1): 4, (0, 2): 1, (1, 3): 2, (2, 3): 3}
    assert [rule.entry() for rule in plant.rules] == [{"apart": [["Weld"], ["Paint"]]}]
    assert "closeness ratings" in " ".join(plant.notes)


def test_the_weights_can_be_changed(tmp_path):
    plant = read_shop(tmp_path, AREAS, UPPER, keys=("", "ratings: {A: 81, E: 27, X: 0}"))
    assert (plant.pair_flows, plant.rules) == ({(0, 1): 81, (0, 2): 1, (1, 3): 2, (2, 3): 27}, ())


@pytest.mark.parametrize("content", [",A,E,I\nA,,E,A\nE,,,I\nI,,,\n", "A,E,E\nA,I,A\nE,I,I\n"])
def test_departments_may_be_called_by_the_same_letters(tmp_path, content):
    assert read_shop(tmp_path, "A,50\nE,60\nI,70\n", content).pair_flows == {(0, 1): 3, (0, 2): 4, (1, 2): 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (UPPER.replace("O,U", "O,B"), "cell E2: a closeness rating must be"),
        (UPPER.replace("O,U", "O,7"), "cell E2: a closeness rating must be"),
        (LIST + "Weld,Saw,E\n", "cell C7.*is E here but A in row 1"),
        (",Saw,Weld,Paint,Pack\nSaw,A,O,U\nWeld,X,I\nPaint,E\n", "upper triangle"),
    ],
)
def test_faults(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_shop(tmp_path, AREAS, content)
