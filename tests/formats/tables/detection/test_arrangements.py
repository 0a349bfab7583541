"""Charts and lists that are arranged in less usual ways."""

import pytest

from multibay import InputError
from tests.formats.plants import flows_of
from tests.formats.shop import AREAS, DEPARTMENTS, FLOWS, NAMES, PAIRS, chart, pasted, question, read_shop

MATRIX = [[FLOWS.get((one, other), 0) for other in NAMES] for one in NAMES]
LETTERS = {(0, 1): "A", (1, 2): "E", (2, 3): "I", (3, 4): "O"}
REL = chart(lambda i, j: LETTERS.get((i, j), "U") if i < j else None)
WORDS = {
    "A": "Absolutely necessary",
    "E": "Especially important",
    "I": "Important",
    "O": "Ordinary",
    "U": "Unimportant",
}


def scores(*weights):
    return {(NAMES[i], NAMES[j]): weight for (i, j), weight in zip(LETTERS, weights, strict=True)}


@pytest.mark.parametrize(
    "rows", [DEPARTMENTS + PAIRS, PAIRS + DEPARTMENTS, DEPARTMENTS + chart(), [*DEPARTMENTS, ["Flows"], *chart()]]
)
def test_tables_may_touch(tmp_path, rows):
    plant = read_shop(tmp_path, rows, None)
    assert (plant.areas, flows_of(plant)) == (AREAS, FLOWS)


@pytest.mark.parametrize(
    "rows",
    [
        [[*row[1:], row[0]] for row in chart()],
        [[*row[1:], row[0]] for row in chart(corner="From")],
        [*MATRIX, [], ["Source: ERP"]],
        [[5], *MATRIX],
    ],
)
def test_labels_last_and_remarks_around_a_matrix(tmp_path, rows):
    assert flows_of(read_shop(tmp_path, flows=rows)) == FLOWS


def test_a_matrix_beside_departments_that_are_numbered_in_another_order(tmp_path):
    departments = [["Nro", "Dept", "Area"], *([i + 1, NAMES[i], AREAS[i]] for i in (3, 0, 4, 1, 2))]
    assert flows_of(pasted(tmp_path, question(tmp_path, departments, MATRIX), 0)) == FLOWS


def test_distances_in_one_half_of_a_chart(tmp_path):
    rows = chart(lambda i, j: FLOWS.get((NAMES[i], NAMES[j])) if i < j else 4 * (i * i - j * j))
    with pytest.raises(InputError, match="below the diagonal look like distances"):
        read_shop(tmp_path, flows=rows)


@pytest.mark.parametrize(
    "rows",
    [
        [*REL, [], *WORDS.items(), ["X", "Undesirable"]],
        [[*row[1:], row[0]] for row in REL],
        [["Rel", "One", "Other"], *([letter, NAMES[i], NAMES[j]] for (i, j), letter in LETTERS.items())],
        [["From", "To", "Rel"], *([NAMES[i], NAMES[j], f"{a} - {WORDS[a]}"] for (i, j), a in LETTERS.items())],
    ],
)
def test_closeness_ratings(tmp_path, rows):
    assert flows_of(read_shop(tmp_path, flows=rows)) == scores(4, 3, 2, 1)


def test_a_key_with_other_weights_is_a_question(tmp_path):
    asked = question(tmp_path, flows=[*REL, [], ["Rating", "Weight"], *zip("AEIOU", (16, 8, 4, 2, 0), strict=True)])
    assert flows_of(pasted(tmp_path, asked, 0)) == scores(16, 8, 4, 2)
    assert flows_of(pasted(tmp_path, asked, 1)) == scores(4, 3, 2, 1)
