"""Random plants, written in random shapes among misleading columns, give the same plant or a question."""

import random
from collections import Counter
from itertools import pairwise, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import multibay
from multibay.formats.starter import init_from
from multibay.formats.tables.question import Question
from tests.formats.plants import areas_of, flows_of, put, workbook
from tests.formats.shop import beside, text

WORDS = ["Saw", "Lathe", "Mill", "Paint shop", "X-Ray", "Wash", "Pack", "Dock", "Oven", "Press", "절단", "Prüfung"]


def plant_of(rng):
    names = rng.sample(WORDS, rng.randint(4, 9))
    sides = [(rng.randint(6, 20), rng.randint(4, 12)) for _ in names]
    routes = [(rng.sample(names, rng.randint(2, 4)), rng.randint(2, 90)) for _ in range(rng.randint(2, 5))]
    routes.append((rng.sample(names, len(names)), rng.randint(2, 90)))
    return names, sides, routes


def shuffled(rng, first, columns):
    """Rows, from columns that each begin with their header."""
    return list(map(list, zip(*first, *rng.sample(columns, len(columns)), strict=True)))


def departments_table(rng, names, sides):
    def column(heads, values):
        return [rng.choice(heads.split("|")), *values]

    def noise(low, high):
        return [rng.randint(low, high) for _ in names]

    areas, (lengths, widths) = [a * b for a, b in sides], zip(*sides, strict=True)
    buffers = [rng.randint(1, area // 2) for area in areas]
    machines = [area - part for area, part in zip(areas, buffers, strict=True)]
    whole = column("Area|Min area|Fläche|Area (m²)|Ala|Ala (m2)|Planned floor area|면적", areas)
    by_sides = [column("Length|Länge (m)|Pituus (m)", lengths), column("Width|Breite (m)|Leveys (m)", widths)]
    each, counts = column("Area per machine|Footprint|Yksi (m2)", lengths), column("Machines|Qty|Koneita", widths)
    parts = [column("Equipment area|Koneet (m2)|Koneet", machines), column("Buffer|Puskuri", buffers)]
    total = column("Total|Total area|Kaikki", areas)
    columns = rng.choice(
        [[whole], [whole, *by_sides], by_sides, [each, counts], [each, counts, total], [*parts, total]]
    )
    misleading = [
        column("Headroom|Height (m)|Korkeus", noise(3, 9)),
        column("Size|Priority|Luokka", noise(1, 3)),
        column("Staff|Power (kW)|Teho", noise(2, 150)),
        column("Rent|Cost per m2|Vuokra", noise(500, 9000)),
        column("Manager|Note|Vastaava", [rng.choice(["Kim", "Lee", None]) for _ in names]),
    ]
    rows = shuffled(
        rng, [column("Department|Work centre|Tila", names)], columns + rng.sample(misleading, rng.randint(0, 3))
    )
    if rng.random() < 0.4:
        sums = (
            sum(cells) if all(isinstance(cell, int) for cell in cells) else None
            for cells in zip(*rows[1:], strict=True)
        )
        rows.append([rng.choice(["Total", "Toplam", "Kaikki yhdessä"]), *list(sums)[1:]])
    return rows


def flows_table(rng, names, routes, flows):
    def column(heads, values):
        return [rng.choice(heads.split("|")), *values]

    def amounts(values, heads):
        sizes = [6, *(rng.choice([4, 10, 25, 120]) for _ in values[1:])]
        pieces = column("Quantity|Menge", [value * size for value, size in zip(values, sizes, strict=True)])
        misleading = [
            column("Weight (kg)|Paino (kg)", [rng.randint(100, 9000) for _ in values]),
            column("Distance|Matka (m)|Cost per trip", [rng.randint(5, 90) for _ in values]),
        ]
        loads = [pieces, column("Pieces per load|Stück pro Palette|Lot size", sizes)]
        return rng.choice([[column(heads, values)], loads]) + rng.sample(misleading, rng.randint(0, 2))

    shape = rng.choice(["chart", "matrix", "pairs", "route", "steps", "long"])
    if shape == "matrix":
        return [[flows.get((one, other), 0) for other in names] for one in names]
    if shape == "chart":
        across = rng.sample(names, len(names))
        return [[rng.choice([None, "From/To"]), *across], *([a, *(flows.get((a, b)) for b in across)] for a in names)]
    if shape == "pairs":
        heads = rng.choice([("From", "To"), ("Mistä", "Mihin")])
        ends = [[head, *own] for head, own in zip(heads, zip(*flows, strict=True), strict=True)]
        return shuffled(rng, ends, amounts(list(flows.values()), "Trips|Amount|Forklift trips|Kuormia"))
    products = [column("Product|Part", [f"P{number}" for number in range(len(routes))])]
    rows = shuffled(rng, products, amounts([volume for _, volume in routes], "Volume|Loads per week"))
    head, body = rows[0], list(zip(rows[1:], (steps for steps, _ in routes), strict=True))
    if shape == "route":
        return [[*head, "Route"], *([*row, " > ".join(steps)] for row, steps in body)]
    if shape == "long":
        return [
            [*head, "Op", "Work centre"],
            *([*row, 10 * i, s] for row, steps in body for i, s in enumerate(steps, 1)),
        ]
    order = rng.sample(range(len(names)), len(names))
    cells = ([*row, *(steps[i] if i < len(steps) else None for i in order)] for row, steps in body)
    return [[*head, *(f"Step {i + 1}" for i in order)], *cells]


def written(rng, folder):
    """The instance file, its tables' files, and the right areas and flows."""
    names, sides, routes = plant_of(rng)
    flows = Counter()
    for steps, volume in routes:
        flows.update(dict.fromkeys(pairwise(steps), volume))
    tables = [departments_table(rng, names, sides), flows_table(rng, names, routes, flows)]
    is_matrix = not any(isinstance(cell, str) for cell in tables[1][0])
    tables = [[["Plant 2, week 7"]] * (rng.random() < 0.3) + rows for rows in tables]
    places = {name: (rng.randint(0, 90), rng.randint(0, 40)) for name in names}
    way = {
        (a, b): 2 + sum(abs(x - y) for x, y in zip(places[a], places[b], strict=True))
        for a, b in permutations(names, 2)
    }
    distances = [[None, *names], *([a, *(way.get((a, b)) for b in names)] for a in names)]
    arrangement = rng.choice(["files", "files", "below", "beside", "sheets"])
    if arrangement == "sheets":
        sheets = rng.sample([*tables, distances], 3)
        files = [put(folder / "a.xlsx", workbook({f"Sheet{i}": rows for i, rows in enumerate(sheets)}))] * 2
    elif arrangement == "files" or is_matrix:
        files = [
            put(folder / name, text(rows).replace("Plant 2,", "Plant 2"))
            for name, rows in zip(("a.csv", "b.csv"), tables, strict=True)
        ]
    else:
        rows = [*tables[0], [], *tables[1]] if arrangement == "below" else beside(*tables)
        files = [put(folder / "a.csv", text(rows).replace("Plant 2,", "Plant 2"))] * 2
    areas = {name: a * b for name, (a, b) in zip(names, sides, strict=True)}
    length = round(sum(areas.values()) / 40 / rng.uniform(0.4, 0.9))
    floor = f"floor: {{length: {length}, depth: 20, sides: 2}}\nbays: {{width: 12}}\n"
    path = put(folder / "plant.yaml", f"{floor}departments: {files[0].name}\nflows: {files[1].name}\n")
    return path, files, (areas, dict(flows))


def readings(path, depth=3):
    """Every plant that the file gives, once the lines of its questions are pasted."""
    try:
        plant = multibay.read(path)
        return [(areas_of(plant), flows_of(plant))], False
    except Question as question:
        lines, found = path.read_text().splitlines(), []
        for choice in question.choices if depth else ():
            key = choice.outermost.key
            put(path, "\n".join(choice.line() if line.startswith(key) else line for line in lines))
            try:
                found += readings(path, depth - 1)[0]
            except multibay.InputError:
                continue  # a wrong answer may end in a fault
        return found, True


def check_seed(folder, seed):
    path, files, right = written(random.Random(seed), folder)
    found, was_asked = readings(path)
    assert right in found
    try:
        started = init_from(files, folder / "started.yaml")
    except multibay.InputError as error:
        assert "take the # off" in str(error)
    else:
        assert (areas_of(started), flows_of(started)) == right
    return was_asked


@settings(derandomize=True, max_examples=120, deadline=None, database=None)
@given(st.integers(0, 2**32))
def test_the_same_plant_or_a_question_and_never_another_plant(tmp_path_factory, seed):
    check_seed(tmp_path_factory.mktemp("plant"), seed)


@pytest.mark.filterwarnings("error")
def test_most_are_read_without_a_question(tmp_path):
    assert sum(readings(written(random.Random(seed), tmp_path)[0], 0)[1] for seed in range(60)) < 30
