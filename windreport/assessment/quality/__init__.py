"""Quality control: which values of a series are removed, and why."""
