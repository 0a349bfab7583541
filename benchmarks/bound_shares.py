"""The bound of the default solve as a share of its cost, one line a plant. It takes about 10 s for each.

Run it from the project's folder: python -m benchmarks.bound_shares [FOLDER]. With the folder of the public files, it
takes the fab too.
"""

import sys
from pathlib import Path

import multibay
from multibay.datasets import catalogue


def main(data_dir: Path | None) -> None:
    plants = [multibay.generate(size) for size in (40, 100, 400)]
    if data_dir:
        plants.append(catalogue.load("fab", data_dir))
    for plant in plants:
        record = multibay.solve(plant)
        cost, bound = record.cost or 0.0, record.bound or 0.0
        print(f"{plant.name}: cost {cost:,.0f}, bound {bound:,.0f}, {bound / cost:.0%} of the cost", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
