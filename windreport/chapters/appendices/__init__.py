"""The appendices: methods, frequency tables, glossary, and inputs and settings."""
