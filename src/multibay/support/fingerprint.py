"""A hash of the code behind a module, for caches and records that must notice when that code changes."""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_OWN_IMPORT = re.compile(rb"^\s*from (multibay[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source_fingerprint(module: str) -> str:
    """Hash the text of a module and of every module of ours that it imports, directly or not."""
    reached: set[str] = set()
    pending = [module]
    while pending:
        name = pending.pop()
        if name not in reached and _source(name):
            reached.add(name)
            for origin, members in _OWN_IMPORT.findall(_source(name)):
                submodules = [f"{origin.decode()}.{member}" for member in re.findall(r"\w+", members.decode())]
                pending += [submodule if _source(submodule) else origin.decode() for submodule in submodules]
    return hashlib.sha256(b"".join(_source(name) for name in sorted(reached))).hexdigest()[:16]


@cache
def _source(module: str) -> bytes:
    stem = _PACKAGE.joinpath(*module.split(".")[1:])
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return path.read_bytes().replace(b"\r\n", b"\n")
    return b""
