"""The row files and unequal-area files of the layout literature."""

import math
import re
from dataclasses import asdict, dataclass, replace
from itertools import takewhile
from pathlib import Path

from multibay.formats import numbers
from multibay.formats.files import read_bytes
from multibay.formats.limits import limit_departments
from multibay.formats.text import decode
from multibay.problem.instance import Instance
from multibay.support.errors import InputError

_Flow = tuple[int, int, float]
_OPTIONS = {
    "srflp": (),
    "drflp": (),
    "mreflp": ("rows",),
    "uaflp": ("sides", "length", "depth", "width", "departments"),
}
_HEAD_LINES = 6  # of an unequal-area file: n, the kind of shape limit, a metric, a cost, a floor, full or sparse


@dataclass(frozen=True)
class Reading:
    """What a file leaves open: which problem a row file poses, and the floor of an unequal-area one."""

    format: str | None = None
    rows: int | None = None
    sides: int | None = None
    length: float | None = None
    depth: float | None = None
    width: float | None = None
    departments: int | None = None


@dataclass(frozen=True)
class _Line:
    where: str
    words: list[str]

    def amounts(self, count: int | None = None, shape: str = "") -> list[float]:
        if count is not None and len(self.words) != count:
            raise InputError(f"{self.where}: expected {count} values ({shape}), found {len(self.words)}.")
        values = []
        for word in self.words:
            if (value := numbers.parse(word)) is None:
                raise InputError(f"{self.where}: expected a finite number, found {word[:40]!r}.")
            values.append(numbers.in_range(value, self.where, "a value", zero=True))
        return values


def read_literature(path: Path, name: str, reading: Reading) -> Instance:
    lines = _lines(path)
    kind = reading.format.lower() if reading.format else None
    if kind not in (None, *_OPTIONS):
        raise InputError(f"--format must be one of {', '.join(_OPTIONS)}, not {kind!r}.")
    if kind is None and len(lines) > 1 and lines[1].words[0].lower() in ("ratio", "side"):
        kind = "uaflp"
    kind = kind or ("mreflp" if reading.rows else {1: "srflp", 2: "drflp"}.get(reading.sides or 0))
    if kind is None:
        _lengths_and_flows(path, lines)  # a file that is no row file should hear that first
        raise InputError(
            f"{path} is a row file. Say which problem it poses: --format srflp, --format drflp or --rows R."
        )
    for option, value in asdict(reading).items():
        implied = option == "sides" and value == 1 + (kind == "drflp")
        if value is not None and option not in ("format", *_OPTIONS[kind]) and not implied:
            raise InputError(f"{path}: --{option} {value} does not apply to the format {kind}.")
    if kind == "uaflp":
        return _unequal_area_problem(path, lines, name, reading)
    return _row_problem(path, lines, name, replace(reading, format=kind))


def _row_problem(path: Path, lines: list[_Line], name: str, reading: Reading) -> Instance:
    lengths, flows = _lengths_and_flows(path, lines)
    size = len(lengths)
    if reading.format != "mreflp":
        floor = (math.fsum(lengths), 1.0, 2 if reading.format == "drflp" else 1)
        return Instance(name, *floor, min(lengths), max(lengths), _names(size), lengths, flows, max_departments=1)
    if not reading.rows:
        raise InputError(f"{path}: a multi-row problem needs its number of rows, as in --rows 3.")
    if len(set(lengths)) > 1:
        raise InputError(f"{path}: a multi-row equidistant problem needs equal lengths. Import it as srflp or drflp.")
    return Instance(name, float(size), float(reading.rows), 1, 1.0, 1.0, _names(size), (1.0,) * size, flows)


