"""The ground and the coast."""
