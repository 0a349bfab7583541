"""A shop of five departments on a floor that it fills by two fifths, and ways to answer a question about its files."""

import pytest

import multibay
from multibay.formats.tables.question import Question
from tests.formats.plants import put

NAMES = ("Stores", "Cutting", "Welding", "Painting", "Packing")
AREAS = (120, 90, 150, 110, 80)
MOVES = [(0, 1, 40), (0, 2, 12), (1, 2, 35), (1, 4, 8), (2, 3, 30), (3, 4, 45)]
FLOWS = {(NAMES[i], NAMES[j]): amount for i, j, amount in MOVES}
FLOOR = "floor: {length: 36, depth: 20, sides: 2}\nbays: {width: 12}\n"


def text(rows):
    return "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)


def listing(heads, *columns):
    return [heads.split(","), *map(list, zip(NAMES, *columns, strict=True))]


def pairs(heads, *columns):
    return [heads.split(","), *([*pair, *rest] for pair, *rest in zip(FLOWS, *columns, strict=True))]


def chart(value=lambda i, j: FLOWS.get((NAMES[i], NAMES[j])), corner=None):
    return [
        [corner, *NAMES],
        *([name, *("-" if i == j else value(i, j) for j in range(5))] for i, name in enumerate(NAMES)),
    ]


def beside(left, right):
    width, height = max(map(len, left)) + 1, max(len(left), len(right))
    left, right = ([*rows, *[[]] * (height - len(rows))] for rows in (left, right))
    return [[*one, *[None] * (width - len(one)), *other] for one, other in zip(left, right, strict=True)]


DEPARTMENTS, PAIRS = listing("Department,Area", AREAS), pairs("From,To,Trips", FLOWS.values())


def read_shop(folder, departments=DEPARTMENTS, flows=PAIRS, more="", keys=("", "")):
    """Each table is rows, text or bytes. With `flows` None, the departments' file holds both."""
    for name, content in (("a.csv", departments), ("b.csv", flows)):
        if content is not None:
            put(folder / name, text(content) if isinstance(content, list) else content)
    files = f"departments: {{file: a.csv, {keys[0]}}}\nflows: {{file: {'b' if flows else 'a'}.csv, {keys[1]}}}\n"
    return multibay.read(put(folder / "plant.yaml", FLOOR + files + more))


def question(folder, *tables, **keys):
    with pytest.raises(Question) as asked:
        read_shop(folder, *tables, **keys)
    return asked.value


def pasted(folder, asked, number):
    """The plant once a line that the question prints is in the instance file."""
    line = [line.strip() for line in str(asked).splitlines()[1:] if not line.strip().startswith("#")][number]
    path, key = folder / "plant.yaml", line.partition(":")[0]
    lines = [line if old.startswith(f"{key}:") else old for old in path.read_text().splitlines()]
    return multibay.read(put(path, "\n".join(lines)))
