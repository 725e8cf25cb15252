"""Writes a report as a website, a PDF and data files."""
