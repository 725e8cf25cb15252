"""Measure-correlate-predict (MCP): regression of the site on a reference."""
