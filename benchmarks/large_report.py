"""The time and memory of a report of 13,000 records: python benchmarks/large_report.py results/paper

The folder's records are repeated under further seeds in a temporary folder.
"""

import itertools
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from multibay.solving.machine import peak_memory

RECORDS = 13_000
_SEEDS_A_COPY = 1000


def repeat(source: Path, target: Path) -> None:
    files = sorted((source / "runs").rglob("*.json"))
    (target / "runs").mkdir()
    for number, file in zip(range(RECORDS), itertools.cycle(files)):
        record = json.loads(file.read_bytes())
        record["seed"] += _SEEDS_A_COPY * (number // len(files))
        (target / f"runs/{number}.json").write_text(json.dumps(record))


def main(source: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        repeat(Path(source), Path(folder))
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "multibay", "report", folder], check=True, capture_output=True)
        seconds, usage = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = usage.ru_utime + usage.ru_stime
    print(f"{RECORDS:,} records: {seconds:.1f} s, {cpu:.1f} s of CPU, {peak_memory(usage) / 1e6:.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
