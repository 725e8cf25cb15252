"""Charts, by topic."""
