"""One run to one record: options, the monitor, limits, checkpoints and the baseline."""
