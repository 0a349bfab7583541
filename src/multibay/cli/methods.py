"""multibay methods, and multibay test-method"""

from typing import Annotated

import typer
from typer import Argument, Option

from multibay.cli.method_arguments import CommandLine, OwnOptions, chosen, named_as_flags
from multibay.cli.terminal import announce_compilation, say
from multibay.support.errors import InputError


def methods(
    names: Annotated[list[str] | None, Argument(metavar="[METHOD]...", help="Names or FILE.py. Default: all.")] = None,
) -> None:
    """List the methods, with their options and the features that they support."""
    from multibay.methods.reference import reference

    say(reference(names))


def test_method(
    method: Annotated[str | None, Argument(metavar="METHOD", help="FILE.py, FILE.py:function, or a name.")] = None,
    command: CommandLine = None,
    option: OwnOptions = None,
    time_limit: Annotated[str, Option(metavar="T", help="The time for each of about a dozen runs.")] = "1s",
) -> None:
    """Test a method of your own: valid layouts, true bounds, time limits and seeds.

    Exit status: 0 if it passes, 1 on a fault, 2 for wrong input.
    """
    from multibay.solving.method_test import check_method
    from multibay.solving.supervisor import announcing_compilation

    if not (method or command):
        raise InputError("name the method, as in `multibay test-method mine.py`.")
    name, options = chosen(method, command, option, {"time_limit": time_limit})
    faults = 0
    with named_as_flags("time_limit", "command"), announcing_compilation(announce_compilation):
        for finding in check_method(name, **options):
            say(str(finding))
            faults += finding.result == "fault"
    say(f"{method or command}: {f'{faults} of the tests found a fault' if faults else 'no fault was found'}.")
    raise typer.Exit(1 if faults else 0)
