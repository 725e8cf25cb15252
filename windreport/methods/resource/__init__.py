"""The wind climate: Weibull fits, direction, shear, air density and power density."""
