"""The config of an experiment: its keys, their defaults and their checks."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from multibay.formats import limits
from multibay.formats.names import escapes_folder
from multibay.formats.yaml_file import load_yaml
from multibay.methods.registry import method_named
from multibay.problem.instance import whole_percent
from multibay.solving.options import LARGEST_SEED, checked_options
from multibay.support.errors import InputError, suggestion
from multibay.support.quantities import parse_duration, parse_stop, whole_number

_MOST_SEEDS = 100_000


def _scalar(value: Any) -> Any:
    """Snakemake hands over as text the numbers and truth values inside a list given with --config."""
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


def _method_name(name: str) -> str:
    method_named(name)
    return name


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
            raise InputError(f"write keys and values here, not {data!r:.80}. The keys are {cls._keys()}.")
        for key in data:
            if key not in cls.model_fields:
                raise InputError(f"unknown key {key!r}.{suggestion(str(key), cls.model_fields)} Use {cls._keys()}.")
        return data

    @classmethod
    def _keys(cls) -> str:
        return ", ".join(cls.model_fields)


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
    """`instances` narrows the experiment's own. `seeds` and `flexibility` stand in for them."""

    method: Annotated[str, AfterValidator(_method_name)]
    label: Annotated[str, Field(max_length=limits.NAME_LENGTH), AfterValidator(contained)] | None = None
    instances: Annotated[list[str], Listed] | None = None
    flexibility: Flexibilities | None = None
    seeds: Seeds | None = None
    stop: Annotated[list[Annotated[Any, AfterValidator(parse_stop)]], Listed, Distinct] | None = None
    time_limit: Scalar = None
    memory_limit: Scalar = None
    threads: Scalar = None
    iterations: Scalar = None
    solver: str | None = None
    warm_start: Scalar = None

    @property
    def options(self) -> dict[str, Any]:
        """As `solve` takes them. Of several stopping rules, the first."""
        given = self.model_dump(exclude={"method", "label", "instances", "flexibility", "seeds"})
        return checked_options(self.method, given | {"stop": self.stop and self.stop[0]})

    @model_validator(mode="after")
    def _options_fit_method(self) -> "MethodEntry":
        if solver := self.options.get("solver"):
            from multibay.methods.milp.solvers import require

            try:
                require(solver)
            except InputError as error:
                raise InputError(f"solver: {error}") from None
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


def read_config(files: Sequence[Path], overrides: Mapping[str, Any]) -> Config:
    """Each file's keys replace those of the one before it, and `overrides`, from --config, replace them all."""
    data: dict[str, Any] = {"name": files[-1].stem}
    origins: dict[Any, object] = {}
    for origin, content in (*((file, load_yaml(file)) for file in files), ("--config", overrides)):
        if not isinstance(content, Mapping):
            raise InputError(f"{origin}: a config holds keys and values, at least `instances` and `methods`.")
        data |= content
        origins |= dict.fromkeys(content, origin)
    try:
        return Config.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        key = fault["loc"][0] if fault["loc"] else next(key for key in data if key not in Config.model_fields)
        raise InputError(f"{origins.get(key, files[-1])}: {_explained(fault)}") from None


def _explained(fault: Mapping[str, Any]) -> str:
    place = "".join(f" item {step + 1}" if isinstance(step, int) else f", {step}" for step in fault["loc"])
    if fault["type"] == "value_error":
        problem = str(fault["ctx"]["error"])
    elif fault["type"] == "missing":
        problem = "this key is missing. Add it."
    else:
        problem = f"{fault['msg'].replace('Input should be', 'write')}, not {fault['input']!r:.80}."
    return f"{place[2:]}: {problem}" if place else problem
