"""Data to download: CSV, the workbook and GeoJSON."""
