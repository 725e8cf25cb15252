"""Delimited text as rows, columns and numbers; and the small tables' named fields."""
