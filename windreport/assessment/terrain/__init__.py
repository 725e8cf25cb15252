"""The wind over the whole site, from its masts and maps, and what can be seen across it."""
