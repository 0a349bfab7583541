"""A hash of what code does, which comments, docstrings, annotations, formatting and moves between files leave alone."""

import ast
import hashlib
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from multibay.support.cache_folder import cache_folder
from multibay.support.fingerprint import modules_behind, source_fingerprint, source_of

# They decide how code is cached, saved and described, never what it computes.
_PLUMBING = re.compile(r"multibay\.(support\.(cache_folder|errors|fingerprint|jit_cache|serial)|methods\.option)")
_UNREAD_FIELDS = {"annotation", "returns", "type_comment", "type_params", "kind", "ctx"}
_TYPING = {"typing", "collections.abc", "__future__"}


@cache
def behaviour_fingerprint(module: str) -> str:
    """Hash the statements of a module and of every module of ours that it imports, directly or not."""
    folder = cache_folder()
    # Parsing would add a third to a small solve.
    memo = folder / f"{source_fingerprint(module)}-{source_fingerprint(__name__)}.hash" if folder else None
    with suppress(OSError, ValueError):
        if memo and re.fullmatch("[0-9a-f]{16}", known := memo.read_text()):
            return known
    sources = [source_of(name) for name in modules_behind(module) if not _PLUMBING.fullmatch(name)]
    fingerprint = fingerprint_of(sources)
    with suppress(OSError):
        if memo:
            memo.write_text(fingerprint)
    return fingerprint


def fingerprint_of(sources: list[bytes]) -> str:
    trees = [ast.parse(source) for source in sources]
    statements = sorted(_spelled(node) for tree in trees for node in tree.body if _counts(node))
    libraries = sorted({name for tree in trees for name in _library_imports(tree)})
    return hashlib.sha256("\n".join(statements + libraries).encode()).hexdigest()[:16]


def _counts(node: object) -> bool:
    match node:
        case ast.Import() | ast.ImportFrom() | ast.Expr(value=ast.Constant()) | ast.If(test=ast.Name("TYPE_CHECKING")):
            return False
    return True


def _spelled(node: object) -> str:
    """As `ast.dump`, whose text differs between versions of Python."""
    if isinstance(node, list):
        return f"[{','.join(_spelled(item) for item in node if _counts(item))}]"
    if isinstance(node, ast.JoinedStr):  # versions differ in the empty text that they put between fields
        return "f" + _spelled([part for part in node.values if getattr(part, "value", None) != ""])
    if isinstance(node, ast.AST):
        parts = (_spelled(value) for name, value in ast.iter_fields(node) if name not in _UNREAD_FIELDS)
        return f"{type(node).__name__}({','.join(parts)})"
    return ascii(node)


def _library_imports(tree: ast.Module) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (f"{alias.name} as {alias.asname}" for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module not in _TYPING and "multibay" not in str(node.module):
            yield from (f"{node.module}.{alias.name} as {alias.asname}" for alias in node.names)
