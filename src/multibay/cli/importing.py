"""multibay import"""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from typer import Argument, Option

from multibay.cli.arguments import refuse_to_replace
from multibay.cli.terminal import remark, say
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion

_HEADING = "Imported from"


def import_instance(
    source: Annotated[str, Argument(metavar="SOURCE", help="A row or unequal-area file, or a catalogue name.")],
    kind: Annotated[
        str | None, Option("--format", metavar="F", help="srflp, drflp, mreflp or uaflp. Default: by the options.")
    ] = None,
    rows: Annotated[int | None, Option(min=1, max=10**6, metavar="R", help="Rows of a multi-row problem.")] = None,
    sides: Annotated[int | None, Option(min=1, max=2, metavar="1|2", help="Sides of the spine.")] = None,
    length: Annotated[float | None, Option(metavar="L", help="Unequal-area: the length of the spine.")] = None,
    depth: Annotated[float | None, Option(metavar="W", help="Unequal-area: the depth of a bay.")] = None,
    width: Annotated[float | None, Option(metavar="B", help="Unequal-area: the width of a bay.")] = None,
    departments: Annotated[int | None, Option(metavar="N", help="Unequal-area: keep the first N.")] = None,
    name: Annotated[str | None, Option(metavar="TEXT", help="Default: the source's name.")] = None,
    data_dir: Annotated[Path | None, Option(metavar="DIR", help="A folder with the public files.")] = None,
    out: Annotated[Path | None, Option(metavar="PATH", help="A .yaml file or a folder. Default: print.")] = None,
) -> None:
    """Turn a file of the literature, or a public instance of the catalogue, into an instance file."""
    from multibay.datasets import catalogue
    from multibay.datasets.literature import Reading, read_literature
    from multibay.formats.instance import instance_name

    reading, path, present = Reading(kind, rows, sides, length, depth, width, departments), Path(source), None
    if source in catalogue.entries() and not path.is_file():
        entry = catalogue.entries()[source]
        if reading != Reading():
            raise InputError(f"the catalogue fixes the format and floor of {source}. To choose them, import its file.")
        with TemporaryDirectory() as folder:
            for file in entry.files:
                catalogue.fetch(file.path, Path(folder, file.path), data_dir)
            instance, present = catalogue.load_with_layout(source, Path(folder))
        origin = " and ".join(sorted({file.repository for file in entry.files}))
    elif source == path.stem and not path.is_file():
        hint = suggestion(source, catalogue.entries())
        raise InputError(f"{source!r} is neither a file nor a name in the catalogue of public instances.{hint}")
    else:
        instance, origin = read_literature(path, path.stem, reading), path.name
    _deliver(replace(instance, name=instance_name(name or instance.name, "--name")), present, origin, out)


def _deliver(instance: Instance, present: Layout | None, origin: str, out: Path | None) -> None:
    from multibay.formats.files import save
    from multibay.formats.instance import instance_text, write_instance
    from multibay.formats.tables.assignment import assignment_csv

    comment = "\n".join([f"{_HEADING} {origin}.", *instance.notes])
    for note in instance.notes:
        remark(note)
    if out is None:
        say(instance_text(instance, comment).rstrip("\n"))
        return
    path = out if out.suffix.lower() in (".yaml", ".yml") else out / f"{instance.name}.yaml"
    refuse_to_replace(path, _HEADING)
    write_instance(instance, path, comment)
    remark(f"Wrote {path}: {instance.size} departments, {len(instance.flows)} flows.")
    if present:
        table = path.with_name(f"{path.stem}-present.csv")
        save(table, assignment_csv(present).encode())
        remark(f"Wrote {table}: its present layout, for --baseline.")
