"""A config to jobs."""
