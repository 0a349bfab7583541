# The public instances with a known cost, but for those that only open.yaml has.
# The files are downloaded, or taken from `--config data_dir=FOLDER`.
# `--config cap=2s` is a quick look.
name: literature
instances: [
  # Unequal-area plants, on two-sided floors that this project chose.
  vC10, Slaughterhouse, MB12, MB15, AB20, SC30, Du62,
  # Row layout problems. Flexibility would make them other problems.
  mreflp-A-12-50-r2, mreflp-A-12-50-r3, mreflp-A-12-50-r4, mreflp-A-12-50-r5, mreflp-O-10-r2, mreflp-O-10-r3,
  mreflp-O-10-r4, mreflp-O-10-r5, mreflp-Y-10-r2, mreflp-Y-10-r3, mreflp-Y-10-r4, mreflp-Y-10-r5, mreflp-Y-12-r2,
  mreflp-Y-12-r3, mreflp-Y-12-r4, mreflp-Y-12-r5, mreflp-S-12-r2, mreflp-S-12-r3, mreflp-S-12-r4, mreflp-S-12-r5,
  mreflp-S-14-r2, mreflp-S-14-r3, mreflp-S-14-r4, mreflp-S-14-r5, mreflp-O-15-r2, mreflp-O-15-r3, mreflp-O-15-r4,
  mreflp-O-15-r5, mreflp-Y-15-r2, mreflp-Y-15-r3, mreflp-Y-15-r4, mreflp-Y-15-r5, mreflp-S-16-r2, mreflp-S-16-r3,
  mreflp-S-16-r4, mreflp-S-16-r5, mreflp-N-17-r2, mreflp-N-17-r3, mreflp-N-17-r4, mreflp-N-17-r5, mreflp-S-18-r2,
  mreflp-S-18-r3, mreflp-S-18-r4, mreflp-S-18-r5, mreflp-S-20-r2, mreflp-S-20-r3, mreflp-S-20-r4, mreflp-S-20-r5,
  mreflp-Y-20-r2, mreflp-Y-20-r3, mreflp-Y-20-r4, mreflp-Y-20-r5, mreflp-O-20-r2, mreflp-O-20-r3, mreflp-O-20-r4,
  mreflp-O-20-r5, mreflp-A-20-60-r2, mreflp-A-20-60-r3, mreflp-A-20-60-r4, mreflp-A-20-60-r5, mreflp-A-25-30-r2,
  mreflp-A-25-30-r3, mreflp-A-25-30-r4, mreflp-A-25-30-r5, mreflp-N-24-r2, mreflp-N-24-r3, mreflp-N-24-r4,
  mreflp-N-24-r5, mreflp-Y-30-r2, mreflp-Y-30-r3, mreflp-Y-30-r4, mreflp-Y-30-r5, mreflp-Y-40-r2, mreflp-Y-40-r3,
  mreflp-Y-40-r4, mreflp-Y-40-r5, mreflp-Y-60-r2, mreflp-Y-60-r3, mreflp-Y-60-r4, mreflp-Y-60-r5,
  mreflp-AnKeVa_2005_70dept_set1-r2, mreflp-AnKeVa_2005_70dept_set1-r3, mreflp-AnKeVa_2005_70dept_set1-r4,
  mreflp-AnKeVa_2005_70dept_set1-r5, mreflp-QAP_sko100_01_n-r2, mreflp-QAP_sko100_01_n-r3, mreflp-QAP_sko100_01_n-r4,
  mreflp-QAP_sko100_01_n-r5, drflp-S9, drflp-S9H, drflp-S10, drflp-S11, drflp-Am11a, drflp-Am12a, drflp-Am13a,
  drflp-14a, drflp-P15, drflp-N30_01, drflp-N30_05, drflp-40-01, drflp-sko56_01, drflp-A60_01, drflp-A70_01, srflp-S8,
  srflp-S9, srflp-S10, srflp-S11, srflp-P15, srflp-P18, srflp-H20,
]
methods:
  - method: exact
    time_limit: 5m
    flexibility: &flexible [0, 10, 20, 30]
    instances: &small-plants [vC10, Slaughterhouse, MB12, MB15, AB20]
  - {method: search, label: search-1s, time_limit: 1s, seeds: 5, flexibility: *flexible, instances: *small-plants}
  - {method: search, label: search-10s, time_limit: 10s, flexibility: *flexible, instances: [SC30, Du62]}
  - {method: tabu, stop: 100n, flexibility: *flexible, instances: [vC10, Slaughterhouse, MB12, MB15, AB20, SC30, Du62]}
  - {method: milp, time_limit: 3s, flexibility: *flexible, instances: [vC10, Slaughterhouse, MB12, MB15]}
  - {method: milp-paper, time_limit: 3s, flexibility: *flexible, instances: [vC10, Slaughterhouse, MB12, MB15]}
  - method: exact
    time_limit: 5m
    instances: &rows-up-to-20 [
      mreflp-A-12-50-r2, mreflp-A-12-50-r3, mreflp-A-12-50-r4, mreflp-A-12-50-r5, mreflp-O-10-r2, mreflp-O-10-r3,
      mreflp-O-10-r4, mreflp-O-10-r5, mreflp-Y-10-r2, mreflp-Y-10-r3, mreflp-Y-10-r4, mreflp-Y-10-r5, mreflp-Y-12-r2,
      mreflp-Y-12-r3, mreflp-Y-12-r4, mreflp-Y-12-r5, mreflp-S-12-r2, mreflp-S-12-r3, mreflp-S-12-r4, mreflp-S-12-r5,
      mreflp-S-14-r2, mreflp-S-14-r3, mreflp-S-14-r4, mreflp-S-14-r5, mreflp-O-15-r2, mreflp-O-15-r3, mreflp-O-15-r4,
      mreflp-O-15-r5, mreflp-Y-15-r2, mreflp-Y-15-r3, mreflp-Y-15-r4, mreflp-Y-15-r5, mreflp-S-16-r2, mreflp-S-16-r3,
      mreflp-S-16-r4, mreflp-S-16-r5, mreflp-N-17-r2, mreflp-N-17-r3, mreflp-N-17-r4, mreflp-N-17-r5, mreflp-S-18-r2,
      mreflp-S-18-r3, mreflp-S-18-r4, mreflp-S-18-r5, mreflp-S-20-r2, mreflp-S-20-r3, mreflp-S-20-r4, mreflp-S-20-r5,
      mreflp-Y-20-r2, mreflp-Y-20-r3, mreflp-Y-20-r4, mreflp-Y-20-r5, mreflp-O-20-r2, mreflp-O-20-r3, mreflp-O-20-r4,
      mreflp-O-20-r5, mreflp-A-20-60-r2, mreflp-A-20-60-r3, mreflp-A-20-60-r4, mreflp-A-20-60-r5, drflp-S9, drflp-S9H,
      drflp-S10, drflp-S11, drflp-Am11a, drflp-Am12a, drflp-Am13a, drflp-14a, drflp-P15, srflp-S8, srflp-S9,
      srflp-S10, srflp-S11, srflp-P15, srflp-P18, srflp-H20,
    ]
  - {method: search, label: search-5s, time_limit: 5s, instances: *rows-up-to-20}
  - method: search
    label: search-5s
    time_limit: 5s
    instances: [
      mreflp-A-25-30-r2, mreflp-A-25-30-r3, mreflp-A-25-30-r4, mreflp-A-25-30-r5, mreflp-N-24-r2, mreflp-N-24-r3,
      mreflp-N-24-r4, mreflp-N-24-r5,
    ]
  - method: search
    label: search-60s
    time_limit: 60s
    instances: [
      mreflp-Y-30-r2, mreflp-Y-30-r3, mreflp-Y-30-r4, mreflp-Y-30-r5, mreflp-Y-40-r2, mreflp-Y-40-r3, mreflp-Y-40-r4,
      mreflp-Y-40-r5, mreflp-Y-60-r2, mreflp-Y-60-r3, mreflp-Y-60-r4, mreflp-Y-60-r5,
      mreflp-AnKeVa_2005_70dept_set1-r2, mreflp-AnKeVa_2005_70dept_set1-r3, mreflp-AnKeVa_2005_70dept_set1-r4,
      mreflp-AnKeVa_2005_70dept_set1-r5, mreflp-QAP_sko100_01_n-r2, mreflp-QAP_sko100_01_n-r3,
      mreflp-QAP_sko100_01_n-r4, mreflp-QAP_sko100_01_n-r5, drflp-N30_01, drflp-N30_05, drflp-40-01, drflp-sko56_01,
      drflp-A60_01, drflp-A70_01,
    ]
