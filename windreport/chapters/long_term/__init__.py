"""The chapter on the long-term correction (MCP)."""
