"""The chapter on site suitability: turbulence, extreme wind and IEC class."""
