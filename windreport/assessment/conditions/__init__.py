"""Site suitability: turbulence, extreme wind and the IEC class."""
