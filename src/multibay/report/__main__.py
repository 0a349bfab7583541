"""`python -m multibay.report summary|html FOLDER`: the workflow's last two steps."""

import argparse
import sys
from pathlib import Path

from multibay.report.build import PARTS, build
from multibay.support.errors import InputError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m multibay.report")
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    try:
        for warning in build(arguments.folder, [arguments.part]):
            print(f"warning: {warning}", file=sys.stderr)
    except InputError as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    main()
