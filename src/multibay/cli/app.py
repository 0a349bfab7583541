"""The multibay command."""

import sys
from typing import Annotated

import typer

from multibay.cli.best_known import best_known
from multibay.cli.check import check
from multibay.cli.compare import compare
from multibay.cli.draw import draw
from multibay.cli.generate import generate
from multibay.cli.importing import import_instance
from multibay.cli.init import init
from multibay.cli.methods import methods, test_method
from multibay.cli.report import report
from multibay.cli.run import run
from multibay.cli.solve import solve
from multibay.cli.status import status
from multibay.cli.terminal import harden_streams, remark, say, show_warnings
from multibay.support.errors import InputError
from multibay.version import __version__

app = typer.Typer(
    help="Lay out plants whose bays stand along a material-handling spine.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command()(init)
app.command()(solve)
app.command()(check)
app.command()(draw)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(run)
app.command()(status)
app.command()(report)
app.command()(compare)
app.command()(best_known)
app.command()(methods)
app.command()(test_method)
app.command()(generate)
app.command("import")(import_instance)


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"multibay {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    harden_streams()
    show_warnings()
    try:
        app(prog_name="multibay")
    except InputError as error:
        remark(f"error: {error}")
        sys.exit(2)
    except OSError as error:  # a full disk, or a file that went away
        remark(f"error: {error.filename}: {error.strerror}." if error.filename else f"error: {error}")
        sys.exit(2)
