"""Importing an outside method. This runs a stranger's code, so it happens only in a process that may be lost.

`python -m multibay.methods.outside.loading TARGET NAME FILE` writes the method's `Description` to FILE.
"""

import json
import os
import pickle
import pkgutil
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from multibay.methods.option import REQUIRED, Option, Parameter, as_given
from multibay.methods.outside.function import FunctionMethod
from multibay.methods.outside.target import Description, split_target
from multibay.support.errors import InputError, suggestion


def imported(target: str, name: str) -> FunctionMethod:
    """`target` is FILE.py or a module, with or without :function."""
    source, attribute = split_target(target)
    module = _module_in(Path(source)) if source.endswith(".py") else pkgutil.resolve_name(f"{source}:")
    found = module
    for step in attribute.split("."):
        found = getattr(found, step, None)
    if not callable(found):
        hint = suggestion(attribute, [key for key, value in vars(module).items() if callable(value)])
        raise InputError(f"{name} has no function {attribute!r}.{hint} Define it, or name another as FILE.py:function.")
    return FunctionMethod(found, name)


def _module_in(file: Path) -> Any:
    """It can import the files beside it. A library of the same name goes first, since multibay may need it too."""
    file = file.resolve()
    # A file called random.py must not stand in for the library's.
    name = f"_method_{file.stem}" if file.stem in {*sys.modules, *sys.stdlib_module_names} else file.stem
    spec = spec_from_file_location(name, file)
    assert spec
    sys.path.append(str(file.parent))
    # Python's own cache would miss an edit that keeps the size and the second.
    sys.dont_write_bytecode = True
    module = sys.modules[name] = module_from_spec(spec)
    exec(compile(file.read_bytes(), str(file), "exec"), vars(module))
    return module


def _description(method: FunctionMethod) -> Description:
    module = sys.modules.get(getattr(method.load().solve, "__module__", ""))
    parameters = {name: _portable(parameter) for name, parameter in method.parameters.items()}
    seconds = method.unlimited_seconds
    file = getattr(module, "__file__", None)
    return Description(method.summary, parameters, method.supports, None if seconds is None else float(seconds), file)


def _portable(parameter: Parameter) -> Parameter:
    """Without objects of the method's own, which another process could not read. The run checks such values."""
    default = parameter.default
    try:
        default = default if default is REQUIRED else json.loads(json.dumps(default))
    except (TypeError, ValueError):
        default = None
    simple = parameter.kind in (Any, bool, int, float, str, int | float, int | None, float | None, str | None)
    if simple and not parameter.option.parse:
        return Parameter(parameter.name, default, parameter.kind, Option(parameter.option.help))
    return Parameter(parameter.name, default, Any, Option(parameter.option.help, as_given))


if __name__ == "__main__":
    try:
        answer: Description | InputError = _description(imported(*sys.argv[1:3]))
    except InputError as error:
        answer = InputError(str(error))
    Path(sys.argv[3]).write_bytes(pickle.dumps(answer))
    os._exit(0)  # it may have started threads
