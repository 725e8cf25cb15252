"""The PDF, printed from the website's page."""
