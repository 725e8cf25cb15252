"""The file formats that windreport recognises by their content."""
