"""Frequency tables and published statistics, for a site with no series."""
