"""Wakes, noise and shadow flicker, and the geometry and sun path that they need."""
