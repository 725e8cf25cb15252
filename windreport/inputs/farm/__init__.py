"""A farm's layout, its receptors and its background map."""
