"""The methods. Built-in and outside ones keep the same contract: a module with

- `solve(instance, options, monitor, *, own_option=default)`, which offers layouts and bounds to the monitor as it finds
  them, asks it often when to stop, and returns an `Outcome` or None. Its docstring's first line is its summary.
- `prepare(instance, options)`, optional, which runs before the clock starts and may name own options too. It raises
  `Unsupported` for a case that the method cannot express, and compiles or loads the method's kernels.
- `SUPPORTS`, optional: the features of an instance that it takes into account. Any other makes it skip.
- `UNLIMITED_SECONDS`, optional: how long it runs without a time limit; None if it ends by counting.

The instance's widths already include the flexibility. A built-in module imports numba and PuLP only inside its
functions, because `--help` and a config read its signature.
"""
