"""Where plants come from: the generator, the literature's files, the catalogue and the fab."""
