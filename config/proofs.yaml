# Proofs past the table of all subsets, and the bound of the default solve. docs/exact.md describes the engines.
# SC30 and the fab are downloaded, or taken from `--config data_dir=FOLDER`.
name: proofs
instances:
  - instances/synthetic-21.yaml
  - instances/synthetic-40.yaml
  - {generate: {departments: 21, seed: 2}, name: synthetic-21-b}
  - {generate: {departments: 30, seed: 1}, name: synthetic-30-a}
  - {generate: {departments: 30, seed: 2}, name: synthetic-30-b}
  - {generate: {departments: 35, seed: 1}, name: synthetic-35}
  - {generate: {departments: 40, seed: 2}, name: synthetic-40-b}
  - {generate: {departments: 100}, name: synthetic-100}
  - SC30
  - fab
flexibility: [0, 10, 20, 30]
seeds: 1
methods:
  - method: exact
    time_limit: 1h
    threads: 2
    instances:
      [synthetic-21, synthetic-21-b, synthetic-30-a, synthetic-30-b, synthetic-35, synthetic-40, synthetic-40-b, SC30]
  - {method: auto, threads: 2, flexibility: [0, 30], instances: [synthetic-40, synthetic-40-b, synthetic-100, fab]}
