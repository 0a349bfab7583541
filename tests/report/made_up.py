"""Records with made-up figures, for tests of what is computed from them."""

import itertools
from functools import cache

from multibay import Bay, Instance, Layout, Record
from multibay.formats.record import write_record
from multibay.results.study import read_study
from tests.oracle import FOUR

# At flexibility 30 these cost 8.5, the optimum, and 50.
BEST = Layout((Bay(1, 1.5, 7.0, ("D",)), Bay(1, 8.5, 10.0, ("C", "B")), Bay(2, 0.0, 10.0, ("A",))))
POOR = Layout((Bay(1, 0.0, 10.0, ("A",)), Bay(1, 10.0, 10.0, ("D",)), Bay(2, 0.0, 10.0, ("C", "B"))))
_numbers = itertools.count()


@cache
def line(name="plant", size=2, length=1000.0):
    """A plant whose cost is the distance between its first department and the others."""
    names = tuple(map(str, range(size)))
    return Instance(name, length, 100.0, 2, 1.0, 1.0, names, (1.0,) * size, ((0, 1, 1.0),))


def run(method="tabu", cost=None, bound=None, *, instance="plant", size=2, **fields):
    """A record that ran for a second, with a layout that has its cost."""
    plant = fields.setdefault("plant", line(instance, size))
    if cost is not None and "layout" not in fields:
        fields["layout"] = Layout((Bay(1, 0, 1, plant.departments[:1]), Bay(2, cost, 1, plant.departments[1:])))
    status = "unknown" if cost is None else "optimal" if bound == cost else "feasible"
    reason = "proved" if status == "optimal" else "no_improvement" if "stop" in fields else "time"
    usual = {"status": status, "stop_reason": reason, "seconds": 1.0, "instance_hash": plant and plant.digest}
    return Record(instance=instance, method=method, cost=cost, bound=bound, **usual | fields)


def bare(cost, **fields):
    """A cost from elsewhere, without its layout."""
    return run("imported", cost, **{"label": "theirs", "outside": True, "layout": None} | fields)


def four(layout=BEST, cost=8.5, bound=None, plant=FOUR, method="exact", flexibility=30, **fields):
    """A record with a real plant and layout."""
    fields = {"instance": plant.name, "instance_hash": plant.digest, "flexibility": flexibility} | fields
    return run(method, cost, bound, plant=plant, layout=layout, **fields)


def folder_of(folder, *records):
    (folder / "runs").mkdir(parents=True, exist_ok=True)
    for record in records:
        write_record(record, folder / "runs" / f"{next(_numbers):06}.json")
    return folder


def study_of(folder, *records):
    return read_study(folder_of(folder, *records))


def column(grid, title, group=None):
    place = next(i for i, c in enumerate(grid.columns) if c.title == title and group in (None, c.group))
    return [row[place] for row in grid.rows]
