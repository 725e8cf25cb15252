"""The report as a Word document, from the same chapters as the website. Start at `document.py`."""
