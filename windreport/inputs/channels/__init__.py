"""A series' sensors: which columns are read, their values and flags, and why the rest are not."""
