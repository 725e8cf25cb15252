"""Data files become one time series: merged, in order, with the exclusions and the reference."""
