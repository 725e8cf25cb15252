"""Wind data as it was read, and what quality control made of it."""
