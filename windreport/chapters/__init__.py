"""One file a chapter: when it applies, and its text, tables and figures."""
