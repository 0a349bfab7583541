# The protocol of Lee and Chae's paper on synthetic instances of its four sizes, with this project's methods beside
# the paper's. Each MILP run may take a day: `--config cap=2m` rehearses it.
name: paper
instances:
  - instances/synthetic-11.yaml
  - instances/synthetic-15.yaml
  - instances/synthetic-21.yaml
  - instances/synthetic-40.yaml
flexibility: [0, 10, 20, 30]
seeds: 20
methods:
  - method: milp-paper
    solver: highs
    time_limit: 24h
    seeds: 1
    instances: [synthetic-11, synthetic-15, synthetic-21]
  - {method: tabu, stop: [10n, 100n, 500n, 1000n]}
  - {method: search, time_limit: 1s, seeds: 5}
  - {method: exact, time_limit: 1h, seeds: 1}
