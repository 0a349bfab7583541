"""The config of an experiment: its keys, their defaults and their checks."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from multibay.experiment.typed import load_config
from multibay.formats import limits
from multibay.formats.names import escapes_folder
from multibay.problem.instance import whole_percent
from multibay.solving.options import LARGEST_SEED, OPTION_FIELDS
from multibay.support.errors import InputError, suggestion
from multibay.support.quantities import parse_duration, parse_stop, whole_number

_MOST_SEEDS = 100_000
NOT_IN_EXPERIMENTS = {
    "seed": "Use `seeds`.",
    "start": "Use `multibay solve --start` for a single run.",
    "write_model": "Use `multibay solve --write-model` for a single run.",
}


def _scalar(value: Any) -> Any:
    """A number or a truth value may be given in quotes."""
    if not isinstance(value, str):
        return value
    for convert in (int, float):
        try:
            return convert(value)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(value.lower(), value)


def _listed(value: Any) -> Any:
    if value == []:
        raise InputError("the list is empty. Give at least one item.")
    return value if isinstance(value, list) else [value]


def _distinct(items: list[Any]) -> list[Any]:
    if len(set(items)) < len(items):
        raise InputError(f"{max(items, key=items.count)} is listed twice. Remove one.")
    return items


def _seed_list(value: Any) -> Any:
    if isinstance(value, list):
        return _listed(value)
    return list(range(1, whole_number(_scalar(value), 1, _MOST_SEEDS) + 1))


def contained(name: str) -> str:
    """File names are derived safely from any name; still, one that points outside the results is surely a mistake."""
    if not name.strip() or not name.isprintable():
        raise InputError(f"{name!r} is no name. Use printable characters.")
    if escapes_folder(name):
        raise InputError(f"{name!r} would escape the results folder. Use a plain name.")
    return name


def _folder_name(name: str) -> str:
    if set(contained(name)) & set("/\\{}") or len(name.encode()) > limits.NAME_LENGTH:
        raise InputError(f"{name!r} cannot name a folder in results/. Use a short name without slashes or braces.")
    return name


def _known_format(stated: Any) -> Any:
    limits.refuse_later_format(stated, "the config")
    return stated


def _arguments(command: Any) -> Any:
    example = '[./solver, "{instance}", "{seed}"]'
    if not isinstance(command, list) or not command:
        raise InputError(f"write a list of arguments, as in {example}. No shell reads it.")
    if any(isinstance(argument, Mapping) for argument in command):
        raise InputError(f"put a placeholder in quotes, as in {example}.")
    return command


Scalar = Annotated[Any, BeforeValidator(_scalar)]
Listed, Distinct = BeforeValidator(_listed), AfterValidator(_distinct)
Percent = Annotated[Scalar, AfterValidator(whole_percent)]
Seed = Annotated[Scalar, AfterValidator(lambda seed: whole_number(seed, 0, LARGEST_SEED))]
Flexibilities = Annotated[list[Percent], Listed, Distinct]
Seeds = Annotated[list[Seed], BeforeValidator(_seed_list), Distinct]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError(f"write keys and values here, not {data!r:.80}. {cls._advice()}")
        for key in data:
            if key not in cls._keys():
                raise InputError(f"unknown key {key!r}.{suggestion(str(key), cls._keys())} {cls._advice()}")
        return data

    @classmethod
    def _keys(cls) -> list[str]:
        return list(cls.model_fields)

    @classmethod
    def _advice(cls) -> str:
        return f"Use {', '.join(cls._keys())}."


class Recipe(_Section):
    """The arguments of `generate`."""

    departments: int = Field(le=limits.DEPARTMENTS)
    bays: int | None = None
    sides: int = 2
    fill: float = 0.8
    seed: int = 1


class Synthetic(_Section):
    generate: Recipe
    name: str = ""


def _instance_item(item: Any) -> Synthetic | str:
    # Choosing here keeps pydantic from reporting the faults of both kinds of item.
    if isinstance(item, Mapping):
        return Synthetic.model_validate(item)
    if item is None or isinstance(item, list):
        raise InputError(f"write a path or a name from the catalogue, not {item!r:.80}.")
    return str(item)


class MethodEntry(_Section):
    """`instances` narrows the experiment's own. `seeds` and `flexibility` stand in for them.

    The method's options are checked against its signature when the entry is expanded. Those that `Options` has a field
    for may also stand beside `method`.
    """

    model_config = ConfigDict(extra="allow")

    command: Annotated[list[str], BeforeValidator(_arguments)] | None = None
    results: str | None = None
    method: str | None = Field(default=None, validate_default=True)
    label: Annotated[str, Field(max_length=limits.NAME_LENGTH), AfterValidator(contained)] | None = None
    instances: Annotated[list[str], Listed] | None = None
    flexibility: Flexibilities | None = None
    seeds: Seeds | None = None
    stop: Annotated[list[Annotated[Any, AfterValidator(parse_stop)]], Listed, Distinct] | None = None
    options: dict[str, Any] | None = None

    @classmethod
    def _keys(cls) -> list[str]:
        return sorted({*cls.model_fields, *OPTION_FIELDS} - NOT_IN_EXPERIMENTS.keys())

    @classmethod
    def _advice(cls) -> str:
        return f"{super()._advice()} A method's other options go under `options`."

    @property
    def given(self) -> dict[str, Any]:
        """Its options as they were written, wherever they stand. A list is a grid."""
        return self._beside() | (self.options or {})

    def _beside(self) -> dict[str, Any]:
        options = {"stop": self.stop, **(self.model_extra or {})}
        return {name: value for name, value in options.items() if value is not None}

    @field_validator("method")
    @classmethod
    def _one_kind(cls, method: str | None, info: ValidationInfo) -> str | None:
        others = [key for key in ("command", "results") if info.data.get(key) is not None]
        if method == "command" and others == ["command"]:
            return None
        if len(kinds := ["method"] * (method is not None) + others) != 1:
            found = f"the item has {' and '.join(kinds)}" if kinds else "this key is missing"
            raise InputError(f"{found}. Give one of `method`, `command` and `results`.")
        return method

    @model_validator(mode="after")
    def _keys_fit(self) -> "MethodEntry":
        if self.results and (others := self.model_fields_set - {"results", "label"}):
            raise InputError(f"{min(others)}: runs that were made elsewhere take only a `label`. Remove this key.")
        if twice := self._beside().keys() & (self.options or {}).keys():
            raise InputError(f"{min(twice)} is given twice, once under `options`. Remove one.")
        return self


def _method_item(item: Any) -> Any:
    return {"method": item} if isinstance(item, str) else item


class Config(_Section):
    format: Annotated[Scalar, AfterValidator(_known_format)] = limits.FORMAT
    name: Annotated[str, AfterValidator(_folder_name)]
    instances: Annotated[list[Annotated[Synthetic | str, BeforeValidator(_instance_item)]], Listed]
    methods: Annotated[list[Annotated[MethodEntry, BeforeValidator(_method_item)]], Listed]
    flexibility: Flexibilities = [0]
    seeds: Seeds = [1]
    cap: Annotated[float, BeforeValidator(parse_duration)] | None = None
    data_dir: str | None = None
    redo: Literal["failed", "stale", "all"] | None = None
    _origins: dict[Any, object] = {}

    def origin(self, key: str) -> object:
        """The file that gave this key, or --config."""
        return self._origins.get(key)


def read_config(files: Sequence[Path], overrides: Mapping[str, Any]) -> Config:
    """Each file's keys replace those of the one before it, and `overrides`, from --config, replace them all."""
    data: dict[str, Any] = {"name": files[-1].stem}
    origins: dict[Any, object] = {}
    for origin, content in (*((file, load_config(file)) for file in files), ("--config", overrides)):
        if not isinstance(content, Mapping):
            raise InputError(f"{origin}: a config holds keys and values, at least `instances` and `methods`.")
        data |= content
        origins |= dict.fromkeys(content, origin)
    try:
        config = Config.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        key = fault["loc"][0] if fault["loc"] else next(key for key in data if key not in Config.model_fields)
        raise InputError(f"{origins.get(key, files[-1])}: {_explained(fault)}") from None
    config._origins = origins
    return config


def _explained(fault: Mapping[str, Any]) -> str:
    place = "".join(f" item {step + 1}" if isinstance(step, int) else f", {step}" for step in fault["loc"])
    if fault["type"] == "value_error":
        problem = str(fault["ctx"]["error"])
    elif fault["type"] == "missing":
        problem = "this key is missing. Add it."
    else:
        problem = f"{fault['msg'].replace('Input should be', 'write')}, not {fault['input']!r:.80}."
    return f"{place[2:]}: {problem}" if place else problem
