"""A first instance file for a planner's own tables."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from multibay.formats.account import account, add_rule_tables
from multibay.formats.contents import Contents, Request, read_contents
from multibay.formats.files import save
from multibay.formats.floor_guess import guess_floor
from multibay.formats.instance import read
from multibay.formats.instance_writing import inline
from multibay.formats.tables.description import Source
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.question import Question
from multibay.formats.tables.shelf import Shelf
from multibay.problem.instance import Instance
from multibay.support.errors import InputError

_MOST_QUESTIONS = 8


def init_from(tables: Iterable[str | os.PathLike[str]], path: str | os.PathLike[str] = "plant.yaml") -> Instance:
    """Write an instance file that describes these tables, with a floor that fits and is marked as a guess.

    Args:
        tables: CSV files or workbooks that hold the departments and the flows, and perhaps volumes and rules.
        path: The file to write or replace.

    Returns:
        The plant that the new file gives.

    Raises:
        InputError: If a table is missing or faulty. Also if one can be read in several ways; then the file is written
            all the same, with a line for each reading to choose from.
    """
    path = Path(path)
    paths = dict.fromkeys(map(Path, [tables] if isinstance(tables, str | os.PathLike) else tables))
    if not paths:
        raise InputError("name at least one table.")
    shelf = Shelf(tuple(Source(file, written=_relative(file, path.parent)) for file in paths))
    contents, questions = _first_reading(shelf, next(iter(paths)))
    rule_tables = add_rule_tables(shelf, contents, (), 2)
    lines = _floor_lines(contents)
    for source in _descriptions(contents):
        question = questions.get(source.key)
        lines += ["", *(_choice_lines(question) if question else [source.line()])]
    if rule_tables:
        lines += ["", f"rules: {inline([table.source.entry() for table in rule_tables])}"]
    notes = dict.fromkeys(account(shelf, contents, rule_tables))
    heading = "With the first of each choice, the tables read" if questions else "When this file was written, they read"
    lines += ["", f"# The lines above describe the tables. {heading} as follows.", *(f"#   {note}" for note in notes)]
    save(path, "\n".join([*lines, ""]).encode())
    if questions:
        doubts = "\n".join(question.doubt for question in questions.values())
        raise InputError(
            f"{doubts}\nWrote {path} with a line for each reading. Open it, and take the # off the right one."
        )
    return read(path)


def _relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return file.resolve().as_posix()


def _first_reading(shelf: Shelf, first: Path) -> tuple[Contents, dict[str | None, Question]]:
    """Each question is noted and its first choice taken, to find out about the rest."""
    request = Request(Source(first, "departments"), Source(first, "flows"), Floor())
    questions: dict[str | None, Question] = {}
    for _ in range(_MOST_QUESTIONS):
        try:
            return read_contents(shelf, request), questions
        except Question as question:
            choice = question.choices[0].outermost
            questions.setdefault(choice.key, question)
            request = (
                replace(request, departments=choice) if choice.key == "departments" else replace(request, flows=choice)
            )
    raise next(iter(questions.values()))


def _descriptions(contents: Contents) -> list[Source]:
    assert contents.departments.header and contents.flow_table
    return [contents.departments.header.table.source, contents.flow_table.description]


def _choice_lines(question: Question) -> list[str]:
    lines = [f"# CHOOSE: take the # off one of the lines below. {question.doubt}"]
    for choice, preview in zip(question.choices, question.previews, strict=True):
        lines += [f"#{choice.line()}", f"#    {preview}"]
    return lines


def _floor_lines(contents: Contents) -> list[str]:
    areas = dict(zip(contents.names.names, contents.departments.values, strict=False))
    length, depth, width = guess_floor(areas, contents.rules)
    return [
        "# The floor and the bays are a GUESS: large enough for the departments, and no more. Put in your own.",
        "floor:",
        f"  length: {inline(length)}    # guess: of the spine, the aisle or conveyor that links the bays",
        f"  depth: {inline(depth)}    # guess: of a bay, from the spine outwards",
        "  sides: 2    # guess: bays stand on 1 side of the spine, or on 2",
        "bays:",
        f"  width: {inline(width)}    # guess: one width, or the least and the greatest, as in [10, 14]",
        *([f"units: {{length: {contents.unit}}}"] if contents.unit else []),
    ]
