"""Data in, SVG out. Only this layer uses matplotlib."""
