# Row cases of up to 30 departments whose sources give a best known cost and no proof. docs/bounds.md has the results.
# The files are downloaded, or taken from `--config data_dir=FOLDER`. A case of 30 departments needs up to 5 GB.
name: open
instances: [
  mreflp-S-13-r3, mreflp-A-14-80-r4, mreflp-A-14-90-r4, mreflp-S-14-r3, mreflp-S-14-r4, mreflp-Y-14-r4, mreflp-O-15-r4,
  mreflp-S-15-r4, mreflp-Y-15-r4, mreflp-S-16-r3, mreflp-S-17-r3, mreflp-S-17-r4, mreflp-S-17-r5, mreflp-S-18-r4,
  mreflp-S-18-r5, mreflp-S-19-r3, mreflp-S-19-r4, mreflp-S-19-r5, mreflp-A-20-20-r3, mreflp-A-20-40-r4,
  mreflp-A-20-50-r3, mreflp-A-20-50-r4, mreflp-A-20-50-r5, mreflp-A-20-60-r5, mreflp-A-20-70-r3, mreflp-A-20-80-r3,
  mreflp-N-20-r3, mreflp-N-20-r4, mreflp-N-20-r5, mreflp-O-20-r3, mreflp-O-20-r4, mreflp-O-20-r5, mreflp-S-20-r3,
  mreflp-S-20-r4, mreflp-Y-20-r3, mreflp-Y-20-r4, mreflp-S-21-r4, mreflp-S-21-r5, mreflp-N-22-r2, mreflp-N-22-r3,
  mreflp-N-22-r4, mreflp-S-22-r2, mreflp-S-22-r3, mreflp-S-22-r4, mreflp-S-22-r5, mreflp-N-24-r2, mreflp-N-24-r3,
  mreflp-N-24-r4, mreflp-N-24-r5, mreflp-S-24-r2, mreflp-S-24-r3, mreflp-S-24-r4, mreflp-S-24-r5, mreflp-A-25-10-r3,
  mreflp-A-25-10-r4, mreflp-A-25-20-r3, mreflp-A-25-20-r4, mreflp-A-25-30-r4, mreflp-A-25-30-r5, mreflp-A-25-40-r2,
  mreflp-A-25-40-r3, mreflp-A-25-40-r4, mreflp-A-25-40-r5, mreflp-A-25-50-r2, mreflp-A-25-50-r3, mreflp-A-25-50-r4,
  mreflp-A-25-50-r5, mreflp-A-25-60-r2, mreflp-A-25-60-r3, mreflp-A-25-60-r4, mreflp-A-25-60-r5, mreflp-A-25-80-r2,
  mreflp-A-25-80-r3, mreflp-A-25-80-r4, mreflp-A-25-90-r2, mreflp-A-25-90-r3, mreflp-A-25-90-r4, mreflp-S-25-r2,
  mreflp-S-25-r3, mreflp-S-25-r4, mreflp-Y-25-r2, mreflp-Y-25-r3, mreflp-Y-25-r4, mreflp-Y-25-r5, mreflp-Y-30-r2,
  mreflp-Y-30-r3, mreflp-Y-30-r4, mreflp-Y-30-r5, drflp-P17, drflp-N30_01, drflp-N30_02, drflp-N30_03, drflp-N30_05,
]
methods:
  - {method: exact, time_limit: 10m, threads: 2}
