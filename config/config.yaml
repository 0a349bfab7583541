# The default experiment: every method at all four flexibilities, in about two minutes on two cores.
name: default
instances:
  - {generate: {departments: 6}} # all the provers finish, at very different speeds
  - instances/synthetic-15.yaml # exact proves what the MILPs cannot
  - instances/synthetic-40.yaml # the heuristics find different costs
flexibility: [0, 10, 20, 30]
seeds: 1
methods:
  - {method: milp-paper, time_limit: 3s, instances: &provable [synthetic-6, synthetic-15]}
  - {method: milp-bap, time_limit: 3s, instances: *provable, flexibility: [0]}
  - {method: milp, time_limit: 3s, instances: *provable}
  - {method: exact, time_limit: 3s, instances: *provable}
  - {method: tabu, stop: [10n, 100n], instances: *provable}
  - {method: tabu, stop: [10n, 100n], instances: [synthetic-40], seeds: 2}
  - {method: search, time_limit: 0.2s, instances: *provable}
  - {method: search, time_limit: 0.2s, instances: [synthetic-40], seeds: 2}
  - {method: auto, time_limit: 1s}
