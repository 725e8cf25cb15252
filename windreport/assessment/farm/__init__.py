"""The farm: wake losses, and noise, shadow flicker and setbacks at its neighbours."""
