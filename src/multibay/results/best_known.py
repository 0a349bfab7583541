"""The table of best known costs, and the layouts that bear them out."""

import csv
import io
import json
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from multibay.formats.files import read_bytes, save
from multibay.problem.layout import Layout
from multibay.solving.tracker import OPTIMALITY_TOLERANCE
from multibay.support.errors import InputError
from multibay.support.resources import bundled

TABLE = Path("instances/best-known.csv")
# A cost that comes without its layout was printed somewhere, to four decimals at most.
_ROUNDING = 0.5e-4
Standing = Literal["proven", "best-known"]


class Known(BaseModel):
    """The least cost known for one instance at one flexibility, and beside it what the literature gives."""

    instance: str
    flexibility: int
    cost: float = Field(ge=0, allow_inf_nan=False)
    status: Standing
    source: str  # who found the cost
    proof: str | None = None  # who proved it
    published_cost: float | None = None
    published_status: Standing | None = None
    published_source: str | None = None
    instance_hash: str
    layout: Layout | None = None

    @property
    def slack(self) -> float:
        """Costs this near to `cost` are the same cost."""
        return OPTIMALITY_TOLERANCE * self.cost + (0 if self.layout else _ROUNDING)


BestKnown = dict[tuple[str, int], Known]
_COLUMNS = [name for name in Known.model_fields if name != "layout"]


def read_best_known(path: Path = TABLE) -> BestKnown:
    """The table at `path`, or the one that comes with multibay if there is none there."""
    if not path.exists():
        path = bundled(TABLE.as_posix())
    layouts = _read_layouts(_layouts_of(path))
    reader = csv.DictReader(io.StringIO(_text(path)))
    table = {}
    try:
        for row in reader:
            cells = {column: row[column] for column in _COLUMNS if row.get(column)}
            layout = layouts.get((row.get("instance", ""), row.get("flexibility", "")))
            known = Known.model_validate(cells | {"layout": layout})
            table[known.instance, known.flexibility] = known
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{path}, line {reader.line_num}, {fault['loc'][0]}: {fault['msg']}. Fix the row.") from None
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Fix the row.") from None
    return table


def write_best_known(table: BestKnown, path: Path) -> None:
    """Write the costs to `path`, and the layouts to a file beside it, one a line."""
    rows = [table[case] for case in sorted(table)]
    costs = io.StringIO()
    writer = csv.DictWriter(costs, _COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(known.model_dump(exclude={"layout"}) for known in rows)
    kept = {"instance", "flexibility", "layout"}
    layouts = "".join(known.model_dump_json(include=kept) + "\n" for known in rows if known.layout)
    save(_layouts_of(path), layouts.encode())
    save(path, costs.getvalue().encode())


def _layouts_of(table: Path) -> Path:
    return table.with_name(f"{table.stem}-layouts.jsonl")


def _read_layouts(path: Path) -> dict[tuple[str, str], object]:
    layouts = {}
    for number, line in enumerate(_text(path).split("\n") if path.exists() else [], 1):
        try:
            if line.strip():
                entry = json.loads(line)
                layouts[entry["instance"], str(entry["flexibility"])] = entry["layout"]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{path}, line {number}: this is no layout. Fix or delete the line.") from None
    return layouts


def _text(path: Path) -> str:
    try:
        return read_bytes(path).decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"{path} cannot be read as UTF-8 text ({error}). Restore it, or delete it.") from None
