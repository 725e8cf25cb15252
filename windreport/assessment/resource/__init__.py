"""The wind resource: distribution, seasons, wind rose, shear and the climate at each height."""
