"""The report's chapters, by topic: when each applies, and its text, tables and figures."""
