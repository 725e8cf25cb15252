"""The chapters on energy yield (AEP), its uncertainty and P90, and economics."""
