"""YAML and data files in, a Site out."""
