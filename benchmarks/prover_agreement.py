"""Force the engine of low cuts on small plants, and compare it with the table engine, enumeration and `milp`.

    python -m benchmarks.prover_agreement [CASES [FIRST_SEED]]

Each case runs twice: from nothing, and with a cost to beat a hair above the optimum, where pruning is hardest.
A run that ties keep from ending within `TURNS` nodes is stopped, and its bound is checked.
"""

import sys
from collections import Counter

from multibay import solve
from tests.methods.exact.cases import any_plant, by_cuts, by_table, fault, grain_for
from tests.oracle import optimum

TURNS = 1500


def references(plant):
    table = by_table(plant)
    yield "table", table.cost if table.layout else None
    if plant.size <= 5:
        yield "enumeration", optimum(plant)
    if plant.size <= 5 or (plant.size == 6 and plant.most_bays_per_side <= 3):
        yield "milp", solve(plant, "milp").cost


def main(cases=2000, first=0):
    counts = Counter()
    for seed in range(first, first + cases):
        plant = any_plant(seed)
        expected = dict(references(plant))
        runs = [by_cuts(plant, threads=1 + seed // 12 % 2, grain=grain_for(plant, seed // 2), turns=TURNS)]
        if (best := expected["table"]) is not None:
            runs.append(by_cuts(plant, best * (1 + 1e-5) + 1e-9, grain=grain_for(plant, seed // 3), turns=TURNS))
        counts["no layout" if best is None else "optimum 0" if best == 0 else "optimum above 0"] += 1
        counts["runs"] += len(runs)
        counts["runs stopped early"] += sum(run.turns < 0 for run in runs)
        for name, cost in expected.items():
            counts[f"against {name}"] += 1
            for message in filter(None, (fault(run, cost) for run in runs)):
                counts["FAULTS"] += 1
                print(f"seed {seed}, against {name}: {message}", flush=True)
    print(f"{cases} cases:", ", ".join(f"{name} {count}" for name, count in sorted(counts.items())))
    return bool(counts["FAULTS"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
