"""How dataclasses that gained fields are saved."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any


def omitting_defaults(*names: str) -> Any:
    """A pydantic hook that leaves these fields out while they hold their defaults, so plain files stay plain."""

    def schema(cls: Any, source: Any, handler: Callable[[Any], Any]) -> Any:
        from pydantic_core import core_schema

        defaults = {field.name: field.default for field in fields(cls) if field.name in names}

        def dump(value: Any, inner: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
            unused = {name for name, default in defaults.items() if getattr(value, name) == default}
            return {name: item for name, item in inner(value).items() if name not in unused}

        plain = handler(source)
        saving = core_schema.wrap_serializer_function_ser_schema(dump, schema=plain)
        return core_schema.no_info_after_validator_function(lambda value: value, plain, serialization=saving)

    return classmethod(schema)
