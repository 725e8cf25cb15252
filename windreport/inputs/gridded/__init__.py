"""NetCDF and GRIB files, of which only the grid points near the site are read."""
