"""Which sites to build, in parallel, and how their output replaces the last."""
