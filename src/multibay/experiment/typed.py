"""A config's values from its file or from --config, with names kept as they were typed."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from multibay.formats import limits
from multibay.formats.files import read_bytes
from multibay.formats.node import Node
from multibay.formats.text import decode
from multibay.formats.yaml_file import _plain, parse_settings, parse_yaml

# Under these keys 3.10 is a name, and not the number 3.1.
_TEXT_KEYS = frozenset({"name", "label", "data_dir", "instances", "method", "command", "results"})
_ONE_TEXT_KEYS = ("name", "data_dir")


def load_config(path: Path) -> Any:
    return _plain(_with_text(parse_settings(decode(read_bytes(path, limits.YAML_BYTES), path).content, path)))


def overrides_from(arguments: Iterable[str]) -> dict[str, Any]:
    """The KEY=VALUE arguments of --config. Snakemake's own reading of them turns 2024_01 into 202401."""
    pairs = (argument.partition("=") for argument in arguments)
    return {key: _override(key, text) for key, _, text in pairs}


def _override(key: str, text: str) -> Any:
    where = Path(f"--config {key}")
    if key in _ONE_TEXT_KEYS and text and not text.startswith(("'", '"')):
        return text
    if Node(text.strip(), where, 1).is_null:
        return None
    return _plain(_with_text(parse_yaml(text, where), key in _TEXT_KEYS))


def _with_text(node: Node, is_text: bool = False) -> Node:
    if isinstance(node.value, dict):
        value: Any = {
            key: member if key == "options" else _with_text(member, key in _TEXT_KEYS)
            for key, member in node.value.items()
        }
    elif isinstance(node.value, list):
        value = [_with_text(member, is_text) for member in node.value]
    else:
        return Node(node.value, node.path, node.line, node.quoted or (is_text and not node.is_null))
    return Node(value, node.path, node.line)
