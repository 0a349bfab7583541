"""Runs made elsewhere: a CSV file with a row a run, read as records."""

import csv
import io
import os
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from multibay.formats import limits, numbers
from multibay.formats.files import read_bytes
from multibay.formats.layout import read_layout
from multibay.formats.record import Record
from multibay.formats.text import decode
from multibay.problem.checker import check
from multibay.problem.instance import Instance, whole_percent
from multibay.support.errors import InputError, suggestion

IMPORTED = "imported"  # the method of such a record, and its stop reason
_REQUIRED = ("instance", "flexibility", "seed", "seconds")
_RESULTS = ("layout", "cost")
_SAME_COST = 1e-6


def read_imported(csv_path: str | os.PathLike[str], label: str, plants_by_name: Mapping[str, Instance]) -> list[Record]:
    """The records of runs made elsewhere. A layout that is invalid, or misses its stated cost, is a failed run.

    Args:
        csv_path: A row a run, with `instance`, `flexibility`, `seed`, `seconds`, and the path of a `layout` or a bare
            `cost`. A row with neither is a run that found no layout. Paths start from this file's folder.
        label: The method's name in the report.
        plants_by_name: The instances that the rows may name.
    """
    path = Path(csv_path)
    records, lines = [], dict[tuple[str, int, int], int]()
    for line, row in _rows(path):
        try:
            record = _record(row, path.parent, label, plants_by_name)
            if (first := lines.setdefault((record.instance, record.flexibility, record.seed), line)) != line:
                raise InputError(
                    f"line {first} has this instance, flexibility and seed too. Give each run its own seed."
                )
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        records.append(record)
    if not records:
        raise InputError(f"{path} has no runs. Add a row for each run below the header.")
    return records


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    text = decode(read_bytes(path), path).content
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows = ([cell.strip() for cell in row] for row in reader if any(map(str.strip, row)))
    try:
        header = [name.lower() for name in next(rows, [])]
        _check_header(header, path)
        for cells in rows:
            if any(cells[len(header) :]):
                cure = "Put quotes round a cell that holds the separator."
                raise InputError(f"{path}, line {reader.line_num}: the row has more cells than the header. {cure}")
            yield reader.line_num, dict.fromkeys(_REQUIRED + _RESULTS, "") | dict(zip(header, cells, strict=False))
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not valid CSV ({error}). Check the quotes.") from None


def _check_header(header: list[str], path: Path) -> None:
    wanted = f"The first row must name {', '.join(_REQUIRED)}, and layout or cost."
    for names in (*((name,) for name in _REQUIRED), _RESULTS):
        if not set(names) & set(header):
            raise InputError(f"{path} has no column {' or '.join(map(repr, names))}. {wanted}")
    for name in _REQUIRED + _RESULTS:
        if header.count(name) > 1:
            raise InputError(f"{path} has the column {name!r} twice. Keep one.")


def _record(row: dict[str, str], folder: Path, label: str, plants: Mapping[str, Instance]) -> Record:
    if (name := row["instance"]) not in plants:
        cure = suggestion(name, plants) or " Add it to the config's `instances`, or delete the row."
        raise InputError(f"{name!r} is not among the experiment's instances.{cure}")
    plant = plants[name]
    flexibility, seed = whole_percent(_number(row, "flexibility")), _number(row, "seed")
    if not seed.is_integer() or seed >= 2**53:
        raise InputError(f"seed must be a whole number of at most 15 digits, not {row['seed']!r}.")
    cost = _number(row, "cost") if row["cost"] else None
    result: dict[str, Any] = {"status": "unknown" if cost is None else "feasible", "cost": cost}
    if row["layout"]:
        result = _checked(plant, flexibility, folder, row)
    return Record(
        instance=name,
        flexibility=flexibility,
        method=IMPORTED,
        label=label,
        outside=True,
        seed=int(seed),
        stop_reason=IMPORTED,
        seconds=_number(row, "seconds"),
        instance_hash=plant.digest,
        plant=plant if len(plant.flows) <= limits.RECORDED_FLOWS else None,
        **result,
    )


def _checked(plant: Instance, flexibility: int, folder: Path, row: dict[str, str]) -> dict[str, Any]:
    name = row["layout"]
    path = next((place for place in (folder / name, Path(name)) if os.path.lexists(place)), folder / name)
    layout, _ = read_layout(path, plant, flexibility)
    verdict = check(plant, layout, flexibility)
    if verdict.cost is None:
        return {"status": "failed", "message": f"The layout {name} is not valid: {verdict.violations[0].message}"}
    fields = {"layout": layout, "cost": verdict.cost, "objective": verdict.objective, "travel": verdict.travel}
    result = fields | {"status": "feasible", "split": list(verdict.split)}
    if row["cost"]:
        stated = _number(row, "cost")
        rounding = 0.5 * 10.0 ** int(Decimal(numbers.plain(stated)).as_tuple().exponent)
        if abs(stated - verdict.cost) > rounding + _SAME_COST * verdict.cost:
            message = f"The layout {name} costs {verdict.cost:.10g}, not {row['cost']} as its row says."
            result |= {"status": "failed", "message": message}
    return result


def _number(row: dict[str, str], column: str) -> float:
    """A number of at least 0. A comma is a decimal mark only where it cannot mark thousands."""
    text = row[column].removesuffix("%").strip() if column == "flexibility" else row[column]
    if "," in text and numbers.is_ambiguous(text):
        raise InputError(f"{column} is {text!r}, which has two readings. Write a decimal point, and no comma.")
    value = numbers.parse(text, ".")
    value = numbers.parse(text, ",") if value is None else value
    if value is None:
        raise InputError(f"{column} must be a number, not {text!r:.80}." if text else f"{column} is empty. Fill it in.")
    if reason := numbers.fault(value, zero=True):
        raise InputError(f"{column} {reason}.")
    return value
