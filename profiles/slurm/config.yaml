# multibay run --profile profiles/slurm --configfile config/paper.yaml
executor: slurm
# Submissions in the queue at one time.
jobs: 100
# Short jobs in one submission, which runs them one after another.
group-components:
  short: 20
# Shared file systems are slow to show new files.
latency-wait: 60
# Name your site's partition and account here, if it has no defaults:
# default-resources:
#   slurm_partition: compute
#   slurm_account: my-project
