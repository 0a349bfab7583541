"""Strict JSON for records, which are too many for the YAML parser: no repeated keys, no NaN, limited nesting."""

import json
import math
from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from multibay.formats import limits
from multibay.formats.files import read_bytes
from multibay.formats.text import decode
from multibay.support.errors import InputError

_TOO_DEEP = f"the nesting is deeper than the limit of {limits.NESTING} levels."


def load_json(path: Path) -> Any:
    text = decode(read_bytes(path), path).content
    try:
        data = json.loads(text, object_pairs_hook=partial(_unique, path), parse_int=_integer)
        if "\\u" in text:
            json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}, {place}: not valid JSON: {error.msg}. Is it a record, and whole?") from None
    except UnicodeError:
        raise InputError(f"{path}: an escape in it spells no character.") from None
    except RecursionError:
        raise InputError(f"{path}: {_TOO_DEEP}") from None
    for key, value in data.items() if isinstance(data, dict) else ():
        _check(value, f"{path}, key {key}")
    return data


def _unique(path: Path, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(entries := dict(pairs)) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"{path}: the key {repeated!r} is repeated. Keep one.")
    return entries


def _integer(digits: str) -> int | float:
    """Python refuses to read thousands of digits as an integer. As a float they are infinite, which is reported."""
    return int(digits) if len(digits) < 100 else float(digits)


def _check(value: Any, where: str) -> None:
    level = [value]
    for _ in range(limits.NESTING):
        if any(isinstance(item, float) and not math.isfinite(item) for item in level):
            raise InputError(f"{where}: numbers must be finite.")
        if not (level := [member for item in level for member in _members(item)]):
            return
    raise InputError(f"{where}: {_TOO_DEEP}")


def _members(value: Any) -> Iterable[Any]:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