def _lengths_and_flows(path: Path, lines: list[_Line]) -> tuple[tuple[float, ...], tuple[_Flow, ...]]:
    size = _size(lines[0])
    # Some files go on with remarks after the matrix.
    numeric = takewhile(lambda line: numbers.is_number(line.words[0]), lines)
    by_line = [line.amounts() for line in numeric]
    values = [value for line in by_line for value in line][1:]
    if len(by_line) > 1 and len(values) - size**2 == len(by_line[1]) < size and len(set(by_line[1])) == 1:
        values = by_line[1][:1] * (size - len(by_line[1])) + values  # equal lengths, and too few of them listed
    if len(values) != size + size**2:
        raise InputError(
            f"{lines[len(by_line) - 1].where}: {size} lengths and a {size} by {size} matrix are "
            f"{size + size**2} numbers, but {len(values)} end here. Is the file whole, and a row file?"
        )
    lengths = tuple(numbers.in_range(value, path, f"length {i}") for i, value in enumerate(values[:size], 1))
    matrix = [values[size * (i + 1) : size * (i + 2)] for i in range(size)]
    upper = tuple((i, j, matrix[i][j]) for i in range(size) for j in range(i + 1, size) if matrix[i][j])
    return lengths, upper or tuple((j, i, matrix[i][j]) for i in range(size) for j in range(i) if matrix[i][j])


def _unequal_area_problem(path: Path, lines: list[_Line], name: str, reading: Reading) -> Instance:
    """By default it keeps all departments but the dummies at the end, which have no flow and no shape limit."""
    table, flows = _departments_and_flows(lines)
    if reading.length is None or reading.depth is None or reading.width is None:
        raise InputError(
            f"{path} is an unequal-area file, whose floor has no spine. Give --length, --depth and --width."
        )
    given = {"--length": reading.length, "--depth": reading.depth, "--width": reading.width}
    length, depth, width = (numbers.in_range(value, path, option) for option, value in given.items())
    size, keep = len(table), reading.departments
    if keep is None:
        real = [i for i, row in enumerate(table) if row[-1]] + [max(i, j) for i, j, _ in flows]
        keep = max(real, default=size - 1) + 1
    if not 1 <= keep <= size:
        raise InputError(f"{path} has {size} departments, so {keep} cannot be kept.")
    areas = tuple(numbers.in_range(table[i][-2], lines[_HEAD_LINES + i].where, "the area") for i in range(keep))
    kept = tuple(flow for flow in flows if max(flow[:2]) < keep)
    notes = (f"Kept the first {keep} of {size} departments, and {len(kept)} of {len(flows)} flows.",) * (keep < size)
    return Instance(name, length, depth, reading.sides or 2, width, width, _names(keep), areas, kept, notes=notes)


def _departments_and_flows(lines: list[_Line]) -> tuple[list[list[float]], list[_Flow]]:
    """Each department's row begins with its number, and ends with its area and its shape limit."""
    size = _size(lines[0])
    if len(lines) < _HEAD_LINES + size:
        raise InputError(f"{lines[-1].where}: the file ends before its {size} departments do.")
    kind, body = lines[_HEAD_LINES - 1], lines[_HEAD_LINES:]
    if kind.words[0].lower() == "full":
        table = [line.amounts(size + 3, "id, flows, area, shape") for line in body[:size]]
        flows = [(i, j, amount) for i, row in enumerate(table) for j, amount in enumerate(row[1:-2]) if amount]
    elif kind.words[0].lower() == "sparse":
        table = [line.amounts(3, "id, area, shape") for line in body[:size]]
        flows = [_listed_flow(line, size) for line in body[size:]]
    else:
        raise InputError(f"{kind.where}: expected 'full' or 'sparse', found {kind.words[0]!r}.")
    for number, (line, row) in enumerate(zip(body, table, strict=False), 1):
        if row[0] != number:
            raise InputError(f"{line.where}: expected department {number}, found {row[0]:g}.")
    return table, flows


def _listed_flow(line: _Line, size: int) -> _Flow:
    source, target, amount = line.amounts(3, "from, to, flow")
    for end in (source, target):
        if not (end.is_integer() and 1 <= end <= size):
            raise InputError(f"{line.where}: {end:g} is no department; they are numbered 1 to {size}.")
    return int(source) - 1, int(target) - 1, amount


def _lines(path: Path) -> list[_Line]:
    text = decode(read_bytes(path), path).content
    split = (re.findall(r"[^\s,]+", line) for line in text.split("\n"))
    lines = [_Line(f"{path}, line {number}", words) for number, words in enumerate(split, 1) if words]
    if not lines:
        raise InputError(f"{path} is empty.")
    return lines


def _size(line: _Line) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,17}", line.words[0]):
        raise InputError(f"{line.where}: expected the number of departments, found {line.words[0][:40]!r}.")
    limit_departments(int(line.words[0]), line.where)
    return int(line.words[0])


def _names(size: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, size + 1))
