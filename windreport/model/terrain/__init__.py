"""The ground, the masts on it, and the wind and visibility over it."""
