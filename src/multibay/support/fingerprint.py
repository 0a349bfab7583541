"""A hash of the code behind a module, for caches that must notice any edit of it."""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_OWN_IMPORT = re.compile(rb"^\s*from (multibay[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source_fingerprint(module: str) -> str:
    """Hash the text of a module and of every module of ours that it imports, directly or not."""
    return hashlib.sha256(b"".join(map(source_of, modules_behind(module)))).hexdigest()[:16]


def modules_behind(module: str) -> list[str]:
    reached: set[str] = set()
    pending = [module]
    while pending:
        name = pending.pop()
        if name not in reached and source_of(name):
            reached.add(name)
            for origin, members in _OWN_IMPORT.findall(source_of(name)):
                submodules = [f"{origin.decode()}.{member}" for member in re.findall(r"\w+", members.decode())]
                pending += [submodule if source_of(submodule) else origin.decode() for submodule in submodules]
    return sorted(reached)


@cache
def source_of(module: str) -> bytes:
    stem = _PACKAGE.joinpath(*module.split(".")[1:])
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return path.read_bytes().replace(b"\r\n", b"\n")
    return b""
