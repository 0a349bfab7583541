"""The methods and their options as Markdown, for the terminal and the manual."""

from collections.abc import Sequence

from multibay.methods.method import FEATURES
from multibay.methods.option import REQUIRED, Parameter
from multibay.methods.registry import METHODS, installed_methods, method_named


def reference(names: Sequence[str] | None = None) -> str:
    """These methods, or all that are built in or installed."""
    return "\n\n".join(map(_section, names or dict.fromkeys([*METHODS, *installed_methods()])))


def _section(name: str) -> str:
    method = method_named(name)
    features = ", ".join(f"`{feature}`" for feature in FEATURES if feature in method.supports)
    about = " ".join(filter(None, [method.summary and f"{method.summary}.", f"Supports {features}."]))
    return "\n\n".join(filter(None, [f"## {name}", about, "\n".join(map(_line, method.parameters.values()))]))


def _line(parameter: Parameter) -> str:
    default = "required" if parameter.default is REQUIRED else f"default `{parameter.default}`"
    return f"- `{parameter.name}` ({default}){parameter.option.help and ': '}{parameter.option.help}"
