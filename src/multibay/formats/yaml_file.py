"""Strict YAML, and so JSON: no repeated keys, no tags, and limits on size, nesting and aliases."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from multibay.formats import limits
from multibay.formats.files import read_bytes
from multibay.formats.node import Node
from multibay.formats.text import decode
from multibay.support.errors import InputError

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TAGS = (None, "!", *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "null", "seq", "map")))
_INTEGER = re.compile(r"[+-]?(0|[1-9][0-9]{0,99})")
_FLOAT = re.compile(r"[+-]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_SURROGATE_PAIR = re.compile(r"\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


def load_yaml(path: str | os.PathLike[str]) -> Any:
    """Plain data. Only true, false, null and decimal numbers are not text: No, 007 and 24:00 stay as written."""
    path = Path(path)
    return _plain(parse_settings(decode(read_bytes(path, limits.YAML_BYTES), path).content, path))


def parse_settings(text: str, path: Path) -> Node:
    """An instance or a config. Unlike a record, it can leave its bulk to a table."""
    if text.count(",") + text.count("\n") > limits.YAML_ITEMS:
        raise InputError(f"{path} passes the limit of {limits.YAML_ITEMS:,} commas and lines. Put long lists in a CSV.")
    return parse_yaml(text, path)


def parse_yaml(text: str, path: Path) -> Node:
    text = text.replace("\u00a0", " ")  # what web pages and mail turn indents into
    if text.lstrip().startswith("{"):
        # JSON escapes a character beyond the basic plane as two halves, which YAML does not know.
        text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
    try:
        return _Builder(yaml.parse(text, _LOADER), path).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, path) from None
    except yaml.reader.ReaderError as error:
        line = text.encode().count(b"\n", 0, error.position) + 1
        raise InputError(f"{path}, line {line}: {error.reason}. Remove the hidden character.") from None
    except MemoryError:
        raise InputError(f"{path} holds more values than fit in the memory here.") from None
    except UnicodeError:
        raise InputError(f"{path}: an escape in it spells no character.") from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, path: Path) -> InputError:
    lines = text.rstrip().split("\n")
    line = error.problem_mark.line if error.problem_mark else 0
    begun = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
    cure = "Check the indents, brackets and quotes, and that the file is whole."
    if line < len(lines) and re.match(r" *\t", lines[line]):
        cure = "Indent with spaces, not tabs."
    elif line < len(lines) and re.search(r'"[^"]*\\', lines[line]):
        cure = "Write a path with / in place of \\, or in single quotes."
    return InputError(
        f"{path}, line {min(line + 1, len(lines))}: not valid YAML or JSON: {error.problem}{begun}. {cure}"
    )


class _Builder:
    """Builds nodes from the parser's events, so that a limit stops the work as soon as it is passed."""

    def __init__(self, events: Iterator[Any], path: Path) -> None:
        self.events, self.path = events, path
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # a node, its count of values and its height
        self.values = self.aliased = self.deepest = 0

    def document(self) -> Node:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and not (node := self.node(event, 1)).is_null:
                documents.append(node)
            if len(documents) > 1:
                raise documents[1].error("a second document begins. Keep one in a file.")
        if not documents:
            raise InputError(f"{self.path} is empty but for comments.")
        return documents[0]

    def node(self, event: Any, depth: int) -> Node:
        node = Node("", self.path, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), node, depth)
        if event.tag not in _TAGS:
            raise node.error(f"the tag {event.tag!r} is not allowed. Quote a name that begins with '!'.")
        values_before, deepest_before = self.values, self.deepest
        self.values, self.deepest = self.values + 1, depth
        self.limit_nesting(node)
        if isinstance(event, yaml.ScalarEvent):
            node.value, node.quoted = event.value, bool(event.style) or str(event.tag).endswith(":str")
        else:
            members = self.members(depth + 1)
            node.value = list(members) if isinstance(event, yaml.SequenceStartEvent) else _mapping(members)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.values - values_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return node

    def members(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield self.node(event, depth)

    def alias(self, anchor: str, place: Node, depth: int) -> Node:
        if anchor not in self.anchors:
            raise place.error(f"the alias *{anchor} follows no finished anchor. Quote a name that begins with '*'.")
        node, values, height = self.anchors[anchor]
        self.values, self.aliased = self.values + values, self.aliased + values
        self.deepest = max(self.deepest, depth + height)
        self.limit_nesting(place)
        if self.aliased > limits.ALIASED_VALUES:
            raise place.error(f"aliases expand to more than the limit of {limits.ALIASED_VALUES:,} values.")
        return node

    def limit_nesting(self, place: Node) -> None:
        if self.deepest > limits.NESTING:
            raise place.error(f"the nesting is deeper than the limit of {limits.NESTING} levels.")


def _mapping(members: Iterator[Node]) -> dict[str, Node]:
    entries: dict[str, Node] = {}
    merged: dict[str, Node] = {}
    for key, value in zip(members, members, strict=True):
        text = key.text("a key")
        if text == "<<" and not key.quoted:
            for part in reversed(value.value) if isinstance(value.value, list) else [value]:
                if not isinstance(part.value, dict):
                    raise key.error("'<<' merges mappings only.")
                merged |= part.value
        elif text in entries:
            raise key.error(f"the key {text!r} is repeated; it is on line {entries[text].line} too. Keep one.")
        else:
            entries[text] = Node(value.value, key.path, key.line, value.quoted)
            limits.limit_departments(len(entries), key)
    return merged | entries


def _plain(node: Node) -> Any:
    value = node.value
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_plain(member) for member in value]
    if node.quoted or node.is_null:
        return value if node.quoted else None
    if _FLOAT.fullmatch(value):
        return int(value) if _INTEGER.fullmatch(value) else float(value)
    return {"true": True, "false": False}.get(value.lower(), value)
