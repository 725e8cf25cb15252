"""The long-term correction by measure-correlate-predict (MCP)."""
