"""Annual energy production (AEP), losses, uncertainty and P90, economics, and the verdict."""
