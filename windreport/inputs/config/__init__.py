"""site.yaml: its keys, its shared defaults, its schema, and errors tied to its lines."""
