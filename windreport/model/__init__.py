"""Frozen, typed records: what the inputs say and what the assessment finds."""
