"""Maps of elevation and roughness."""
