"""One job of an experiment: a method on one instance, flexibility and seed, with a run for each stopping rule."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from multibay.experiment.outside import Code
from multibay.experiment.sources import Source
from multibay.methods.registry import Method, method_named

_LONGEST_SLUG = 60


@dataclass(frozen=True)
class Job:
    """Its files are named after all that decides their content, so a run is done exactly when its record exists.

    `threads` are the method's own, which `options` then hold too, or else the workers for the stopping rules.
    """

    source: Source
    method: str
    label: str
    flexibility: int
    seed: int
    options: dict[str, Any]
    stops: tuple[str | None, ...]
    threads: int
    granted_memory: int | None = None  # on a cluster: the limit of a run that has none of its own
    code: Code | None = None  # of an outside method

    @property
    def entry(self) -> Method:
        """The method of a job without `code`."""
        return method_named(self.method)

    @cached_property
    def key(self) -> str:
        method = [self.code.called, self.code.fingerprint] if self.code else self.method
        return short_hash([self.source.name, self.source.content, method, self.label, self.options])

    @cached_property
    def stem(self) -> str:
        return stem(self.source.name, self.label, self.flexibility, self.seed)

    @property
    def id(self) -> str:
        return f"{self.stem}.{self.key}"

    def run_id(self, stop: str | None) -> str:
        return f"{self.stem}-{stop}.{self.key}" if stop else self.id

    @property
    def run_ids(self) -> list[str]:
        return [self.run_id(stop) for stop in self.stops]

    def to_json(self) -> str:
        return json.dumps(asdict(replace(self, source=replace(self.source, plant=None))))

    @classmethod
    def from_json(cls, text: str) -> "Job":
        fields = json.loads(text)
        code = fields["code"] and Code(**fields["code"])
        return cls(**fields | {"source": Source(**fields["source"]), "stops": tuple(fields["stops"]), "code": code})


def stem(instance: str, label: str, flexibility: int, seed: int) -> str:
    return f"{slug(instance)}/{slug(label)}/flex{flexibility}-seed{seed}"


def short_hash(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:10]


def slug(name: str) -> str:
    """A file name for any name: the name itself where that is safe, else its safe part and a hash."""
    safe = re.sub(r"[^A-Za-z0-9_-]+", "-", name).strip("-")[:_LONGEST_SLUG]
    return name if safe == name else f"{safe}-{short_hash(name)}".lstrip("-")
