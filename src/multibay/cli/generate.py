"""multibay generate"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from multibay.cli.arguments import refuse_to_replace
from multibay.cli.terminal import remark, say
from multibay.datasets import generator
from multibay.support.errors import InputError

_HEADING = "Synthetic: multibay generate"


def generate(
    size: Annotated[int | None, Argument(metavar="[N]", help="The number of departments.")] = None,
    departments: Annotated[int | None, Option("--departments", "--size", metavar="N", help="The same as N.")] = None,
    bays: Annotated[int | None, Option(metavar="K", help="Bays a side. Default: by the size.")] = None,
    sides: Annotated[int, Option(metavar="1|2", help="Sides of the spine.")] = 2,
    fill: Annotated[float, Option(metavar="F", help="The share of the floor that departments take.")] = 0.8,
    seed: Annotated[int, Option(metavar="S", help="The same seed gives the same plant.")] = 1,
    name: Annotated[str | None, Option(metavar="TEXT", help="Default: synthetic-N.")] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Make a synthetic plant that is feasible at flexibility 0."""
    from multibay.formats.instance import instance_name, instance_text, write_instance
    from multibay.formats.limits import limit_departments

    counts = {count for count in (size, departments) if count is not None}
    if len(counts) != 1:
        raise InputError("give the number of departments once, as in `multibay generate 15`.")
    count = counts.pop()
    limit_departments(count, "--departments")
    name = instance_name(name, "--name") if name else ""
    plant = generator.generate(count, bays=bays, sides=sides, fill=fill, seed=seed, name=name)
    options = f"--bays {round(plant.length / plant.min_width)} --sides {sides} --fill {fill} --seed {seed}"
    comment = f"{_HEADING} --departments {count} {options}"
    if out:
        refuse_to_replace(out, _HEADING)
        write_instance(plant, out, comment)
        remark(f"Wrote {out}: {plant.size} departments, {len(plant.flows)} flows.")
    else:
        say(instance_text(plant, comment).rstrip("\n"))
