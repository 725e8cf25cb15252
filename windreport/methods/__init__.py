"""The science: pure functions on arrays and numbers."""
