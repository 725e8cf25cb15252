"""Site suitability: extreme wind and the IEC 61400-1 classes."""
