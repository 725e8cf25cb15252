"""Flow modelling, and the maps of the site, its resource and its visibility."""
